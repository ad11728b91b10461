// Loops over the lines and steps that join a series' points.
import { doubleAt, intAt, setByte, setDouble, setInt } from './support/elements';

const LINEAR = 0;
const STEP = 1;

/**
 * Adds to each window what the `count` pairs of neighbouring points contribute to it: to `totals` their area or their
 * increase, and to `covered` their length. Only the time from `clipStart` to `clipEnd` counts.
 */
export function weighPairs(
  count: i32,
  times: usize,
  values: usize,
  windows: i32,
  starts: usize,
  ends: usize,
  totals: usize,
  covered: usize,
  method: i32,
  gap: f64,
  clipStart: f64,
  clipEnd: f64
): void {
  for (let window = 0; window < windows; window++) {
    const start = max(doubleAt(starts, window), clipStart);
    const end = min(doubleAt(ends, window), clipEnd);
    let total = doubleAt(totals, window);
    let length = doubleAt(covered, window);
    for (let i = firstPairReaching(count, times, start); i < count && start < end; i++) {
      const time = doubleAt(times, i);
      if (time >= end) {
        break;
      }
      const next = doubleAt(times, i + 1);
      const value = doubleAt(values, i);
      const nextValue = doubleAt(values, i + 1);
      const from = time > start ? time : start;
      const to = next < end ? next : end;
      if (method === STEP) {
        const expiry = time + gap;
        const held = (expiry < to ? expiry : to) - from;
        if (held > 0 && !isNaN(value)) {
          total += value * held;
          length += held;
        }
      } else if (next - time > gap) {
        continue;
      } else if (method === LINEAR) {
        const atFrom = from === time ? value : valueOnLine(time, value, next, nextValue, from);
        const atTo = to === next ? nextValue : valueOnLine(time, value, next, nextValue, to);
        total += ((atFrom + atTo) * (to - from)) / 2;
        length += to - from;
      } else {
        length += to - from;
        if (next < end) {
          total += nextValue >= value ? nextValue - value : max(0, nextValue);
          // The millisecond of the pair's second point is covered too.
          length += 1;
        }
      }
    }
    setDouble(totals, window, total);
    setDouble(covered, window, length);
  }
}

/** The first pair whose second point is not before `time`. */
function firstPairReaching(count: i32, times: usize, time: f64): i32 {
  let low = 0;
  let high = count;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (doubleAt(times, middle + 1) < time) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

function valueOnLine(time: f64, value: f64, next: f64, nextValue: f64, at: f64): f64 {
  return value + ((nextValue - value) * (at - time)) / (next - time);
}

/** Each index less one, but not below 0. */
export function precedingIndexes(count: i32, indexes: usize, out: usize): void {
  for (let i = 0; i < count; i++) {
    setInt(out, i, max(0, intAt(indexes, i) - 1));
  }
}

/** A row is valid if its second point lies at the row's own time, or at most `gap` after its first point. */
export function interpolateRows(
  count: i32,
  rows: usize,
  firstTimes: usize,
  firstValues: usize,
  secondTimes: usize,
  secondValues: usize,
  out: usize,
  validity: usize,
  gap: f64
): void {
  for (let i = 0; i < count; i++) {
    const row = doubleAt(rows, i);
    const time = doubleAt(firstTimes, i);
    const next = doubleAt(secondTimes, i);
    const nextValue = doubleAt(secondValues, i);
    setDouble(out, i, next === row ? nextValue : valueOnLine(time, doubleAt(firstValues, i), next, nextValue, row));
    setByte(validity, i, i32(next === row || next - time <= gap));
  }
}

/**
 * Takes the finite points into a least-squares fit, by Welford's method. State: their count, the first one's time, the
 * mean time since then, the mean value, and the centred sums of time by time and of time by value.
 */
export function fitLine(count: i32, times: usize, values: usize, state: usize): void {
  let points = doubleAt(state, 0);
  let origin = doubleAt(state, 1);
  let meanTime = doubleAt(state, 2);
  let meanValue = doubleAt(state, 3);
  let timeSquares = doubleAt(state, 4);
  let products = doubleAt(state, 5);
  for (let i = 0; i < count; i++) {
    const value = doubleAt(values, i);
    if (!isFinite(value)) {
      continue;
    }
    if (points === 0) {
      origin = doubleAt(times, i);
    }
    points += 1;
    const time = doubleAt(times, i) - origin;
    const distance = time - meanTime;
    meanTime += distance / points;
    meanValue += (value - meanValue) / points;
    timeSquares += distance * (time - meanTime);
    products += distance * (value - meanValue);
  }
  setDouble(state, 0, points);
  setDouble(state, 1, origin);
  setDouble(state, 2, meanTime);
  setDouble(state, 3, meanValue);
  setDouble(state, 4, timeSquares);
  setDouble(state, 5, products);
}
