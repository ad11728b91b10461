// Each kernel computes `out[i]` from `values[i]` and some constants. `out` may be `values`.
import { doubleAt, setDouble, setInt } from './support/elements';

export function scaleValues(count: i32, values: usize, out: usize, factor: f64, offset: f64): void {
  for (let i = 0; i < count; i++) {
    setDouble(out, i, doubleAt(values, i) * factor + offset);
  }
}

/** Keeps the lowest 32 bits of whole numbers, as Java's `int` does. */
export function wrapToInt32(count: i32, values: usize, out: usize): void {
  const modulus: f64 = 4294967296;
  for (let i = 0; i < count; i++) {
    const value = doubleAt(values, i);
    setDouble(out, i, value - floor(value / modulus + 0.5) * modulus + 0);
  }
}

export function roundToFloat(count: i32, values: usize, out: usize): void {
  for (let i = 0; i < count; i++) {
    setDouble(out, i, f64(f32(doubleAt(values, i))));
  }
}

/** Writes 1 where `low <= value <= high`, and 0 elsewhere. */
export function testWithin(count: i32, values: usize, out: usize, low: f64, high: f64): void {
  for (let i = 0; i < count; i++) {
    const value = doubleAt(values, i);
    setDouble(out, i, f64(i32(value >= low) & i32(value <= high)));
  }
}

/** Writes 1 where the value is one of `members`, which are ascending with any NaN last, and 0 elsewhere. */
export function testMembership(count: i32, values: usize, out: usize, members: usize, memberCount: i32): void {
  const hasNaN = isNaN(doubleAt(members, memberCount - 1));
  for (let i = 0; i < count; i++) {
    const value = doubleAt(values, i);
    let low = 0;
    let high = memberCount - 1;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (doubleAt(members, middle) < value) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    setDouble(out, i, f64(isNaN(value) ? hasNaN : doubleAt(members, low) === value));
  }
}

/** Turns doubles into 32-bit indexes. A value that is not from 0 up to `end` becomes -1. */
export function convertToIndexes(count: i32, values: usize, out: usize, end: f64): void {
  for (let i = 0; i < count; i++) {
    const value = doubleAt(values, i);
    setInt(out, i, value >= 0 && value < end ? i32(value) : -1);
  }
}

/** `out[i]` is `first + (skipped + i) * step`. */
export function fillProgression(count: i32, out: usize, first: f64, step: f64, skipped: f64): void {
  for (let i = 0; i < count; i++) {
    setDouble(out, i, first + (skipped + f64(i)) * step);
  }
}

export function fillIndexProgression(count: i32, out: usize, first: i32, step: i32): void {
  for (let i = 0; i < count; i++) {
    setInt(out, i, first + i * step);
  }
}
