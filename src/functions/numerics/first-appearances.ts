import type { Column } from '../../series/column.ts';

/**
 * The index at which each distinct value first appears, ascending. All NaNs are one value, and so are 0 and -0.
 * A Set would allocate an object for each double; this is an open hash table of indexes, at most half full.
 */
export function firstAppearances({ values, exact }: Column): Int32Array {
  const keys = exact ?? canonical(values);
  const { length } = keys;
  const words = new Int32Array(keys.buffer, keys.byteOffset, 2 * length);
  const shift = Math.clz32(length) - 1;
  const mask = -1 >>> shift;
  // A slot holds an index plus one, so that zero means empty.
  const table = new Int32Array(mask + 1);
  const firsts = new Int32Array(length);
  let count = 0;
  for (let i = 0; i < length; i++) {
    const low = words[2 * i];
    const high = words[2 * i + 1];
    const mixed = Math.imul(low, 0x9e3779b1) ^ high;
    let slot = Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> shift;
    let other = table[slot] - 1;
    while (other >= 0 && (words[2 * other] !== low || words[2 * other + 1] !== high)) {
      slot = (slot + 1) & mask;
      other = table[slot] - 1;
    }
    if (other < 0) {
      table[slot] = i + 1;
      firsts[count++] = i;
    }
  }
  return firsts.subarray(0, count);
}

/** A copy in which all NaNs have the same bits, and -0 has those of 0. */
function canonical(values: Float64Array): Float64Array {
  const copy = new Float64Array(values.length);
  for (let i = 0, { length } = values; i < length; i++) {
    copy[i] = Number.isNaN(values[i]) ? NaN : values[i] + 0;
  }
  return copy;
}
