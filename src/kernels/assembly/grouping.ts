// Numbers the distinct values of an array, and sorts rows by those numbers.
import { doubleAt, intAt, setDouble, setInt } from './support/elements';

/**
 * Gives each distinct value a code, in order of first appearance, and writes the index of that appearance to `firsts`.
 * All NaNs are one value, and so are 0 and -0. `table` has room for 2 to the power of `bits` integers, which must be
 * more than `count`. Returns the number of codes.
 */
export function numberValues(count: i32, values: usize, codes: usize, firsts: usize, table: usize, bits: i32): i32 {
  const mask = (1 << bits) - 1;
  // A slot holds a code plus one, so that zero means empty.
  memory.fill(table, 0, ((mask + 1) as usize) << 2);
  let distinct = 0;
  for (let i = 0; i < count; i++) {
    const key = keyOf(doubleAt(values, i));
    let slot = i32(((key ^ (key >>> 32)) * 0x9e3779b97f4a7c15) >>> u64(64 - bits));
    let code = intAt(table, slot) - 1;
    while (code >= 0 && keyOf(doubleAt(values, intAt(firsts, code))) !== key) {
      slot = (slot + 1) & mask;
      code = intAt(table, slot) - 1;
    }
    if (code < 0) {
      code = distinct++;
      setInt(table, slot, distinct);
      setInt(firsts, code, i);
    }
    setDouble(codes, i, f64(code));
  }
  return distinct;
}

function keyOf(value: f64): u64 {
  return reinterpret<u64>(isNaN(value) ? NaN : value + 0);
}

/** Adds the number of rows with each code to that code's count. NaN is no code. */
export function countCodes(count: i32, codes: usize, counts: usize): void {
  for (let i = 0; i < count; i++) {
    const code = doubleAt(codes, i);
    if (!isNaN(code)) {
      setInt(counts, i32(code), intAt(counts, i32(code)) + 1);
    }
  }
}

/** Replaces each count with the sum of those before it. */
export function countsToOffsets(count: i32, counts: usize): void {
  let total = 0;
  for (let i = 0; i < count; i++) {
    const own = intAt(counts, i);
    setInt(counts, i, total);
    total += own;
  }
}

/** Writes each value to `out` at its code's offset, and advances that offset. A row whose code is NaN is left out. */
export function scatterByCode(count: i32, codes: usize, values: usize, offsets: usize, out: usize): void {
  for (let i = 0; i < count; i++) {
    const code = doubleAt(codes, i);
    if (!isNaN(code)) {
      const offset = intAt(offsets, i32(code));
      setDouble(out, offset, doubleAt(values, i));
      setInt(offsets, i32(code), offset + 1);
    }
  }
}
