// Sums, peaks and moments of ranges of values. Range `r` holds the indexes from `from[r]` up to, and without, `to[r]`.
// A `fold` kernel sees only the values from index `start` up to `end`, and adds what it finds to each range's state.
import { doubleAt, intAt, pairAt, setDouble, setInt } from './support/elements';

/** A sum of up to this many values is taken in order, and so rounds as IoTDB's does. */
const MAX_ORDERED_SUM = 64;

/** Adds the values to `sum`. */
export function sumValues(count: i32, values: usize, sum: f64): f64 {
  let i = 0;
  if (count > MAX_ORDERED_SUM) {
    // In fours, fewer additions wait for the one before.
    for (; i + 4 <= count; i += 4) {
      sum += doubleAt(values, i) + doubleAt(values, i + 1) + (doubleAt(values, i + 2) + doubleAt(values, i + 3));
    }
  }
  for (; i < count; i++) {
    sum += doubleAt(values, i);
  }
  return sum;
}

/** The earliest index of the highest value, or of the lowest if `direction` is -1. It is -1 if all values are NaN. */
export function findPeak(count: i32, values: usize, direction: f64): i32 {
  const peak = direction * highestScore(count, values, direction);
  let i = 0;
  if (ASC_FEATURE_SIMD) {
    const peaks = f64x2.splat(peak);
    for (; i + 4 <= count; i += 4) {
      if (v128.any_true(v128.or(f64x2.eq(pairAt(values, i), peaks), f64x2.eq(pairAt(values, i + 2), peaks)))) {
        break;
      }
    }
  }
  for (; i < count; i++) {
    if (doubleAt(values, i) === peak) {
      return i;
    }
  }
  return -1;
}

/** The highest product of a value and `direction`, leaving out NaN. */
function highestScore(count: i32, values: usize, direction: f64): f64 {
  let highest: f64 = -Infinity;
  let i = 0;
  if (ASC_FEATURE_SIMD) {
    const directions = f64x2.splat(direction);
    let first = f64x2.splat(highest);
    let second = first;
    for (; i + 4 <= count; i += 4) {
      first = f64x2.pmax(first, f64x2.mul(directions, pairAt(values, i)));
      second = f64x2.pmax(second, f64x2.mul(directions, pairAt(values, i + 2)));
    }
    const both = f64x2.pmax(first, second);
    highest = max(f64x2.extract_lane(both, 0), f64x2.extract_lane(both, 1));
  }
  for (; i < count; i++) {
    const score = direction * doubleAt(values, i);
    if (score > highest) {
      highest = score;
    }
  }
  return highest;
}

export function foldCounts(count: i32, from: usize, to: usize, counts: usize): void {
  for (let r = 0; r < count; r++) {
    setDouble(counts, r, doubleAt(counts, r) + f64(intAt(to, r) - intAt(from, r)));
  }
}

export function foldSums(values: usize, start: i32, end: i32, count: i32, from: usize, to: usize, sums: usize): void {
  for (let r = 0; r < count; r++) {
    const first = max(start, intAt(from, r));
    const length = min(end, intAt(to, r)) - first;
    setDouble(sums, r, sumValues(length, addressOf(values, first - start), doubleAt(sums, r)));
  }
}

/** A range that has no peak yet has the index -1. Only a strictly better value replaces an earlier one. */
export function foldPeaks(
  values: usize,
  start: i32,
  end: i32,
  count: i32,
  from: usize,
  to: usize,
  peaks: usize,
  indexes: usize,
  direction: f64
): void {
  for (let r = 0; r < count; r++) {
    const first = max(start, intAt(from, r));
    const own = addressOf(values, first - start);
    const found = findPeak(min(end, intAt(to, r)) - first, own, direction);
    if (found >= 0 && (intAt(indexes, r) < 0 || direction * doubleAt(own, found) > direction * doubleAt(peaks, r))) {
      setDouble(peaks, r, doubleAt(own, found));
      setInt(indexes, r, first + found);
    }
  }
}

/**
 * `squares` is the sum of the squared distances from the mean. The new values are measured in two passes and merged by
 * Chan's formula, which stays accurate where values lie far from zero.
 */
export function foldMoments(
  values: usize,
  start: i32,
  end: i32,
  count: i32,
  from: usize,
  to: usize,
  counts: usize,
  means: usize,
  squares: usize
): void {
  for (let r = 0; r < count; r++) {
    const first = max(start, intAt(from, r));
    const length = min(end, intAt(to, r)) - first;
    if (length <= 0) {
      continue;
    }
    const own = addressOf(values, first - start);
    const added = f64(length);
    const roughMean = sumValues(length, own, 0) / added;
    let offsets: f64 = 0;
    let offsetSquares: f64 = 0;
    for (let i = 0; i < length; i++) {
      const offset = doubleAt(own, i) - roughMean;
      offsets += offset;
      offsetSquares += offset * offset;
    }
    const before = doubleAt(counts, r);
    const shift = roughMean + offsets / added - doubleAt(means, r);
    const within = max(0, offsetSquares - (offsets * offsets) / added);
    const between = before === 0 ? 0 : (shift * shift * before * added) / (before + added);
    setDouble(counts, r, before + added);
    setDouble(means, r, doubleAt(means, r) + shift * (added / (before + added)));
    setDouble(squares, r, doubleAt(squares, r) + (within + between));
  }
}

/** Writes each range's first index, or its last if `last` is 1, and -1 for an empty range. */
export function findEnds(count: i32, from: usize, to: usize, out: usize, last: i32): void {
  for (let r = 0; r < count; r++) {
    const first = intAt(from, r);
    const end = intAt(to, r);
    setInt(out, r, first < end ? select(end - 1, first, last) : -1);
  }
}

/** Writes `preferred[i]`, or `fallback[i]` where that is -1. */
export function coalesceIndexes(count: i32, preferred: usize, fallback: usize, out: usize): void {
  for (let i = 0; i < count; i++) {
    const index = intAt(preferred, i);
    setInt(out, i, index < 0 ? intAt(fallback, i) : index);
  }
}

/**
 * Writes each range's first index, its three inner indexes and its last index, in order and once each. An inner index
 * may be -1. Returns how many it wrote, which is at most five for each range.
 */
export function listCorners(count: i32, from: usize, to: usize, a: usize, b: usize, c: usize, out: usize): i32 {
  let length = 0;
  for (let r = 0; r < count; r++) {
    const last = intAt(to, r) - 1;
    let index = intAt(from, r);
    while (index < last) {
      setInt(out, length++, index);
      index = nearestAfter(
        index,
        intAt(a, r),
        nearestAfter(index, intAt(b, r), nearestAfter(index, intAt(c, r), last))
      );
    }
    if (index === last) {
      setInt(out, length++, last);
    }
  }
  return length;
}

function nearestAfter(index: i32, candidate: i32, nearest: i32): i32 {
  return candidate > index && candidate < nearest ? candidate : nearest;
}

function addressOf(values: usize, index: i32): usize {
  return values + ((index as usize) << 3);
}
