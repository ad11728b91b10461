import { valueAt } from '../../series/column.ts';
import type { Value } from '../../series/data-type.ts';
import { locateTimes, sameTimes, unionOfTimes } from '../../series/join.ts';
import type { Series } from '../../series/series.ts';

/** Several series side by side, with a row for each time at which any of them has a point. */
export interface JoinedRows {
  readonly times: Float64Array;
  /** For each series, its value in a row. */
  readonly readers: ReadonlyArray<(row: number) => Value | null>;
}

export function joinRows(inputs: readonly Series[]): JoinedRows {
  const times = unionOfTimes(inputs.map((series) => series.times));
  const readers = inputs.map((series): ((row: number) => Value | null) => {
    if (sameTimes(times, series.times)) {
      return (row) => valueAt(series, row);
    }
    const indexes = locateTimes(times, series.times);
    return (row) => (indexes[row] < 0 ? null : valueAt(series, indexes[row]));
  });
  return { times, readers };
}
