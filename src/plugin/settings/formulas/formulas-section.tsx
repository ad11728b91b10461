import { Alert, Box, IconButton, Stack, Text } from '@grafana/ui';
import React, { type ReactElement, useCallback, useEffect, useRef, useState } from 'react';
import type { EngineClient } from '../../engine/engine-client.ts';
import { useAsync } from '../../use-async.ts';
import { Section, type SectionProps } from '../section.tsx';
import { FormulaForm } from './formula-form.tsx';

const NO_FORMULAS: readonly string[] = [];

/** A change enters the settings only once it has passed the check, since one wrong formula disables them all. */
export function FormulasSection({ settings, onSettingsChange, engine }: SectionProps): ReactElement {
  const formulas = settings.formulas ?? NO_FORMULAS;
  const [editing, setEditing] = useState<number>();
  const [inUse, setInUse] = useState<string>();
  const fault = useFault(engine, formulas);
  const [isTyping, setTyping] = useState(false);
  const loadFunctions = useCallback(
    async () => (isTyping ? engine.call('describeFunctions', {}) : []),
    [engine, isTyping]
  );
  const { value: functions = [] } = useAsync(loadFunctions);

  // Other settings may change while a check is under way, and must not be put back by its answer.
  const latestChange = useRef(onSettingsChange);
  useEffect(() => {
    latestChange.current = onSettingsChange;
  });

  const edit = (index: number | undefined): void => {
    setEditing(index);
    setInUse(undefined);
  };

  const commit = (changed: readonly string[]): void => {
    latestChange.current({ formulas: changed });
    edit(undefined);
  };

  const propose = async (changed: readonly string[]): Promise<string | undefined> => {
    const refusal = await faultOf(engine, changed);
    if (!refusal) {
      commit(changed);
    }
    return refusal;
  };

  const remove = async (index: number): Promise<void> => {
    const rest = formulas.toSpliced(index, 1);
    return fault ? commit(rest) : setInUse(await propose(rest));
  };

  return (
    <Section
      title="Formulas"
      description="Give an expression a name, and use it as a function in panels and alerts. Formulas may call each other."
    >
      <Stack direction="column" gap={1} onFocus={() => setTyping(true)}>
        {fault && (
          <Alert severity="error" title="These formulas are not in use" bottomSpacing={0}>
            {fault}
          </Alert>
        )}
        {inUse && (
          <Alert
            severity="warning"
            title="Removing that formula would break another"
            onRemove={() => setInUse(undefined)}
            bottomSpacing={0}
          >
            {inUse}
          </Alert>
        )}
        {formulas.map((formula, index) =>
          index === editing ? (
            <FormulaForm
              key={index}
              initial={formula}
              functions={functions}
              onSubmit={(text) => propose(formulas.with(index, text))}
              onCancel={() => edit(undefined)}
            />
          ) : (
            <FormulaRow key={index} formula={formula} onEdit={() => edit(index)} onRemove={() => remove(index)} />
          )
        )}
        <FormulaForm functions={functions} onSubmit={(text) => propose([...formulas, text])} />
      </Stack>
    </Section>
  );
}

interface RowProps {
  readonly formula: string;
  readonly onEdit: () => void;
  readonly onRemove: () => void;
}

function FormulaRow({ formula, onEdit, onRemove }: RowProps): ReactElement {
  const name = formula.split('(')[0].trim();
  return (
    <Box backgroundColor="secondary" borderRadius="default" paddingX={1} paddingY={1}>
      <Stack alignItems="center">
        <Box grow={1} minWidth={0}>
          <Text element="p" variant="code" truncate>
            {formula}
          </Text>
        </Box>
        <IconButton name="pen" tooltip={`Edit ${name}`} onClick={onEdit} />
        <IconButton name="trash-alt" tooltip={`Remove ${name}`} onClick={onRemove} />
      </Stack>
    </Box>
  );
}

/** Provisioned formulas were never checked here, and a function that one calls may have gone since. */
function useFault(engine: EngineClient, formulas: readonly string[]): string | undefined {
  const [checked, setChecked] = useState<{ formulas: readonly string[]; fault?: string }>();
  const isDue = formulas.length > 0 && checked?.formulas !== formulas;
  useEffect(() => {
    let current = true;
    if (isDue) {
      void faultOf(engine, formulas).then((fault) => current && setChecked({ formulas, fault }));
    }
    return () => {
      current = false;
    };
  }, [engine, formulas, isDue]);
  return checked?.formulas === formulas ? checked.fault : undefined;
}

function faultOf(engine: EngineClient, formulas: readonly string[]): Promise<string | undefined> {
  return engine.call('checkFormulas', { formulas }).then(
    () => undefined,
    (error: Error) => error.message
  );
}
