// Searching and merging arrays of ascending times.
import { BATCH_ROWS, inBatches, stage } from './batches.ts';
import { kernels } from './instance.ts';
import { allocate, withScratch } from './scratch.ts';

/** With more times than this for each target, a binary search for each costs less than copying the times to a kernel. */
const MAX_TIMES_PER_TARGET = 512;

/** The index of the first time that is not before `time`, or `to` if there is none. */
export function indexAtOrAfter(times: Float64Array | Int32Array, time: number, from = 0, to = times.length): number {
  let low = from;
  let high = to;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (times[middle] < time) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

/** `indexAtOrAfter` for each of the ascending targets. */
export function searchSorted(times: Float64Array, targets: Float64Array): Int32Array {
  return search('searchTimes', times, targets, new Int32Array(targets.length));
}

/** For each of the ascending `rows`, the index of that time in `times`, or -1. */
export function locateTimes(
  rows: Float64Array,
  times: Float64Array,
  out: Int32Array = new Int32Array(rows.length)
): Int32Array {
  return search('matchTimes', times, rows, out);
}

function search(
  kernel: 'searchTimes' | 'matchTimes',
  times: Float64Array,
  targets: Float64Array,
  out: Int32Array
): Int32Array {
  const count = targets.length;
  let from = indexAtOrAfter(times, targets[0]);
  // No target lies beyond the time before this index.
  const end = Math.min(times.length, indexAtOrAfter(times, targets[count - 1], from) + 1);
  if (count <= 2 || end - from > MAX_TIMES_PER_TARGET * count) {
    for (let i = 0; i < count; i++) {
      from = indexAtOrAfter(times, targets[i], from, end);
      out[i] = kernel === 'searchTimes' || times[from] === targets[i] ? from : -1;
    }
    return out;
  }
  for (let next = 0; next < count;) {
    from = indexAtOrAfter(times, targets[next], from, end);
    const to = Math.min(end, from + 4 * BATCH_ROWS);
    const covered = to === end ? count : indexAtOrAfter(targets, times[to], next);
    withScratch(() => {
      const address = stage(times, from, to);
      const arrays = { reads: [targets.subarray(next, covered)], writes: [out.subarray(next, covered)] };
      inBatches(covered - next, arrays, (rows, wanted, found) =>
        kernels()[kernel](rows, wanted, found, address, to - from, from)
      );
    });
    next = covered;
  }
  return out;
}

/** Every time that occurs in either array. */
export function mergeTimes(a: Float64Array, b: Float64Array): Float64Array {
  const merged = new Float64Array(a.length + b.length);
  let length = 0;
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    // Both batches end before the same time, so that no later batch holds an earlier one.
    const limit = Math.min(a[i + BATCH_ROWS] ?? Infinity, b[j + BATCH_ROWS] ?? Infinity);
    const aEnd = indexAtOrAfter(a, limit, i);
    const bEnd = indexAtOrAfter(b, limit, j);
    withScratch(() => {
      const out = allocate(Float64Array, aEnd - i + bEnd - j);
      const count = kernels().mergeTimes(stage(a, i, aEnd), aEnd - i, stage(b, j, bEnd), bEnd - j, out.byteOffset);
      merged.set(out.subarray(0, count), length);
      length += count;
    });
    i = aEnd;
    j = bEnd;
  }
  return merged.subarray(0, length);
}
