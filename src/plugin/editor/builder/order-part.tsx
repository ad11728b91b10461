import React, { type ReactElement } from 'react';
import type { SortKey } from '../../../assist/builder/model.ts';
import { expressionOf } from '../../../assist/builder/write.ts';
import { Picker } from '../picker.tsx';
import { TextField } from '../text-field.tsx';
import { AddButton, Labelled, Part, type PartProps, RemoveButton, Row } from './rows.tsx';

export function OrderPart({ query, onChange }: PartProps): ReactElement {
  const { order, columns } = query;
  const set = (changed: readonly SortKey[]): void => onChange({ ...query, order: changed });
  const ofColumns = query.last ? ['timeseries', 'value'] : columns.map(expressionOf).filter(Boolean);
  const keys = [...new Set(['time', ...(query.perDevice ? ['device'] : []), ...ofColumns])];
  return (
    <Part title="Order">
      <Row>
        {order.map((sort, i) => (
          <Row key={i}>
            <Picker
              label="Sort by"
              value={sort.key}
              choices={keys}
              typable
              onPick={(key) => set(order.with(i, { ...sort, key }))}
            />
            <Picker
              label="Direction"
              value={sort.descending ? 'Falling' : 'Rising'}
              choices={['Rising', 'Falling']}
              onPick={(way) => set(order.with(i, { ...sort, descending: way === 'Falling' }))}
            />
            <RemoveButton label="sort key" onClick={() => set(order.toSpliced(i, 1))} />
          </Row>
        ))}
        <AddButton
          label="Sort key"
          onClick={() => set([...order, { key: order.length > 0 ? '' : 'time', descending: true }])}
        />
        <Labelled label="limit">
          <TextField
            label="Limit"
            value={query.limit}
            placeholder="none"
            onCommit={(limit) => onChange({ ...query, limit })}
          />
        </Labelled>
        <Labelled label="skip">
          <TextField
            label="Offset"
            value={query.offset}
            placeholder="0"
            onCommit={(offset) => onChange({ ...query, offset })}
          />
        </Labelled>
      </Row>
    </Part>
  );
}
