import { gather } from '../../series/column.ts';
import { DATA_TYPES, NUMERIC_TYPES } from '../../series/data-type.ts';
import { locateTimes, sameTimes, unionOfTimes } from '../../series/join.ts';
import { type Series, takePoints } from '../../series/series.ts';
import type { Input } from './definition.ts';

export const ONE_NUMERIC: readonly Input[] = [{ name: 'series', types: NUMERIC_TYPES }];
export const ONE_OF_ANY_TYPE: readonly Input[] = [{ name: 'series', types: DATA_TYPES }];

export function twoNumeric(first: string, second: string): readonly Input[] {
  return [first, second].map((name) => ({ name, types: NUMERIC_TYPES }));
}

/** The indexes below `length` that pass a test. */
export function indexesWhere(length: number, passes: (index: number) => boolean): Int32Array {
  const indexes = new Int32Array(length);
  let count = 0;
  for (let i = 0; i < length; i++) {
    if (passes(i)) {
      indexes[count++] = i;
    }
  }
  return indexes.subarray(0, count);
}

export function pointsWhere(series: Series, passes: (index: number) => boolean): Series {
  return takePoints(series, indexesWhere(series.times.length, passes));
}

export function allFinite(values: Float64Array): boolean {
  return !values.includes(NaN) && !values.includes(Infinity) && !values.includes(-Infinity);
}

/** The points without NaN and the infinities. Most sequence functions ignore those, as in IoTDB. */
export function finitePoints(series: Series): Series {
  const { values } = series;
  return allFinite(values) ? series : pointsWhere(series, (i) => Number.isFinite(values[i]));
}

export function finiteOrZero(values: Float64Array): Float64Array {
  return allFinite(values) ? values : values.map((value) => (Number.isFinite(value) ? value : 0));
}

export interface Rows {
  readonly times: Float64Array;
  readonly columns: readonly Float64Array[];
}

/** A row for each time of any input, with NaN where an input has no point. */
export function allRows(inputs: readonly Series[]): Rows {
  const times = unionOfTimes(inputs.map((input) => input.times));
  const columns = inputs.map((input) => {
    if (sameTimes(input.times, times)) {
      return input.values;
    }
    const indexes = locateTimes(times, input.times);
    return times.map((_, row) => (indexes[row] < 0 ? NaN : input.values[indexes[row]]));
  });
  return { times, columns };
}

/** The rows in which every input has a finite value. */
export function completeRows(inputs: readonly Series[]): Rows {
  const { times, columns } = allRows(inputs);
  if (columns.every(allFinite)) {
    return { times, columns };
  }
  const kept = indexesWhere(times.length, (row) => columns.every((column) => Number.isFinite(column[row])));
  return { times: gather(times, kept), columns: columns.map((column) => gather(column, kept)) };
}
