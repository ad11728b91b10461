import { css } from '@emotion/css';
import { Box, Button, Field, Input, Stack, useTheme2 } from '@grafana/ui';
import React, { type ReactElement, useId, useState } from 'react';
import type { FunctionHelp } from '../../../assist/function-help.ts';
import { useUnsaved } from '../unsaved-work.tsx';
import { completeFormula } from './formula-completion.ts';
import { NO_MARGIN } from '../field-style.ts';

interface Props {
  /** The formula to change, or nothing for a new one. */
  readonly initial?: string;
  readonly functions: readonly FunctionHelp[];
  /** Gives the reason, if the formula is refused. */
  readonly onSubmit: (formula: string) => Promise<string | undefined>;
  readonly onCancel?: () => void;
}

export function FormulaForm({ initial, functions, onSubmit, onCancel }: Props): ReactElement {
  const [text, setText] = useState(initial ?? '');
  const [refusal, setRefusal] = useState<string>();
  const [checking, setChecking] = useState(false);
  const { fontFamilyMonospace } = useTheme2().typography;
  const isNew = initial === undefined;
  const ready = text.trim() !== '' && !checking;
  const listId = useId();
  useUnsaved(text === (initial ?? '') ? undefined : 'A formula has been typed, but not added.');

  const submit = async (): Promise<void> => {
    setChecking(true);
    const reason = await onSubmit(text.trim());
    setChecking(false);
    setRefusal(reason);
    setText((latest) => (reason || latest !== text ? latest : ''));
  };

  return (
    <Stack alignItems="flex-start">
      <Box grow={1} basis="0">
        <Field className={NO_MARGIN} invalid={refusal !== undefined} error={refusal}>
          <Input
            id={useId()}
            aria-label={isNew ? 'New formula' : 'Formula'}
            placeholder="For example: fahrenheit(c) = c * 1.8 + 32"
            autoFocus={!isNew}
            spellCheck={false}
            autoComplete="off"
            list={listId}
            className={css({ input: { fontFamily: fontFamilyMonospace } })}
            value={text}
            onChange={({ currentTarget }) => {
              setText(currentTarget.value);
              setRefusal(undefined);
            }}
            onKeyDown={(event) => {
              if (event.key === 'Enter') {
                // The settings page is a form, which Enter would save without this formula.
                event.preventDefault();
                void (ready && submit());
              }
            }}
          />
        </Field>
        <datalist id={listId}>
          {completeFormula(text, functions).map((completion) => (
            <option key={completion.text} value={completion.text} label={completion.help} />
          ))}
        </datalist>
      </Box>
      <Button variant="secondary" icon={isNew ? 'plus' : 'check'} disabled={!ready} onClick={submit}>
        {isNew ? 'Add formula' : 'Apply'}
      </Button>
      {onCancel && (
        <Button variant="secondary" fill="outline" onClick={onCancel}>
          Cancel
        </Button>
      )}
    </Stack>
  );
}
