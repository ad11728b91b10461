// Reads and writes the entries of arrays, given their addresses.

export function doubleAt(array: usize, index: i32): f64 {
  return load<f64>(array + ((index as usize) << 3));
}

export function setDouble(array: usize, index: i32, value: f64): void {
  store<f64>(array + ((index as usize) << 3), value);
}

/** The double at `index` and the one after it. Only for builds with SIMD. */
export function pairAt(array: usize, index: i32): v128 {
  return v128.load(array + ((index as usize) << 3));
}

export function setPair(array: usize, index: i32, pair: v128): void {
  v128.store(array + ((index as usize) << 3), pair);
}

export function intAt(array: usize, index: i32): i32 {
  return load<i32>(array + ((index as usize) << 2));
}

export function setInt(array: usize, index: i32, value: i32): void {
  store<i32>(array + ((index as usize) << 2), value);
}

export function byteAt(array: usize, index: i32): i32 {
  return load<u8>(array + (index as usize));
}

export function setByte(array: usize, index: i32, value: i32): void {
  store<u8>(array + (index as usize), value);
}
