// Searching and merging ascending times, and fetching values by index. An index of -1 stands for no point.
import { doubleAt, intAt, setDouble, setInt } from './support/elements';

/** For each ascending target, writes `first` plus the number of times that are before it. */
export function searchTimes(count: i32, targets: usize, out: usize, times: usize, timeCount: i32, first: i32): void {
  let next = 0;
  for (let i = 0; i < count; i++) {
    const target = doubleAt(targets, i);
    while (next < timeCount && doubleAt(times, next) < target) {
      next++;
    }
    setInt(out, i, first + next);
  }
}

/** For each ascending target, writes `first` plus its index among the times, or -1. */
export function matchTimes(count: i32, targets: usize, out: usize, times: usize, timeCount: i32, first: i32): void {
  let next = 0;
  for (let i = 0; i < count; i++) {
    const target = doubleAt(targets, i);
    while (next < timeCount && doubleAt(times, next) < target) {
      next++;
    }
    setInt(out, i, next < timeCount && doubleAt(times, next) === target ? first + next : -1);
  }
}

/** Writes each time of `a` or `b` once, in order, and returns their number. */
export function mergeTimes(a: usize, aCount: i32, b: usize, bCount: i32, out: usize): i32 {
  let length = 0;
  let i = 0;
  let j = 0;
  while (i < aCount && j < bCount) {
    const left = doubleAt(a, i);
    const right = doubleAt(b, j);
    setDouble(out, length++, left < right ? left : right);
    i += i32(left <= right);
    j += i32(right <= left);
  }
  while (i < aCount) {
    setDouble(out, length++, doubleAt(a, i++));
  }
  while (j < bCount) {
    setDouble(out, length++, doubleAt(b, j++));
  }
  return length;
}

/** Writes the lowest index other than -1 and the highest index to `bounds`. Both are -1 if there is no other index. */
export function boundIndexes(count: i32, indexes: usize, bounds: usize): void {
  // As an unsigned number, -1 is higher than any index.
  let lowest = u32.MAX_VALUE;
  let highest = -1;
  let i = 0;
  if (ASC_FEATURE_SIMD) {
    let lows = i32x4.splat(-1);
    let highs = lows;
    for (; i + 4 <= count; i += 4) {
      const four = v128.load(indexes + ((i as usize) << 2));
      lows = i32x4.min_u(lows, four);
      highs = i32x4.max_s(highs, four);
    }
    lows = i32x4.min_u(lows, i32x4.shuffle(lows, lows, 2, 3, 0, 1));
    highs = i32x4.max_s(highs, i32x4.shuffle(highs, highs, 2, 3, 0, 1));
    lowest = min(u32(i32x4.extract_lane(lows, 0)), u32(i32x4.extract_lane(lows, 1)));
    highest = max(i32x4.extract_lane(highs, 0), i32x4.extract_lane(highs, 1));
  }
  for (; i < count; i++) {
    lowest = min(lowest, u32(intAt(indexes, i)));
    highest = max(highest, intAt(indexes, i));
  }
  setInt(bounds, 0, i32(lowest));
  setInt(bounds, 1, highest);
}

/** `values` holds the source from index `first` on. An index of -1 gives NaN. */
export function gatherValues(count: i32, indexes: usize, out: usize, values: usize, first: i32): void {
  for (let i = 0; i < count; i++) {
    const index = intAt(indexes, i);
    setDouble(out, i, index < 0 ? NaN : doubleAt(values, index - first));
  }
}
