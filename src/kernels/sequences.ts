// Kernels in which a point's result depends on the points before it.
import { BATCH_ROWS, inBatches, stage } from './batches.ts';
import { scale } from './elementwise.ts';
import { gather } from './gather.ts';
import { kernels } from './instance.ts';
import { allocate, withScratch } from './scratch.ts';
import { searchSorted } from './search.ts';

const NEXT = Float64Array.BYTES_PER_ELEMENT;

/** Each value but the first, less the one before it. */
export function differences(values: Float64Array): Float64Array {
  const changes = new Float64Array(Math.max(0, values.length - 1));
  inBatches(changes.length, { reads: [values], writes: [changes], lookahead: 1 }, (rows, from, out) =>
    kernels().subtractValues(rows, from + NEXT, from, out)
  );
  return changes;
}

/** Divides, in place, each change between two points by the time between them. */
export function divideByIntervals(changes: Float64Array, times: Float64Array): Float64Array {
  withScratch(() => {
    const intervals = allocate(Float64Array, BATCH_ROWS).byteOffset;
    inBatches(changes.length, { reads: [times, changes], writes: [changes], lookahead: 1 }, (rows, from, out) => {
      kernels().subtractValues(rows, from + NEXT, from, intervals);
      kernels().divideValues(rows, out, intervals, out);
    });
  });
  return changes;
}

/** Replaces, in place, each negative change of a counter with the value that the counter fell to. */
export function correctRestarts(changes: Float64Array, values: Float64Array): Float64Array {
  inBatches(changes.length, { reads: [changes, values.subarray(1)], writes: [changes] }, kernels().correctRestarts);
  return changes;
}

/** The sum of all values up to each one. */
export function runningSums(values: Float64Array): Float64Array {
  const sums = new Float64Array(values.length);
  withState([0, 0], (state) =>
    inBatches(sums.length, { reads: [values], writes: [sums] }, (rows, from, out) =>
      kernels().accumulateSums(rows, from, out, state)
    )
  );
  return sums;
}

/** Starts at the first value. Each later one has the weight `alpha`, or one that follows from `halflife` if that is set. */
export function exponentialAverages(
  times: Float64Array,
  values: Float64Array,
  { alpha, halflife = 0 }: { alpha: number; halflife?: number }
): Float64Array {
  const averages = new Float64Array(values.length);
  withState([values[0], times[0]], (state) =>
    inBatches(averages.length, { reads: [times, values], writes: [averages] }, (rows, when, from, out) =>
      kernels().smoothExponentially(rows, when, from, out, state, alpha, halflife)
    )
  );
  return averages;
}

/**
 * For each value, the mean of it and the earlier ones whose keys are less than `width` before its own. Keys are
 * ascending whole numbers.
 *
 * The keys are cut into spans of `width`, so a window is the end of one span and the beginning of the next. Nothing is
 * ever subtracted from a sum, so a huge value leaves no trace once it is out of the window.
 */
export function movingAverages(keys: Float64Array, values: Float64Array, width: number): Float64Array {
  const count = values.length;
  const buffer = scale(keys, { offset: 1 - width });
  const firstIndexes = searchSorted(keys, buffer);
  withState([0, Infinity], (state) =>
    inBatches(count, { reads: [keys, values], writes: [buffer], lastFirst: true }, (rows, key, from, out) =>
      kernels().sumToSpanEnds(rows, key, from, out, state, width)
    )
  );
  const means = gather(buffer, firstIndexes);
  withState([0, -Infinity, 0, 0], (state) =>
    inBatches(count, { reads: [keys, values, firstIndexes, means], writes: [means] }, (rows, key, from, first, out) =>
      kernels().averageWindows(rows, key, from, first, out, out, state, width)
    )
  );
  return means;
}

/** Marks where runs begin: at the first value, and at each that is further than `tolerance` from the first of its run. */
export function markDepartures(values: Float64Array, tolerance: number): Uint8Array {
  const mask = new Uint8Array(values.length);
  withState([NaN], (state) =>
    inBatches(mask.length, { reads: [values], writes: [mask] }, (rows, from, out) =>
      kernels().markDepartures(rows, from, out, state, tolerance)
    )
  );
  return mask;
}

/** Gives a kernel the address of the doubles that it carries from one batch to the next. */
function withState(initial: readonly number[], work: (address: number) => void): void {
  withScratch(() => work(stage(Float64Array.from(initial))));
}
