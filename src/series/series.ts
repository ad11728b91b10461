import { indexAtOrAfter } from '../kernels/search.ts';
import { BlockSummary } from './block-summary.ts';
import { type Column, gather, takeValues } from './column.ts';
import type { DataType } from './data-type.ts';
import type { TimeRange } from '../time/time-range.ts';

export { indexAtOrAfter };

/** Points in strictly ascending time. There are no nulls: null is the absence of a point. */
export interface Series extends Column {
  /** Whole epoch milliseconds. Series that share this array need no join. */
  readonly times: Float64Array;
  readonly summary?: BlockSummary;
}

const NO_NUMBERS = new Float64Array(0);

export function emptySeries(type: DataType): Series {
  return { type, times: NO_NUMBERS, values: NO_NUMBERS, dictionary: type === 'TEXT' ? [] : undefined };
}

/** Lets windows and downsampling skip whole blocks of a series that is kept between queries. */
export function withSummary(series: Series): Series {
  return { ...series, summary: new BlockSummary(series.values) };
}

/** A view of the points from index `from` up to, and without, `to`. */
export function slicePoints(series: Series, from: number, to: number): Series {
  if (from === 0 && to === series.times.length) {
    return series;
  }
  return {
    type: series.type,
    times: series.times.subarray(from, to),
    values: series.values.subarray(from, to),
    dictionary: series.dictionary,
    exact: series.exact?.subarray(from, to),
    summary: series.summary,
  };
}

/** A view of the points inside the range. */
export function sliceTime(series: Series, { start, end }: TimeRange): Series {
  const from = indexAtOrAfter(series.times, start);
  return slicePoints(series, from, indexAtOrAfter(series.times, end, from));
}

/** A copy that holds the points at the given ascending indexes. */
export function takePoints(series: Series, indexes: ArrayLike<number>): Series {
  return { ...takeValues(series, indexes), times: gather(series.times, indexes) };
}
