import { countMask, maskWithin, selectionOf } from '../../kernels/masks.ts';
import { scanSum } from '../../kernels/ranges.ts';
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
  // A finite sum settles it in one fast pass. Finite values can still have an infinite sum.
  return Number.isFinite(scanSum(values, 0, values.length)) || countMask(maskFinite(values)) === values.length;
}

function maskFinite(values: Float64Array): Uint8Array {
  return maskWithin(values, -Number.MAX_VALUE, Number.MAX_VALUE);
}

/** The points without NaN and the infinities. Most sequence functions ignore those, as in IoTDB. */
export function finitePoints(series: Series): Series {
  const { values } = series;
  return allFinite(values) ? series : takePoints(series, selectionOf(maskFinite(values)));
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
  const columns = inputs.map((input) =>
    sameTimes(input.times, times) ? input.values : gather(input.values, locateTimes(times, input.times))
  );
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
