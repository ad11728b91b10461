import { indexProgression } from '../kernels/elementwise.ts';
import { countMask, maskWithin } from '../kernels/masks.ts';
import { differences } from '../kernels/sequences.ts';

export function isAscending(times: Float64Array): boolean {
  const steps = differences(times);
  return countMask(maskWithin(steps, 1, Infinity)) === steps.length;
}

/** The indexes of the times in ascending order. Equal times keep their order, and sorted runs cost one pass. */
export function timeOrder(times: Float64Array): Int32Array {
  const { length } = times;
  let order = new Int32Array(length);
  let bounds = [0];
  for (let start = 0; start < length; start = bounds[bounds.length - 1]) {
    let end = start + 1;
    const falls = end < length && times[end] < times[start];
    while (end < length && times[end] < times[end - 1] === falls) {
      end++;
    }
    for (let i = start; i < end; i++) {
      order[i] = falls ? start + end - 1 - i : i;
    }
    bounds.push(end);
  }
  let spare = new Int32Array(bounds.length > 2 ? length : 0);
  while (bounds.length > 2) {
    const merged = [0];
    for (let run = 0; run + 1 < bounds.length; run += 2) {
      const middle = bounds[run + 1];
      const end = bounds[run + 2] ?? middle;
      for (let to = bounds[run], left = to, right = middle; to < end; to++) {
        const takesLeft = right === end || (left < middle && times[order[left]] <= times[order[right]]);
        spare[to] = order[takesLeft ? left++ : right++];
      }
      merged.push(end);
    }
    [order, spare] = [spare, order];
    bounds = merged;
  }
  return order;
}

/** Of the indexes in time order, the last for each time. `onRepeat` is told of each that displaces an earlier one. */
export function lastAtEachTime(times: Float64Array, onRepeat?: (index: number) => void): Int32Array {
  const steps = differences(times);
  if (countMask(maskWithin(steps, -Infinity, -1)) === steps.length) {
    return indexProgression(times.length, times.length - 1, -1);
  }
  const order = timeOrder(times);
  let kept = 0;
  for (let i = 0, { length } = order; i < length; i++) {
    if (kept > 0 && times[order[i]] === times[order[kept - 1]]) {
      kept--;
      onRepeat?.(order[i]);
    }
    order[kept++] = order[i];
  }
  return order.subarray(0, kept);
}
