// A mask has one byte for each row, which is 1 or 0.
import { byteAt, doubleAt, intAt, pairAt, setByte, setDouble, setInt } from './support/elements';

/** The bytes in a SIMD vector. */
const LANES = 16;

export function fillMask(count: i32, out: usize, value: i32): void {
  memory.fill(out, u8(value), count);
}

export function andMasks(count: i32, a: usize, b: usize, out: usize): void {
  let i = 0;
  if (ASC_FEATURE_SIMD) {
    for (; i + LANES <= count; i += LANES) {
      v128.store(out + i, v128.and(v128.load(a + i), v128.load(b + i)));
    }
  }
  for (; i < count; i++) {
    setByte(out, i, byteAt(a, i) & byteAt(b, i));
  }
}

export function orMasks(count: i32, a: usize, b: usize, out: usize): void {
  for (let i = 0; i < count; i++) {
    setByte(out, i, byteAt(a, i) | byteAt(b, i));
  }
}

/** Set where `a` is set and `b` is not. */
export function andNotMasks(count: i32, a: usize, b: usize, out: usize): void {
  for (let i = 0; i < count; i++) {
    setByte(out, i, byteAt(a, i) & ~byteAt(b, i));
  }
}

export function countMask(count: i32, mask: usize): i32 {
  let total = 0;
  let i = 0;
  if (ASC_FEATURE_SIMD) {
    for (; i + LANES <= count; i += LANES) {
      total += popcnt(i8x16.bitmask(i8x16.neg(v128.load(mask + i))));
    }
  }
  for (; i < count; i++) {
    total += byteAt(mask, i);
  }
  return total;
}

/** Set where `low <= value <= high`. */
export function maskWithin(count: i32, values: usize, out: usize, low: f64, high: f64): void {
  let i = 0;
  if (ASC_FEATURE_SIMD) {
    const lows = f64x2.splat(low);
    const highs = f64x2.splat(high);
    for (; i + LANES <= count; i += LANES) {
      const first = i16x8.narrow_i32x4_s(fourWithin(values, i, lows, highs), fourWithin(values, i + 4, lows, highs));
      const second = i16x8.narrow_i32x4_s(
        fourWithin(values, i + 8, lows, highs),
        fourWithin(values, i + 12, lows, highs)
      );
      v128.store(out + i, i8x16.neg(i8x16.narrow_i16x8_s(first, second)));
    }
  }
  for (; i < count; i++) {
    const value = doubleAt(values, i);
    setByte(out, i, i32(value >= low) & i32(value <= high));
  }
}

/** Four 32-bit lanes, each -1 if its value lies within the bounds and 0 if not. */
function fourWithin(values: usize, index: i32, lows: v128, highs: v128): v128 {
  const a = pairAt(values, index);
  const b = pairAt(values, index + 2);
  const first = v128.and(f64x2.ge(a, lows), f64x2.le(a, highs));
  const second = v128.and(f64x2.ge(b, lows), f64x2.le(b, highs));
  return i32x4.shuffle(first, second, 0, 2, 4, 6);
}

/** Set where the index is not -1. */
export function maskFound(count: i32, indexes: usize, out: usize): void {
  for (let i = 0; i < count; i++) {
    setByte(out, i, i32(intAt(indexes, i) >= 0));
  }
}

/** Writes `whenSet`, which is 1 or 0, where the mask is set, and the other of the two elsewhere. */
export function maskToValues(count: i32, mask: usize, out: usize, whenSet: i32): void {
  for (let i = 0; i < count; i++) {
    setDouble(out, i, f64(byteAt(mask, i) === whenSet));
  }
}

/** Leaves `out` as it is where the mask is not set. */
export function copyMasked(count: i32, mask: usize, values: usize, out: usize): void {
  for (let i = 0; i < count; i++) {
    setDouble(out, i, select(doubleAt(values, i), doubleAt(out, i), byteAt(mask, i)));
  }
}

// The next two loops always write, and move on only if the mask is set, so there is no branch to mispredict.

/** Writes the values of the rows that are set one after another, and returns their number. */
export function compactValues(count: i32, mask: usize, values: usize, out: usize): i32 {
  let length = 0;
  for (let i = 0; i < count; i++) {
    setDouble(out, length, doubleAt(values, i));
    length += byteAt(mask, i);
  }
  return length;
}

/** Writes the indexes of the rows that are set, counted from `first`, and returns their number. */
export function selectMasked(count: i32, mask: usize, out: usize, first: i32): i32 {
  let length = 0;
  for (let i = 0; i < count; i++) {
    setInt(out, length, first + i);
    length += byteAt(mask, i);
  }
  return length;
}
