import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { IconButton, Text, Tooltip, useStyles2 } from '@grafana/ui';
import React, { type ReactElement, useState } from 'react';
import { setAttribute } from '../../../assist/builder/edits.ts';
import type { Step } from '../../../assist/builder/model.ts';
import { type AttributeHelp, describeAttribute, findFunction } from '../../../assist/function-help.ts';
import type { ArithmeticOperator } from '../../../language/expression.ts';
import { DATA_TYPES } from '../../../series/data-type.ts';
import { Picker } from '../picker.tsx';
import { TextField } from '../text-field.tsx';
import { Labelled, type PartProps, RemoveButton } from './rows.tsx';
import { SeriesPicker } from './series-picker.tsx';

/** With more than this, those that are optional are folded away. */
const FEW_SETTINGS = 2;

interface Props<Kind extends Step['kind'] = Step['kind']> extends Pick<PartProps, 'query' | 'metadata'> {
  readonly step: Step & { kind: Kind };
  readonly onChange: (step: Step) => void;
}

/** One function or operator of a column, with a field for each thing that it takes. */
export function StepCard({
  onRemove,
  onMoveBack,
  ...props
}: Props & { onRemove: () => void; onMoveBack?: () => void }): ReactElement {
  const { step, onChange } = props;
  const card = useStyles2(cardStyle);
  const name = step.kind === 'call' ? step.name : step.kind;
  return (
    <div role="group" aria-label={name} className={card}>
      {step.kind === 'call' && <CallFields {...props} step={step} />}
      {step.kind === 'cast' && (
        <Labelled label="as type">
          <Picker label="Type" value={step.type} choices={DATA_TYPES} onPick={(type) => onChange({ ...step, type })} />
        </Labelled>
      )}
      {step.kind === 'arithmetic' && (
        <>
          <Picker
            label="Operator"
            value={step.operator}
            choices={[...'+-*/%']}
            onPick={(operator) => onChange({ ...step, operator: operator as ArithmeticOperator })}
          />
          <TextField
            label="Number or series"
            value={step.operand}
            placeholder="number or series"
            onCommit={(operand) => onChange({ ...step, operand })}
          />
        </>
      )}
      {onMoveBack && <IconButton name="arrow-left" tooltip={`Apply ${name} earlier`} onClick={onMoveBack} />}
      <RemoveButton label={name} onClick={onRemove} />
    </div>
  );
}

function CallFields({ step, onChange, ...part }: Props<'call'>): ReactElement {
  const [isUnfolded, setUnfolded] = useState(false);
  const help = findFunction(part.metadata.functions, step.name);
  const written = new Map(step.attributes);
  const declared = help?.inputs.slice(1) ?? [];
  const known = help?.attributes ?? [];
  const showsAll = isUnfolded || known.length + declared.length <= FEW_SETTINGS;
  const keys = [
    ...new Set([...known.filter((it) => showsAll || it.required).map(({ key }) => key), ...written.keys()]),
  ];
  const inputCount = Math.max(step.inputs.length, declared.filter((it) => showsAll || !it.optional).length);
  const hasMore = keys.length < known.length || inputCount < declared.length;
  const inputs = Array.from({ length: inputCount }, (_, i) => step.inputs[i] ?? '');
  const setInput = (index: number, text: string): void => onChange({ ...step, inputs: inputs.with(index, text) });
  return (
    <>
      <Tooltip content={help?.help ?? 'There is no such function.'}>
        <span tabIndex={0}>
          <Text weight="medium">{step.name}</Text>
        </span>
      </Tooltip>
      {inputs.map((text, i) => {
        const { name = 'and', literal = false, keep = false } = declared.at(i) ?? {};
        return (
          <Labelled key={i} label={name}>
            {literal || keep ? (
              <TextField label={name} value={text} onCommit={(value) => setInput(i, value)} />
            ) : (
              <SeriesPicker {...part} label={name} value={text} onPick={(value) => setInput(i, value)} />
            )}
          </Labelled>
        );
      })}
      {keys.map((key) => (
        <AttributeField
          key={key}
          name={key}
          help={known.find((it) => it.key === key)}
          value={written.get(key) ?? ''}
          onCommit={(value) => onChange(setAttribute(step, key, value))}
        />
      ))}
      {hasMore && (
        <IconButton name="sliders-v-alt" tooltip={`More settings of ${step.name}`} onClick={() => setUnfolded(true)} />
      )}
    </>
  );
}

interface AttributeProps {
  readonly name: string;
  readonly help?: AttributeHelp;
  readonly value: string;
  readonly onCommit: (value: string) => void;
}

function AttributeField({ name, help, value, onCommit }: AttributeProps): ReactElement {
  const field = { label: name, value, placeholder: help?.default };
  return (
    <Labelled label={name} help={help && describeAttribute(help)}>
      {help?.choices ? (
        <Picker {...field} choices={help.choices} typable clearable={!help.required} onPick={onCommit} />
      ) : (
        <TextField {...field} invalid={help?.required && value === ''} onCommit={onCommit} />
      )}
    </Labelled>
  );
}

function cardStyle({ colors, shape, spacing }: GrafanaTheme2): string {
  return css({
    display: 'flex',
    flexWrap: 'wrap',
    alignItems: 'center',
    gap: spacing(0.5),
    minHeight: spacing(4),
    padding: spacing(0.25, 0.25, 0.25, 1),
    background: colors.background.primary,
    border: `1px solid ${colors.border.medium}`,
    borderRadius: shape.radius.default,
  });
}
