import { takeRows, type Vector } from '../../functions/framework/vector.ts';
import { indexProgression } from '../../kernels/elementwise.ts';
import { type DataType, isInteger, isNumeric, type Value } from '../../series/data-type.ts';
import { valueText } from '../../series/value-text.ts';
import { addMonthsInZone } from '../../time/zone.ts';
import { numberValue } from '../analysis/literals.ts';
import type { Filling } from '../plan/plan.ts';
import type { JoinedRows } from './joined-rows.ts';

/** Replaces a column's nulls, never with another device's values. `order` is all the rows, in output order. */
export function fillColumn(column: Vector, filling: Filling, joined: JoinedRows, order: Int32Array): Vector {
  const { validity } = column;
  if (!validity) {
    return column;
  }
  switch (filling.kind) {
    case 'previous':
      return takeRows(column, previousRows(validity, filling, joined, order));
    case 'linear':
      return isNumeric(column.type) ? interpolate(column, validity, joined) : column;
    case 'constant': {
      const value = constantFor(column.type, filling);
      return value === undefined ? column : fillWith(column, validity, value);
    }
  }
}

/** For each row, the row that its value comes from. */
function previousRows(
  validity: Uint8Array,
  { limit, zone }: Extract<Filling, { kind: 'previous' }>,
  { times, origins }: JoinedRows,
  order: Int32Array
): Int32Array {
  // Months count from the earlier time. A limit beyond the calendar is NaN, which no time is past.
  const isTooFar = (a: number, b: number): boolean =>
    Math.max(a, b) > addMonthsInZone(Math.min(a, b), limit.months, zone) + limit.milliseconds;
  const sources = indexProgression(times.length);
  const latest = new Int32Array((origins.at(-1) ?? 0) + 1).fill(-1);
  for (let i = 0, count = order.length; i < count; i++) {
    const row = order[i];
    const previous = latest[origins[row]];
    if (validity[row] === 1) {
      latest[origins[row]] = row;
    } else if (previous >= 0 && !isTooFar(times[row], times[previous])) {
      sources[row] = previous;
    }
  }
  return sources;
}

/** Between the neighbours in time, whatever the output order. */
function interpolate(column: Vector, known: Uint8Array, { times, origins }: JoinedRows): Vector {
  const { type } = column;
  const values = column.values.slice();
  const validity = known.slice();
  const exact = column.exact?.slice();
  for (let before = -1, after = 0; after < times.length; after++) {
    if (known[after] === 0) {
      continue;
    }
    for (let row = before + 1; before >= 0 && origins[before] === origins[after] && row < after; row++) {
      const elapsed = times[row] - times[before];
      const span = times[after] - times[before];
      if (exact) {
        exact[row] = (exact[before] * BigInt(span - elapsed) + exact[after] * BigInt(elapsed)) / BigInt(span);
      }
      const value = exact ? Number(exact[row]) : values[before] + ((values[after] - values[before]) * elapsed) / span;
      values[row] = roundedTo(type, value);
      validity[row] = 1;
    }
    before = after;
  }
  return { type, values, exact, validity };
}

function roundedTo(type: DataType, value: number): number {
  if (isInteger(type)) {
    // Adding zero turns the -0 that truncating can give into 0.
    return Math.trunc(value) + 0;
  }
  return type === 'FLOAT' ? Math.fround(value) : value;
}

/** The constant as a value of the column's type, if it can be one. */
function constantFor(type: DataType, { value: literal }: Extract<Filling, { kind: 'constant' }>): Value | undefined {
  if (literal.kind === 'string') {
    return type === 'TEXT' ? literal.value : undefined;
  }
  if (literal.kind === 'boolean') {
    const asBoolean = type === 'BOOLEAN' ? literal.value : undefined;
    return type === 'TEXT' ? String(literal.value) : asBoolean;
  }
  const { value, type: written } = numberValue(literal);
  switch (type) {
    case 'TEXT':
      return valueText(value, written);
    case 'DOUBLE':
      return Number(value);
    case 'FLOAT':
      return Math.fround(Number(value));
    case 'INT64':
      return written === 'INT64' ? value : undefined;
    case 'INT32':
      return written === 'INT64' && value === (Number(value) | 0) ? value : undefined;
    case 'BOOLEAN':
      return undefined;
  }
}

function fillWith(column: Vector, validity: Uint8Array, value: Value): Vector {
  const { type, values } = column;
  if (typeof value === 'string') {
    const dictionary = [...new Set([...(column.dictionary ?? []), value])];
    const code = dictionary.indexOf(value);
    return { type, values: values.map((old, row) => (validity[row] ? old : code)), dictionary, validity: undefined };
  }
  const exact =
    column.exact ?? (typeof value === 'bigint' ? BigInt64Array.from(values, (old) => BigInt(old || 0)) : undefined);
  return {
    type,
    values: values.map((old, row) => (validity[row] ? old : Number(value))),
    exact: exact?.map((old, row) => (validity[row] ? old : BigInt(value))),
    validity: undefined,
  };
}
