// Sums, peaks and moments of many ranges of an array at once. These read every value; series/ranges.ts skips blocks.
import { BATCH_ROWS, inBatches, type NumberArray, stage } from './batches.ts';
import { indexProgression } from './elementwise.ts';
import { kernels } from './instance.ts';
import { allocate, withScratch } from './scratch.ts';
import { indexAtOrAfter } from './search.ts';

/** Range `r` holds the indexes from `from[r]` up to, and without, `to[r]`. Ranges may overlap, but neither bound falls. */
export interface Ranges {
  readonly from: Int32Array;
  readonly to: Int32Array;
}

/** 1 seeks the highest value, and -1 the lowest. */
export type Direction = 1 | -1;

/** The earliest best point of each range. A range with nothing but NaN has the value NaN and the index -1. */
export interface Peaks {
  readonly values: Float64Array;
  readonly indexes: Int32Array;
}

/** For each range: the number of values, their mean, and the sum of their squared distances from it. */
export interface Moments {
  readonly counts: Float64Array;
  readonly means: Float64Array;
  readonly squares: Float64Array;
}

type FoldKernel = (values: number, start: number, end: number, count: number, ...addresses: number[]) => void;

/** `count` consecutive ranges of equal size. */
export function evenRanges(count: number, first: number, size: number): Ranges {
  const edges = indexProgression(count + 1, first, size);
  return { from: edges.subarray(0, count), to: edges.subarray(1) };
}

/** Adds the length of each range to its count. */
export function foldCounts({ from, to }: Ranges, counts: Float64Array): void {
  inBatches(from.length, { reads: [from, to, counts], writes: [counts] }, kernels().foldCounts);
}

/** Adds the values of each range to its sum. */
export function foldSums(values: Float64Array, ranges: Ranges, sums: Float64Array): void {
  fold(values, ranges, [sums], kernels().foldSums);
}

/** Merges the values of each range into its moments. */
export function foldMoments(values: Float64Array, ranges: Ranges, { counts, means, squares }: Moments): void {
  fold(values, ranges, [counts, means, squares], kernels().foldMoments);
}

export function scanPeaks(values: Float64Array, ranges: Ranges, direction: Direction): Peaks {
  const count = ranges.from.length;
  const peaks = { values: new Float64Array(count).fill(NaN), indexes: indexProgression(count, -1, 0) };
  fold(values, ranges, [peaks.values, peaks.indexes], (batch, start, end, rows, from, to, best, indexes) =>
    kernels().foldPeaks(batch, start, end, rows, from, to, best, indexes, direction)
  );
  return peaks;
}

/** Passes the values to a kernel batch by batch, each with the ranges that reach into it and their states. */
function fold(values: Float64Array, { from, to }: Ranges, states: readonly NumberArray[], kernel: FoldKernel): void {
  const count = from.length;
  for (let first = 0, start = 0; first < count;) {
    start = Math.max(start, from[first]);
    const end = Math.min(start + BATCH_ROWS, to[count - 1]);
    const last = indexAtOrAfter(from, end, first);
    const own = states.map((state) => state.subarray(first, last));
    withScratch(() => {
      const batch = stage(values, start, end);
      const arrays = { reads: [from.subarray(first, last), to.subarray(first, last), ...own], writes: own };
      inBatches(last - first, arrays, (rows, ...addresses) => kernel(batch, start, end, rows, ...addresses));
    });
    first = indexAtOrAfter(to, end + 1, first);
    start = end;
  }
}

/** The sum of one range. */
export function scanSum(values: Float64Array, from: number, to: number): number {
  let sum = 0;
  for (let start = from; start < to; start += BATCH_ROWS) {
    const end = Math.min(to, start + BATCH_ROWS);
    sum = withScratch(() => kernels().sumValues(end - start, stage(values, start, end), sum));
  }
  return sum;
}

/** The index of the peak of one range, or -1. */
export function scanPeak(values: Float64Array, from: number, to: number, direction: Direction): number {
  let best = -1;
  for (let start = from; start < to; start += BATCH_ROWS) {
    const end = Math.min(to, start + BATCH_ROWS);
    const found = withScratch(() => kernels().findPeak(end - start, stage(values, start, end), direction));
    best = betterPeak(values, best, found < 0 ? -1 : start + found, direction);
  }
  return best;
}

/** Of two indexes, either of which may be -1, the one with the better value. A tie goes to `earlier`. */
export function betterPeak(values: Float64Array, earlier: number, later: number, direction: Direction): number {
  return later >= 0 && (earlier < 0 || direction * values[later] > direction * values[earlier]) ? later : earlier;
}

/** The first or the last index of each range, or -1 if it is empty. */
export function endsOfRanges({ from, to }: Ranges, end: 'first' | 'last'): Int32Array {
  const indexes = new Int32Array(from.length);
  inBatches(from.length, { reads: [from, to], writes: [indexes] }, (rows, starts, ends, out) =>
    kernels().findEnds(rows, starts, ends, out, Number(end === 'last'))
  );
  return indexes;
}

/** `preferred`, with the entry of `fallback` wherever it has -1. */
export function coalesceIndexes(preferred: Int32Array, fallback: Int32Array): Int32Array {
  const indexes = new Int32Array(preferred.length);
  inBatches(indexes.length, { reads: [preferred, fallback], writes: [indexes] }, kernels().coalesceIndexes);
  return indexes;
}

/** For each range in turn: its first index, its inner indexes other than -1, and its last, in order and once each. */
export function listCorners({ from, to }: Ranges, a: Int32Array, b: Int32Array, c = b): Int32Array {
  const maxPerRange = 5;
  const corners = new Int32Array(maxPerRange * from.length);
  let length = 0;
  withScratch(() => {
    const out = allocate(Int32Array, maxPerRange * Math.min(from.length, BATCH_ROWS));
    inBatches(from.length, { reads: [from, to, a, b, c] }, (rows, starts, ends, first, second, third) => {
      const count = kernels().listCorners(rows, starts, ends, first, second, third, out.byteOffset);
      corners.set(out.subarray(0, count), length);
      length += count;
    });
  });
  return corners.subarray(0, length);
}

/**
 * Compares the scores with the best so far, and keeps the better ones. An index of -1 offers no score, and NaN is better
 * only than none. Returns the mask of the entries that were replaced.
 */
export function keepBetterScores(
  indexes: Int32Array,
  scores: Float64Array,
  direction: Direction,
  best: { readonly scores: Float64Array; readonly found: Uint8Array }
): Uint8Array {
  const replaced = new Uint8Array(indexes.length);
  const arrays = { reads: [indexes, scores, best.scores, best.found], writes: [best.scores, best.found, replaced] };
  inBatches(indexes.length, arrays, (rows, points, offered, kept, found, _kept, _found, out) =>
    kernels().keepBetterScores(rows, points, offered, kept, found, out, direction)
  );
  return replaced;
}
