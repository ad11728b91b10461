import { Button, Field, Grid, MultiSelect, Select, Stack } from '@grafana/ui';
import React, { type ReactElement, useId } from 'react';
import { type ImportOptions, type Setting, settingName, SETTINGS } from '../../../sources/files/import-options.ts';
import { columnsIn, type ImportReport } from '../../../sources/files/report/report.ts';
import { CommitInput } from './commit-input.tsx';

/** Choices that help, for settings that also take other texts. */
const SUGGESTIONS: Partial<Record<Setting, () => readonly string[]>> = {
  separator: () => [',', ';', 'tab', '|', 'space'],
  timeZone: () => ['UTC', ...Intl.supportedValuesOf('timeZone')],
};

/** For the lists that are not of the file's columns. */
const LIST_EXAMPLES: Partial<Record<Setting, string>> = { missing: 'such as -9999', names: 'as in the file' };

const CSV_ONLY: readonly Setting[] = ['separator', 'headerLine', 'dataLine', 'names', 'decimal', 'totals'];
const TEXT_ONLY: readonly Setting[] = ['encoding', 'missing', 'dateOrder', 'timeStart', 'timeStep', 'year'];

/** The settings that have no effect on a format. */
const UNUSED: ReadonlyArray<readonly [format: RegExp, settings: readonly Setting[]]> = [
  [/JSON|line protocol/i, CSV_ONLY],
  [/Excel/, ['encoding', 'separator']],
  [/Parquet/, [...CSV_ONLY, ...TEXT_ONLY]],
  [/TsFile/, [...CSV_ONLY, ...TEXT_ONLY, 'timeColumns', 'timeZone', 'tags', 'ignore']],
];

const MEANINGS: Readonly<Record<string, string>> = {
  ',': 'comma (,)',
  '.': 'point (.)',
  ';': 'semicolon (;)',
  dmy: 'day first (dmy)',
  mdy: 'month first (mdy)',
  ymd: 'year first (ymd)',
  serial: 'spreadsheet days (serial)',
  date: 'like 20240131 (date)',
};

interface Props {
  readonly options: ImportOptions;
  /** Absent while the file cannot be read. */
  readonly report?: ImportReport;
  /** The settings that it names are marked. */
  readonly failure?: string;
  onChange(options: ImportOptions): void;
}

/** A field for each import setting. An empty one shows what was guessed. Types and units are edited among the series. */
export function ImportForm(props: Props): ReactElement {
  const id = useId();
  const unused = UNUSED.find(([format]) => format.test(props.report?.format ?? ''))?.[1] ?? [];
  const settings = (Object.keys(SETTINGS) as Setting[])
    .filter((setting) => SETTINGS[setting].shape !== 'by column')
    .filter((setting) => !unused.includes(setting) || setting in props.options);
  return (
    <Stack direction="column" gap={0}>
      <Grid minColumnWidth={21} gap={1}>
        {settings.map((setting) => (
          <Field
            key={setting}
            label={SETTINGS[setting].label}
            title={SETTINGS[setting].help}
            htmlFor={id + setting}
            invalid={props.failure?.includes(settingName(setting))}
          >
            <SettingInput {...props} setting={setting} id={id + setting} />
          </Field>
        ))}
      </Grid>
      <div>
        <Button
          size="sm"
          variant="secondary"
          disabled={Object.keys(props.options).length === 0}
          onClick={() => props.onChange({})}
        >
          Guess everything again
        </Button>
      </div>
    </Stack>
  );
}

export function meaningOf(value: string): string {
  return Object.hasOwn(MEANINGS, value) ? MEANINGS[value] : value;
}

function SettingInput({
  setting,
  id,
  invalid,
  options,
  report,
  onChange,
}: Props & { setting: Setting; id: string; invalid?: boolean }): ReactElement {
  const { shape, choices = SUGGESTIONS[setting]?.() } = SETTINGS[setting];
  const { [setting]: given, ...others } = options;
  const guess = report?.guesses.find((one) => one.setting === setting)?.value;
  const set = (value: unknown): void => onChange(value === undefined ? others : { ...others, [setting]: value });

  if (shape === 'list') {
    const columns = setting in LIST_EXAMPLES ? [] : (report?.columns ?? []);
    const guessed = columnsIn(guess ?? '', columns);
    const placeholder = LIST_EXAMPLES[setting] ?? (report || given ? 'none' : 'automatic');
    const asChoice = (value: string): { label: string; value: string } => ({ label: value, value });
    return (
      <MultiSelect
        inputId={id}
        invalid={invalid}
        options={columns.slice(0, 1000).map(asChoice)}
        value={(Array.isArray(given) ? given : guessed).map(asChoice)}
        placeholder={placeholder}
        noOptionsMessage="Type one, and press Enter"
        allowCustomValue
        onChange={(picked) => set(picked.map(({ value }) => value))}
      />
    );
  }
  const text = given === undefined ? '' : String(given);
  if (choices) {
    return (
      <Select
        inputId={id}
        invalid={invalid}
        options={choices.map((value) => ({ label: meaningOf(value), value }))}
        value={text === '' ? null : { label: meaningOf(text), value: text }}
        placeholder={guess ? meaningOf(guess) : 'automatic'}
        allowCustomValue={setting in SUGGESTIONS}
        isClearable
        onChange={(picked) => set(picked?.value)}
      />
    );
  }
  const parse = shape === 'number' ? Number : String;
  const commit = (typed: string): void => set(typed === '' ? undefined : parse(typed));
  return (
    <CommitInput
      id={id}
      invalid={invalid}
      type={shape}
      text={text}
      placeholder={guess ?? 'automatic'}
      onCommit={commit}
    />
  );
}
