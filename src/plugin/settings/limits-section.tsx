import { Field, Grid, Input } from '@grafana/ui';
import React, { type ReactElement, useId, useState } from 'react';
import { DEFAULT_LIMITS, groupDigits, type Limits } from '../../limits/limits.ts';
import { Section, type SectionProps } from './section.tsx';

const MEANINGS: Record<keyof Limits, string> = {
  querySeconds: 'Seconds that a query may run',
  points: 'Points that a query may hold in memory',
  columns: 'Columns after wildcards are expanded',
  windows: 'Windows in a GROUP BY',
  fileBytes: 'Bytes in a file, once unpacked',
  statementBytes: 'Bytes in a statement',
  nesting: 'Levels of nesting in an expression',
};

export function LimitsSection({ settings, onSettingsChange }: SectionProps): ReactElement {
  const change = (name: keyof Limits, value: number | undefined): void => {
    const { [name]: _, ...others } = settings.limits ?? {};
    onSettingsChange({ limits: value === undefined ? others : { ...others, [name]: value } });
  };
  return (
    <Section
      title="Limits"
      description="A query that would pass a limit is refused with a message that names it. Empty means the default."
    >
      <Grid minColumnWidth={34} gap={2}>
        {(Object.keys(MEANINGS) as Array<keyof Limits>).map((name) => (
          <LimitField key={name} name={name} value={settings.limits?.[name]} onChange={(it) => change(name, it)} />
        ))}
      </Grid>
    </Section>
  );
}

interface LimitFieldProps {
  readonly name: keyof Limits;
  readonly value: number | undefined;
  readonly onChange: (value: number | undefined) => void;
}

function LimitField({ name, value, onChange }: LimitFieldProps): ReactElement {
  const [text, setText] = useState(value === undefined ? '' : groupDigits(value));
  return (
    <Field
      noMargin
      label={MEANINGS[name]}
      description={`Called "${name}" in messages`}
      invalid={text.trim() !== '' && readCount(text) === undefined}
      error="Enter a whole number above 0. Until then the default applies."
    >
      <Input
        id={useId()}
        inputMode="numeric"
        placeholder={groupDigits(DEFAULT_LIMITS[name])}
        value={text}
        onChange={({ currentTarget }) => {
          setText(currentTarget.value);
          onChange(readCount(currentTarget.value));
        }}
      />
    </Field>
  );
}

/** Commas count only between groups of three, so that `1,5` is not taken for 15. */
function readCount(text: string): number | undefined {
  const count = /^(\d+|\d{1,3}(,\d{3})+)$/.test(text.trim()) ? Number(text.replaceAll(',', '')) : 0;
  return count > 0 && Number.isSafeInteger(count) ? count : undefined;
}
