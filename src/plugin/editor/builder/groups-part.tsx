import React, { type ReactElement } from 'react';
import { groupBy, groupByValue } from '../../../assist/builder/edits.ts';
import { type Grouping, GROUPING_FIELDS, type GroupingField } from '../../../assist/builder/model.ts';
import { Picker } from '../picker.tsx';
import { TextField } from '../text-field.tsx';
import { Conditions } from './conditions.tsx';
import { Labelled, Part, type PartProps, Row } from './rows.tsx';
import { SeriesPicker } from './series-picker.tsx';

const KINDS: Array<{ value: Grouping['kind']; label: string; description?: string }> = [
  { value: 'none', label: 'No groups' },
  { value: 'time', label: 'Time', description: 'Windows of a fixed length' },
  { value: 'variation', label: 'Variation', description: 'While a series stays near one value' },
  { value: 'condition', label: 'Condition', description: 'While a condition holds' },
  { value: 'session', label: 'Session', description: 'Until there is a gap in the data' },
  { value: 'count', label: 'Count', description: 'A number of rows' },
];

const FIELDS: Record<GroupingField, { label: string; empty?: string; help?: string }> = {
  bounds: {
    label: 'over',
    empty: 'time range',
    help: 'Such as [2024-01-01, now()), to count the windows from a start.',
  },
  interval: { label: 'window' },
  step: { label: 'step', empty: 'same', help: 'The time from the start of one window to the start of the next.' },
  offset: { label: 'offset', empty: 'none', help: 'Moves the windows: with 6h, days begin at 06:00.' },
  gap: { label: 'gap over' },
  control: { label: 'of' },
  delta: { label: 'within', empty: '0' },
  test: { label: 'while' },
  keep: { label: 'rows' },
  size: { label: 'rows' },
};

const DURATIONS = ['$__interval', '1m', '5m', '15m', '1h', '1d', '1w', '1mo'];

const VALUE_KEYS = ['hour', 'day_of_week', 'month'].map((field) => `extract(${field} FROM time)`);

const FILLS = [
  { label: 'Previous', value: 'PREVIOUS', description: 'The last value before the gap' },
  { label: 'Linear', value: 'LINEAR', description: 'A straight line across the gap' },
  { label: '0', value: '0', description: 'Or type any other constant' },
];

export function GroupsPart(props: PartProps): ReactElement {
  const { query, metadata, typeOf, onChange } = props;
  const { kind } = query.grouping;
  const regroup = (picked: string): void =>
    onChange(groupBy(query, picked as Grouping['kind'], { functions: metadata.functions, typeOf }));
  return (
    <Part title="Group">
      <Row>
        <Picker label="Group by" value={kind} choices={KINDS} onPick={regroup} />
        {GROUPING_FIELDS[kind].map((field) => (
          <Labelled key={field} label={FIELDS[field].label} help={FIELDS[field].help}>
            <GroupingInput {...props} field={field} />
          </Labelled>
        ))}
        <Labelled label="by value of" help="Makes one group of all the rows in which this has the same value.">
          <Picker
            label="Group by value"
            value={query.valueKey}
            placeholder="none"
            choices={VALUE_KEYS}
            typable
            clearable
            onPick={(valueKey) => onChange(groupByValue(query, valueKey, { functions: metadata.functions, typeOf }))}
          />
        </Labelled>
        <Labelled
          label="pool by level"
          help="Aggregates together the series whose paths agree at these levels. root is level 0."
        >
          <TextField
            label="Levels"
            value={query.levels}
            placeholder="none"
            onCommit={(levels) => onChange({ ...query, levels })}
          />
        </Labelled>
        <Labelled label="fill gaps">
          <Picker
            label="Fill"
            value={query.fill}
            placeholder="No"
            choices={FILLS}
            typable
            clearable
            onPick={(fill) => onChange({ ...query, fill })}
          />
        </Labelled>
      </Row>
      {(kind !== 'none' || query.having.length > 0) && <Conditions {...props} clause="having" />}
    </Part>
  );
}

function GroupingInput({ field, ...props }: PartProps & { field: GroupingField }): ReactElement {
  const { query, onChange } = props;
  const { kind, fields } = query.grouping;
  const { label, empty } = FIELDS[field];
  const input = { label, value: fields[field] ?? '', placeholder: empty };
  const set = (text: string): void => onChange({ ...query, grouping: { kind, fields: { ...fields, [field]: text } } });
  if (field === 'interval' || field === 'step' || field === 'gap') {
    return <Picker {...input} choices={DURATIONS} typable clearable={empty !== undefined} onPick={set} />;
  }
  return field === 'control' ? (
    <SeriesPicker {...props} {...input} onPick={set} />
  ) : (
    <TextField {...input} onCommit={set} />
  );
}
