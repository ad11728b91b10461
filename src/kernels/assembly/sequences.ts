// Loops in which a point's result depends on the points before it. `state` holds a few doubles, which carry over from
// one batch to the next.
import { doubleAt, intAt, setByte, setDouble } from './support/elements';

/** Where a counter's change is negative, replaces it with the new value, as the counter has restarted from zero. */
export function correctRestarts(count: i32, changes: usize, values: usize, out: usize): void {
  for (let i = 0; i < count; i++) {
    const change = doubleAt(changes, i);
    setDouble(out, i, change >= 0 ? change : max(0, doubleAt(values, i)));
  }
}

/** State: the sum, and what its additions have rounded away, which is added back so that the error does not grow. */
export function accumulateSums(count: i32, values: usize, out: usize, state: usize): void {
  let sum = doubleAt(state, 0);
  let lost = doubleAt(state, 1);
  for (let i = 0; i < count; i++) {
    const value = doubleAt(values, i);
    const next = sum + value;
    lost += abs(sum) >= abs(value) ? sum - next + value : value - next + sum;
    sum = next;
    setDouble(out, i, isFinite(sum) ? sum + lost : sum);
  }
  setDouble(state, 0, sum);
  setDouble(state, 1, lost);
}

/** Each value has the weight `alpha`, unless `halflife` is above 0. State: the last average, and its time. */
export function smoothExponentially(
  count: i32,
  times: usize,
  values: usize,
  out: usize,
  state: usize,
  alpha: f64,
  halflife: f64
): void {
  let average = doubleAt(state, 0);
  let time = doubleAt(state, 1);
  let weight = alpha;
  let weighedInterval: f64 = NaN;
  for (let i = 0; i < count; i++) {
    const interval = doubleAt(times, i) - time;
    if (halflife > 0 && interval !== weighedInterval) {
      weighedInterval = interval;
      weight = -Math.expm1((-Math.LN2 * interval) / halflife);
    }
    time = doubleAt(times, i);
    average += weight * (doubleAt(values, i) - average);
    setDouble(out, i, average);
  }
  setDouble(state, 0, average);
  setDouble(state, 1, time);
}

/**
 * Cuts the ascending keys into spans of `width`, and writes the sum from each value to the end of its span. Batches
 * must come last first. State: the sum, and the start of its span.
 */
export function sumToSpanEnds(count: i32, keys: usize, values: usize, out: usize, state: usize, width: f64): void {
  let sum = doubleAt(state, 0);
  let spanStart = doubleAt(state, 1);
  for (let i = count - 1; i >= 0; i--) {
    if (doubleAt(keys, i) < spanStart) {
      spanStart = floor(doubleAt(keys, i) / width) * width;
      sum = 0;
    }
    sum += doubleAt(values, i);
    setDouble(out, i, sum);
  }
  setDouble(state, 0, sum);
  setDouble(state, 1, spanStart);
}

/**
 * Writes the mean of the window that begins at index `from[i]` and ends at each value. `older[i]` is the sum from the
 * window's first value to the end of that value's span. State: the sum of the current span so far, the span's end, the
 * span's first index, and the index of the batch's first value.
 */
export function averageWindows(
  count: i32,
  keys: usize,
  values: usize,
  from: usize,
  older: usize,
  out: usize,
  state: usize,
  width: f64
): void {
  let sum = doubleAt(state, 0);
  let spanEnd = doubleAt(state, 1);
  let spanFirst = doubleAt(state, 2);
  let index = doubleAt(state, 3);
  for (let i = 0; i < count; i++) {
    if (doubleAt(keys, i) >= spanEnd) {
      spanEnd = (floor(doubleAt(keys, i) / width) + 1) * width;
      spanFirst = index;
      sum = 0;
    }
    sum += doubleAt(values, i);
    index++;
    const first = f64(intAt(from, i));
    setDouble(out, i, (first < spanFirst ? doubleAt(older, i) + sum : sum) / (index - first));
  }
  setDouble(state, 0, sum);
  setDouble(state, 1, spanEnd);
  setDouble(state, 2, spanFirst);
  setDouble(state, 3, index);
}

/** Marks each value that is further than `tolerance` from the first of its run. State: that first value. */
export function markDepartures(count: i32, values: usize, out: usize, state: usize, tolerance: f64): void {
  let first = doubleAt(state, 0);
  for (let i = 0; i < count; i++) {
    const value = doubleAt(values, i);
    const departs = !(value === first || abs(value - first) <= tolerance);
    setByte(out, i, i32(departs));
    if (departs) {
      first = value;
    }
  }
  setDouble(state, 0, first);
}
