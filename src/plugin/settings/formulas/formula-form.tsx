import { css } from '@emotion/css';
import { Box, Button, Field, Input, Stack, useTheme2 } from '@grafana/ui';
import React, { type ReactElement, useId, useState } from 'react';

interface Props {
  /** The formula to change, or nothing for a new one. */
  readonly initial?: string;
  /** Gives the reason, if the formula is refused. */
  readonly onSubmit: (formula: string) => Promise<string | undefined>;
  readonly onCancel?: () => void;
}

export function FormulaForm({ initial, onSubmit, onCancel }: Props): ReactElement {
  const [text, setText] = useState(initial ?? '');
  const [refusal, setRefusal] = useState<string>();
  const [checking, setChecking] = useState(false);
  const { fontFamilyMonospace } = useTheme2().typography;
  const isNew = initial === undefined;
  const ready = text.trim() !== '' && !checking;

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
        <Field noMargin invalid={refusal !== undefined} error={refusal}>
          <Input
            id={useId()}
            aria-label={isNew ? 'New formula' : 'Formula'}
            placeholder="For example: fahrenheit(c) = c * 1.8 + 32"
            autoFocus={!isNew}
            spellCheck={false}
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
