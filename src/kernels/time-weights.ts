// Kernels over the lines and steps that join a series' points.
import { BATCH_ROWS, inBatches, stage } from './batches.ts';
import { scale } from './elementwise.ts';
import { gather } from './gather.ts';
import { kernels } from './instance.ts';
import { allocate, withScratch } from './scratch.ts';
import { indexAtOrAfter, searchSorted } from './search.ts';

/** In the order of the kernel's codes. */
const METHODS = ['linear', 'step', 'increase'] as const;
/** Windows may all overlap, so this bounds the work of one call. */
const WINDOWS_PER_CALL = 1024;

interface Points {
  readonly times: Float64Array;
  readonly values: Float64Array;
}

export interface Weighting {
  /** The area under lines, the area under held values, or the sum of a counter's rises. */
  readonly method: (typeof METHODS)[number];
  /** The longest that a point counts for, in milliseconds. */
  readonly gap: number;
}

/** Windows whose starts ascend, with what has been added to each so far. */
export interface WeightedWindows {
  readonly starts: Float64Array;
  readonly ends: Float64Array;
  readonly totals: Float64Array;
  /** How many milliseconds of each window the data covers. */
  readonly covered: Float64Array;
  /** Time outside this counts for no window. */
  readonly clip: { readonly start: number; readonly end: number };
}

/** Adds each pair of neighbouring points to the windows that it overlaps. A step whose value is NaN covers nothing. */
export function weighPairs(
  { times, values }: Points,
  { method, gap }: Weighting,
  { starts, ends, totals, covered, clip }: WeightedWindows,
  checkpoint: () => void
): void {
  const code = METHODS.indexOf(method);
  let firstOpen = 0;
  for (let from = 0, pairs = times.length - 1; from < pairs; from += BATCH_ROWS) {
    const to = Math.min(pairs, from + BATCH_ROWS);
    while (ends[firstOpen] <= times[from]) {
      firstOpen++;
    }
    const firstLater = indexAtOrAfter(starts, times[to] + 1, firstOpen);
    for (let first = firstOpen; first < firstLater; first += WINDOWS_PER_CALL) {
      const end = Math.min(firstLater, first + WINDOWS_PER_CALL);
      const sums = [totals.subarray(first, end), covered.subarray(first, end)];
      const arrays = { reads: [starts.subarray(first, end), ends.subarray(first, end), ...sums], writes: sums };
      checkpoint();
      withScratch(() => {
        const points = [stage(times, from, to + 1), stage(values, from, to + 1)] as const;
        inBatches(end - first, arrays, (count, lows, highs, areas, lengths) =>
          kernels().weighPairs(
            to - from,
            ...points,
            count,
            lows,
            highs,
            areas,
            lengths,
            code,
            gap,
            clip.start,
            clip.end
          )
        );
      });
    }
  }
}

/** For each row, the index of the latest time at or before it. No row may lie before the first time. */
export function latestIndexes(times: Float64Array, rows: Float64Array): Int32Array {
  return precedingIndexes(searchSorted(times, scale(rows, { offset: 1 })));
}

/** The values on the lines between points, at rows that lie from the first point to the last. */
export function interpolateRows(
  { times, values }: Points,
  rows: Float64Array,
  gap: number
): { values: Float64Array; validity: Uint8Array } {
  const second = searchSorted(times, rows);
  const first = precedingIndexes(second);
  const reads = [rows, gather(times, first), gather(values, first), gather(times, second), gather(values, second)];
  const result = { values: new Float64Array(rows.length), validity: new Uint8Array(rows.length) };
  inBatches(rows.length, { reads, writes: [result.values, result.validity] }, (count, at, t0, v0, t1, v1, out, mask) =>
    kernels().interpolateRows(count, at, t0, v0, t1, v1, out, mask, gap)
  );
  return result;
}

function precedingIndexes(indexes: Int32Array): Int32Array {
  const preceding = new Int32Array(indexes.length);
  inBatches(indexes.length, { reads: [indexes], writes: [preceding] }, kernels().precedingIndexes);
  return preceding;
}

/** A least-squares line through finite points. */
export class LineFit {
  /** Laid out as the kernel `fitLine` says. */
  private readonly state = new Float64Array(6);

  add({ times, values }: Points, from: number, to: number): void {
    for (let start = from; start < to; start += BATCH_ROWS) {
      const end = Math.min(to, start + BATCH_ROWS);
      withScratch(() => {
        const state = allocate(Float64Array, this.state.length);
        state.set(this.state);
        kernels().fitLine(end - start, stage(times, start, end), stage(values, start, end), state.byteOffset);
        this.state.set(state);
      });
    }
  }

  /** The change of value in a millisecond, or null unless there are points at two times. The fit is then empty again. */
  finish(): number | null {
    const timeSquares = this.state[4];
    const products = this.state[5];
    this.state.fill(0);
    return timeSquares > 0 ? products / timeSquares : null;
  }
}
