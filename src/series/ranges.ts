// Sums and peaks of ranges of a series' points. Long ranges of a series that has a summary skip its whole blocks.
import { progression } from '../kernels/elementwise.ts';
import { type Direction, foldSums, type Ranges, scanPeak, scanPeaks, scanSum } from '../kernels/ranges.ts';
import { searchSorted } from '../kernels/search.ts';
import type { Budget } from '../limits/budget.ts';
import { BLOCK_SIZE, type BlockSummary } from './block-summary.ts';
import type { Series } from './series.ts';

/** Using a summary takes several calls of kernels for each range, so shorter ranges are faster to scan. */
const MIN_SUMMARISED_POINTS = 16 * BLOCK_SIZE;
const RANGES_PER_CHECKPOINT = 2048;

/** The earliest indexes of the lowest and the highest value of a range. Both are -1 if it holds only NaN. */
export interface Extremes {
  readonly lowest: number;
  readonly highest: number;
}

export function sumOf(series: Series, from: number, to: number): number {
  const summary = summaryFor(series, to - from);
  if (!summary) {
    return scanSum(series.values, from, to);
  }
  const offset = offsetIn(summary, series);
  return summary.sum(from + offset, to + offset);
}

/** The earliest index of the best value in a range, or -1 if it holds only NaN. INT64 is compared exactly. */
export function peakOf(series: Series, from: number, to: number, direction: Direction): number {
  if (series.exact) {
    return exactPeak(series.exact, from, to, direction);
  }
  const summary = summaryFor(series, to - from);
  if (!summary) {
    return scanPeak(series.values, from, to, direction);
  }
  const offset = offsetIn(summary, series);
  const index = summary.peak(from + offset, to + offset, direction);
  return index < 0 ? index : index - offset;
}

export function extremesOf(series: Series, from: number, to: number): Extremes {
  return { lowest: peakOf(series, from, to, -1), highest: peakOf(series, from, to, 1) };
}

/** Adds the sum of each range to its entry of `sums`. */
export function sumsOfRanges(
  series: Series,
  ranges: Ranges,
  sums: Float64Array = new Float64Array(ranges.from.length)
): Float64Array {
  if (summaryFor(series, typicalLength(ranges))) {
    ranges.from.forEach((from, range) => {
      sums[range] += sumOf(series, from, ranges.to[range]);
    });
  } else {
    foldSums(series.values, ranges, sums);
  }
  return sums;
}

/** `peakOf` for each range. */
export function peaksOfRanges(series: Series, ranges: Ranges, direction: Direction): Int32Array {
  return series.exact || summaryFor(series, typicalLength(ranges))
    ? ranges.from.map((from, range) => peakOf(series, from, ranges.to[range], direction))
    : scanPeaks(series.values, ranges, direction).indexes;
}

/** The peak value of each full block of a series' summary, and the index at which the first of those blocks begins. */
export function peaksOfBlocks(
  series: Series,
  direction: Direction
): { start: number; peaks: Float64Array } | undefined {
  const { length } = series.values;
  const summary = summaryFor(series, length);
  if (!summary) {
    return undefined;
  }
  const offset = offsetIn(summary, series);
  const first = Math.ceil(offset / BLOCK_SIZE);
  const end = Math.floor((offset + length) / BLOCK_SIZE);
  const peaks = summary.blockPeaks(first, end, direction).values.subarray(first, end);
  return { start: first * BLOCK_SIZE - offset, peaks };
}

/** The points in each of the consecutive spans of `width` milliseconds, counted from `origin`. Some may be empty. */
export function rangesOfSpans(times: Float64Array, origin: number, width: number): Ranges {
  const spanOf = (time: number): number => Math.floor((time - origin) / width);
  const count = times.length === 0 ? 0 : spanOf(times[times.length - 1]) - spanOf(times[0]) + 1;
  const starts =
    count <= times.length
      ? progression(count, origin + spanOf(times[0]) * width, width)
      : times.map((time) => origin + spanOf(time) * width);
  const edges = new Int32Array(starts.length + 1);
  edges.set(searchSorted(times, starts));
  edges[starts.length] = times.length;
  return { from: edges.subarray(0, starts.length), to: edges.subarray(1) };
}

/** Visits the ranges some at a time, with a checkpoint in between. Ranges that overlap can hold far more than all points. */
export function forEachRunOfRanges(
  { from, to }: Ranges,
  budget: Budget,
  visit: (run: Ranges, first: number) => void
): void {
  for (let first = 0; first < from.length; first += RANGES_PER_CHECKPOINT) {
    const end = first + RANGES_PER_CHECKPOINT;
    if (first > 0) {
      budget.checkpoint();
    }
    visit({ from: from.subarray(first, end), to: to.subarray(first, end) }, first);
  }
}

/** The series' summary, if it belongs to these values and pays for a range of this length. */
function summaryFor({ values, summary }: Series, length: number): BlockSummary | undefined {
  return length >= MIN_SUMMARISED_POINTS && summary?.values.buffer === values.buffer ? summary : undefined;
}

/** Where the series' view begins in the summarised array. */
function offsetIn(summary: BlockSummary, { values }: Series): number {
  return (values.byteOffset - summary.values.byteOffset) / Float64Array.BYTES_PER_ELEMENT;
}

/** The mean length of consecutive ranges. That understates ranges that overlap, for which the middle one stands. */
function typicalLength({ from, to }: Ranges): number {
  const count = from.length;
  const middle = count >>> 1;
  return count === 0 ? 0 : Math.max((to[count - 1] - from[0]) / count, to[middle] - from[middle]);
}

function exactPeak(exact: BigInt64Array, from: number, to: number, direction: Direction): number {
  let best = from < to ? from : -1;
  for (let i = from + 1; i < to; i++) {
    if (direction === 1 ? exact[i] > exact[best] : exact[i] < exact[best]) {
      best = i;
    }
  }
  return best;
}
