import type { SelectableValue } from '@grafana/data';
import { Icon, InlineSwitch } from '@grafana/ui';
import React, { type ReactElement, useId } from 'react';
import { functionChoices } from '../../../assist/builder/choices.ts';
import { addColumn, newCall } from '../../../assist/builder/edits.ts';
import type { Column, Step } from '../../../assist/builder/model.ts';
import { findFunction } from '../../../assist/function-help.ts';
import { Picker } from '../picker.tsx';
import { TextField } from '../text-field.tsx';
import { AddButton, Labelled, Part, type PartProps, RemoveButton, Row } from './rows.tsx';
import { SeriesPicker } from './series-picker.tsx';
import { StepCard } from './step-card.tsx';

const EVERY_SERIES = [{ label: '*', value: '*', description: 'Every series of the devices' }];

/** Steps that are not calls, under names that no function can have. */
const OTHER_STEPS = new Map<string, Step>([
  ['Multiply by', { kind: 'arithmetic', operator: '*', operand: '' }],
  ['Divide by', { kind: 'arithmetic', operator: '/', operand: '' }],
  ['Add a value', { kind: 'arithmetic', operator: '+', operand: '' }],
  ['Subtract a value', { kind: 'arithmetic', operator: '-', operand: '' }],
  ['Cast to a type', { kind: 'cast', type: 'DOUBLE' }],
]);

export function ColumnsPart(props: PartProps): ReactElement {
  const { query, metadata, onChange } = props;
  const id = useId();
  const { columns } = query;
  return (
    <Part title="Series">
      {columns.map((column, i) => (
        <ColumnRow
          key={i}
          {...props}
          column={column}
          onChange={(changed) =>
            onChange({ ...query, columns: changed ? columns.with(i, changed) : columns.toSpliced(i, 1) })
          }
        />
      ))}
      <Row>
        <AddButton label="Series" onClick={() => onChange(addColumn(query, '', metadata.functions))} />
        <InlineSwitch
          id={`${id}device`}
          label="Each device on its own"
          showLabel
          transparent
          value={query.perDevice}
          onChange={() => onChange({ ...query, perDevice: !query.perDevice })}
        />
        <InlineSwitch
          id={`${id}last`}
          label="Latest point only"
          showLabel
          transparent
          value={query.last}
          onChange={() => onChange({ ...query, last: !query.last })}
        />
      </Row>
    </Part>
  );
}

interface RowProps extends Omit<PartProps, 'onChange'> {
  readonly column: Column;
  /** With nothing, to remove the column. */
  readonly onChange: (column?: Column) => void;
}

/** A series and the steps that it goes through, from left to right. */
function ColumnRow({ column, onChange, typeOf, ...part }: RowProps): ReactElement {
  const { series, steps } = column;
  const { functions } = part.metadata;
  const setSteps = (changed: readonly Step[]): void => onChange({ ...column, steps: changed });
  const add = (name: string): void => {
    const help = findFunction(functions, name);
    const step = help ? newCall(help, series) : OTHER_STEPS.get(name);
    setSteps(step ? [...steps, step] : steps);
  };
  const groups: Array<SelectableValue<string>> = functionChoices(
    functions,
    steps.length === 0 ? typeOf(series) : undefined
  ).map((group) => ({
    label: group.subject,
    options: group.functions.map(({ name, help }) => ({ label: name, value: name, description: help })),
  }));
  const arithmetic = {
    label: 'Arithmetic',
    options: [...OTHER_STEPS.keys()].map((name) => ({ label: name, value: name })),
  };
  return (
    <Row>
      <SeriesPicker
        {...part}
        label="Series"
        value={series}
        others={EVERY_SERIES}
        onPick={(picked) => onChange({ ...column, series: picked })}
      />
      {steps.map((step, i) => (
        <React.Fragment key={i}>
          <Icon name="angle-right" />
          <StepCard
            {...part}
            step={step}
            onChange={(changed) => setSteps(steps.with(i, changed))}
            onRemove={() => setSteps(steps.toSpliced(i, 1))}
            onMoveBack={i > 0 ? () => setSteps(steps.toSpliced(i - 1, 2, step, steps[i - 1])) : undefined}
          />
        </React.Fragment>
      ))}
      <Picker
        label="Add function"
        placeholder="+ Function"
        value=""
        choices={groups.toSpliced(1, 0, arithmetic)}
        onPick={add}
      />
      <Labelled label="as">
        <TextField
          label="Name"
          value={column.alias}
          placeholder="name"
          onCommit={(alias) => onChange({ ...column, alias })}
        />
        <RemoveButton label={series || 'series'} onClick={() => onChange()} />
      </Labelled>
    </Row>
  );
}
