import { Box, Button, Field, Grid, Input } from '@grafana/ui';
import React, { type ReactElement, useId, useState } from 'react';
import { DEFAULT_LIMITS, groupDigits, type Limits } from '../../limits/limits.ts';
import { Section, type SectionProps } from './section.tsx';
import { NO_MARGIN } from './field-style.ts';

/** `size` is the unit in the terms of the stored limit. */
const FIELDS: Record<keyof Limits, { label: string; unit?: { name: string; size: number } }> = {
  querySeconds: { label: 'Time that a query may run', unit: { name: 'seconds', size: 1 } },
  points: { label: 'Points that a query may hold in memory' },
  columns: { label: 'Columns after wildcards are expanded' },
  windows: { label: 'Windows in a GROUP BY' },
  fileBytes: { label: 'Size of a file, once unpacked', unit: { name: 'MB', size: 2 ** 20 } },
  statementBytes: { label: 'Length of a statement', unit: { name: 'KB', size: 2 ** 10 } },
  nesting: { label: 'Levels of nesting in an expression' },
};

export function LimitsSection({ settings, onSettingsChange }: SectionProps): ReactElement {
  const [isOpen, setOpen] = useState(Object.keys(settings.limits ?? {}).length > 0);
  const change = (name: keyof Limits, value: number | undefined): void => {
    const { [name]: _, ...others } = settings.limits ?? {};
    onSettingsChange({ limits: value === undefined ? others : { ...others, [name]: value } });
  };
  return (
    <Section title="Limits" description="A query that would exceed a limit fails with a message that names the limit.">
      <Button
        variant="secondary"
        icon={isOpen ? 'angle-down' : 'angle-right'}
        aria-expanded={isOpen}
        onClick={() => setOpen(!isOpen)}
      >
        Change the limits
      </Button>
      {isOpen && (
        <Box marginTop={2}>
          <Grid minColumnWidth={34} gap={2}>
            {(Object.keys(FIELDS) as Array<keyof Limits>).map((name) => (
              <LimitField key={name} name={name} value={settings.limits?.[name]} onChange={(it) => change(name, it)} />
            ))}
          </Grid>
        </Box>
      )}
    </Section>
  );
}

interface LimitFieldProps {
  readonly name: keyof Limits;
  readonly value: number | undefined;
  readonly onChange: (value: number | undefined) => void;
}

function LimitField({ name, value, onChange }: LimitFieldProps): ReactElement {
  const { label, unit } = FIELDS[name];
  const size = unit?.size ?? 1;
  const print = (limit: number): string =>
    limit % size === 0 ? groupDigits(limit / size) : String(Number((limit / size).toPrecision(3)));
  const [text, setText] = useState(value === undefined ? '' : print(value));
  const [isInvalid, setInvalid] = useState(false);
  return (
    <Field
      className={NO_MARGIN}
      label={label}
      description={`Messages call it "${name}"`}
      invalid={isInvalid}
      error="Enter a whole number above 0. Until then the default applies."
    >
      <Input
        id={useId()}
        inputMode="numeric"
        placeholder={print(DEFAULT_LIMITS[name])}
        suffix={unit?.name}
        value={text}
        onChange={({ currentTarget }) => {
          const count = readCount(currentTarget.value);
          setText(currentTarget.value);
          setInvalid(count === undefined && currentTarget.value.trim() !== '');
          onChange(count && count * size);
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
