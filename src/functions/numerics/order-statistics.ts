import { indexAtOrAfter } from '../../series/series.ts';

// The functions in this file need values without NaN.

/** Scales a median absolute deviation to the standard deviation of normally distributed values. */
const NORMAL_SCALE = 1.4826;

/** The value that sorting would put at `rank`. It is moved there, with nothing greater before it or smaller after it. */
export function selectInPlace(values: Float64Array, rank: number, length = values.length): number {
  let low = 0;
  let high = length - 1;
  for (let rounds = 0; low < high; rounds++) {
    if (rounds === 64) {
      // The pivots have been poor. Sorting the rest avoids quadratic time.
      values.subarray(low, high + 1).sort();
      break;
    }
    const a = values[low];
    const b = values[high];
    const pivot = Math.max(Math.min(a, b), Math.min(Math.max(a, b), values[(low + high) >>> 1]));
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) {
        i++;
      }
      while (values[j] > pivot) {
        j--;
      }
      if (i <= j) {
        const swapped = values[i];
        values[i++] = values[j];
        values[j--] = swapped;
      }
    }
    if (rank <= j) {
      high = j;
    } else if (rank >= i) {
      low = i;
    } else {
      break;
    }
  }
  return values[rank];
}

/** The value at the sorted position (n - 1) * share, interpolated between its neighbours. NaN for no values. */
export function quantileInPlace(values: Float64Array, share: number): number {
  if (values.length === 0) {
    return NaN;
  }
  const position = (values.length - 1) * share;
  const rank = Math.floor(position);
  const below = selectInPlace(values, rank);
  if (rank === position) {
    return below;
  }
  let above = Infinity;
  for (let i = rank + 1, { length } = values; i < length; i++) {
    above = values[i] < above ? values[i] : above;
  }
  return below === above ? below : below * (rank + 1 - position) + above * (position - rank);
}

export function medianOf(values: Float64Array): number {
  return quantileInPlace(values.slice(), 0.5);
}

/** The median, the median distance from it, and the standard deviation which that distance suggests. */
export function robustSpread(values: Float64Array): { median: number; deviation: number; sigma: number } {
  const scratch = values.slice();
  const median = quantileInPlace(scratch, 0.5);
  for (let i = 0, { length } = scratch; i < length; i++) {
    scratch[i] = Math.abs(scratch[i] - median);
  }
  const deviation = quantileInPlace(scratch, 0.5);
  return { median, deviation, sigma: NORMAL_SCALE * deviation };
}

/** The value that occurs most often. NaN for no values. */
export function commonest(values: Float64Array, onTies: 'smallest' | 'first'): number {
  if (values.length === 0) {
    return NaN;
  }
  const sorted = values.slice().sort();
  let smallest = sorted[0];
  let most = 1;
  for (let i = 1, { length } = sorted; i < length; i++) {
    if (sorted[i] === sorted[i - most]) {
      smallest = sorted[i];
      most++;
    }
  }
  const isCommonest = (value: number): boolean => sorted[indexAtOrAfter(sorted, value) + most - 1] === value;
  return onTies === 'smallest' ? smallest : (values.find(isCommonest) ?? smallest);
}
