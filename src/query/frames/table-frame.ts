import type { Table } from '../../engine/result.ts';
import type { StoreContext } from '../../store/store.ts';
import type { Field, Frame } from '../frame.ts';
import { POINTS_PER_CELL, timeField, valueField } from './fields.ts';
import { type Presentation, shifted } from './presentation.ts';
import { grafanaUnit } from './units.ts';

export function tableFrame({ length, columns }: Table, { shiftMs }: Presentation, { budget }: StoreContext): Frame {
  budget.reservePoints(POINTS_PER_CELL * length * columns.length);
  const fields = columns.map((column): Field => {
    const { name, role, values, exact, validity, unit } = column;
    if ((role === 'time' || role === 'endTime') && !validity) {
      return timeField(name, shifted(values, shiftMs));
    }
    // A number in a browser cannot hold every INT64, and a table is where people read the digits.
    if (exact && values.some((value, row) => validity?.[row] !== 0 && !Number.isSafeInteger(value))) {
      return {
        name,
        config: {},
        type: 'string',
        values: Array.from(exact, (value, row) => (validity?.[row] === 0 ? null : String(value))),
      };
    }
    return valueField({ name, config: { unit: grafanaUnit(unit) } }, column, validity);
  });
  return { length, fields, meta: { preferredVisualisationType: 'table' } };
}
