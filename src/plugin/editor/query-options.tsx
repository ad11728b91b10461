import { Box, Button, Icon, RadioButtonGroup, Stack, Switch, Text, Tooltip, useStyles2 } from '@grafana/ui';
import React, { type ReactElement, useId, useState } from 'react';
import type { SavedQuery } from '../../query/saved-query.ts';
import { bandStyle } from './band.ts';
import { Picker } from './picker.tsx';
import { TextField } from './text-field.tsx';

const FORMATS = [
  { label: 'Time series', value: 'series' as const },
  { label: 'Table', value: 'table' as const },
];

const LEGEND_HELP =
  'A template with {{device}}, {{name}} (the last level of the device), {{series}}, {{column}} and {{value}} (of GROUP BY VALUE).';

const TEXTS = {
  timeShift: {
    label: 'Time shift',
    help: "Reads the data this much earlier and draws it in the dashboard's range, to lay last week over this week.",
    empty: 'None',
    choices: () => ['1h', '1d', '1w', '1mo', '1y'],
  },
  breakAfter: {
    label: 'Break line after',
    help: "Points that are further apart are not joined. By default the series' own rhythm decides.",
    empty: 'Automatic',
    choices: () => ['never', '1m', '10m', '1h', '1d'],
  },
  zone: {
    label: 'Time zone',
    help: 'The zone of dates in the statement and of daily windows. An alert rule uses UTC unless one is set here.',
    empty: 'Default',
    choices: () => [...new Set(['UTC', ...Intl.supportedValuesOf('timeZone')])],
  },
};

const FLAGS = {
  ignoreRange: { label: 'Ignore time range', help: "The dashboard's range does not limit the statement." },
  allPoints: { label: 'All points', help: 'Sends every point, and not only those that the panel has room to draw.' },
  live: { label: 'Live', help: 'Follows new points as they arrive, while the range ends now.' },
  onServer: {
    label: 'Run on the server as typed',
    help: "Sends the statement to IoTDB, for the server's own functions.",
  },
};

export type Purpose = 'panel' | 'alert' | 'annotation';

/** The options that do nothing there. */
const NEEDLESS: Record<Purpose, ReadonlyArray<keyof SavedQuery>> = {
  panel: [],
  alert: ['format', 'breakAfter', 'allPoints', 'live'],
  annotation: ['format', 'breakAfter', 'legend', 'allPoints', 'live'],
};

const keysOf = <Key extends string>(record: Record<Key, unknown>): Key[] => Object.keys(record) as Key[];

interface Props {
  readonly query: SavedQuery;
  readonly purpose: Purpose;
  readonly hasServer: boolean;
  readonly onChange: (change: Partial<SavedQuery>) => void;
}

/** Folded, it lists the options that are set. */
export function QueryOptions({ query, purpose, hasServer, onChange }: Props): ReactElement {
  const band = useStyles2(bandStyle);
  const id = useId();
  const [isOpen, setOpen] = useState(false);
  const applies = (name: keyof SavedQuery): boolean => !NEEDLESS[purpose].includes(name);
  const flags = keysOf(FLAGS).filter((name) => (name === 'onServer' ? hasServer || query.onServer : applies(name)));
  const summary = [
    ...(applies('format') ? [`Format: ${query.format === 'table' ? 'Table' : 'Time series'}`] : []),
    ...(applies('legend') && query.legend ? [`Legend: ${query.legend}`] : []),
    ...keysOf(TEXTS).flatMap((name) => (query[name] ? `${TEXTS[name].label}: ${query[name]}` : [])),
    ...flags.flatMap((name) => (query[name] ? FLAGS[name].label : [])),
  ];

  return (
    <div className={band}>
      <Stack alignItems="center" wrap="wrap" gap={2}>
        <Button
          variant="secondary"
          fill="text"
          size="sm"
          icon={isOpen ? 'angle-down' : 'angle-right'}
          aria-expanded={isOpen}
          onClick={() => setOpen(!isOpen)}
        >
          Options
        </Button>
        {!isOpen &&
          summary.map((item) => (
            <Text key={item} variant="bodySmall" color="secondary">
              {item}
            </Text>
          ))}
      </Stack>
      {isOpen && (
        <Box paddingTop={1} paddingLeft={1}>
          <Stack wrap="wrap" gap={2}>
            {applies('format') && (
              <Option
                label="Format"
                help="A table has the rows and columns that IoTDB would give, and is never reduced."
              >
                <RadioButtonGroup
                  aria-label="Format"
                  options={FORMATS}
                  value={query.format ?? 'series'}
                  onChange={(format) => onChange({ format })}
                />
              </Option>
            )}
            {applies('legend') && (
              <Option label="Legend" help={LEGEND_HELP}>
                <TextField
                  label="Legend"
                  value={query.legend ?? ''}
                  placeholder="Automatic, or {{name}}"
                  onCommit={(legend) => onChange({ legend })}
                />
              </Option>
            )}
            {keysOf(TEXTS)
              .filter(applies)
              .map((name) => (
                <Option key={name} {...TEXTS[name]}>
                  <Picker
                    label={TEXTS[name].label}
                    value={query[name] ?? ''}
                    placeholder={TEXTS[name].empty}
                    choices={TEXTS[name].choices()}
                    typable
                    clearable
                    onPick={(value) => onChange({ [name]: value })}
                  />
                </Option>
              ))}
            {flags.map((name) => (
              <Option key={name} {...FLAGS[name]} htmlFor={id + name}>
                <Switch
                  id={id + name}
                  value={query[name] === true}
                  onChange={(event) => onChange({ [name]: event.currentTarget.checked })}
                />
              </Option>
            ))}
          </Stack>
        </Box>
      )}
    </div>
  );
}

function Option(props: { label: string; help: string; htmlFor?: string; children: ReactElement }): ReactElement {
  return (
    <Stack direction="column" gap={0.5}>
      <Stack gap={0.5} alignItems="center">
        <label htmlFor={props.htmlFor}>
          <Text variant="bodySmall" weight="medium">
            {props.label}
          </Text>
        </label>
        <Tooltip content={props.help}>
          <Icon name="info-circle" size="sm" tabIndex={0} aria-label={props.help} />
        </Tooltip>
      </Stack>
      <Stack alignItems="center" height={4}>
        {props.children}
      </Stack>
    </Stack>
  );
}
