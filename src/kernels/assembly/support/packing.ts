// Compresses the times or the values of one block, without loss.
//
// Numbers with few decimals become whole numbers. Those, or the steps between them, are stored as their distances from
// the smallest, in as many bits as the largest needs. Any other block is stored as it is.
import { doubleAt, setDouble } from './elements';

const HEADER_BYTES: usize = 24;
const WIDTH: usize = 0;
const DECIMALS: usize = 1;
const FLAGS: usize = 2;
const BASE: usize = 8;
const PREVIOUS: usize = 16;

const STEPS = 1;
/** The values are rounded to single precision. */
const SINGLE = 2;
/** Each negative number is stored one lower, which leaves -1 to stand for -0. */
const SIGNED_ZERO = 4;
const UNPACKED = 8;

const MAX_DECIMALS = 15;
/** 2^50. Sums and differences of whole numbers below it are exact. */
const MAX_WHOLE: f64 = 1125899906842624;
const MAX_DISTANCE: f64 = 4294967295;
/** 2^52. Adding it to a whole number puts that number in the low bits of the double. */
const LOW_BITS: f64 = 4503599627370496;

/** Writes the numbers at `out`, and gives the address after them. `work` has room for `count` doubles. */
export function packNumbers(numbers: usize, count: i32, isSingle: bool, work: usize, out: usize): usize {
  let decimals = 0;
  while (decimals <= MAX_DECIMALS && !scaleToWhole(numbers, count, powerOfTen(decimals), isSingle, work)) {
    decimals++;
  }
  if (decimals > MAX_DECIMALS) {
    return copyNumbers(numbers, count, isSingle, out);
  }
  let flags = isSingle ? SINGLE : 0;
  let low = doubleAt(work, 0);
  let high = low;
  let previous = low;
  let lowStep: f64 = count > 1 ? doubleAt(work, 1) - previous : 0;
  let highStep = lowStep;
  for (let i = 1; i < count; i++) {
    const whole = doubleAt(work, i);
    const step = whole - previous;
    previous = whole;
    if (whole < low) {
      low = whole;
    }
    if (whole > high) {
      high = whole;
    }
    if (step < lowStep) {
      lowStep = step;
    }
    if (step > highStep) {
      highStep = step;
    }
  }
  if (low <= 0 && high >= 0 && lowerNegatives(work, count)) {
    flags |= SIGNED_ZERO;
    low -= 1;
    lowStep -= 1;
    highStep += 1;
  }
  const usesSteps = highStep - lowStep < high - low;
  const distance = usesSteps ? highStep - lowStep : high - low;
  if (distance > MAX_DISTANCE) {
    return copyNumbers(numbers, count, isSingle, out);
  }
  const width = 32 - (clz<u32>(lowBitsOf(distance)) as i32);
  const base = usesSteps ? lowStep : low;
  const beforeFirst: f64 = usesSteps ? doubleAt(work, 0) - base : 0;
  store<u64>(out, 0);
  store<u8>(out, width, WIDTH);
  store<u8>(out, decimals, DECIMALS);
  store<u8>(out, usesSteps ? flags | STEPS : flags, FLAGS);
  store<f64>(out, base, BASE);
  store<f64>(out, beforeFirst, PREVIOUS);
  return width === 0
    ? out + HEADER_BYTES
    : packBits(work, count, width, base, usesSteps, beforeFirst, out + HEADER_BYTES);
}

/** Reads what `packNumbers` wrote at `packed`, and gives the address after it. */
export function unpackNumbers(packed: usize, count: i32, numbers: usize): usize {
  const flags = load<u8>(packed, FLAGS) as i32;
  const width = load<u8>(packed, WIDTH) as i32;
  const data = packed + HEADER_BYTES;
  const end = data + ((((count * width + 63) >> 6) << 3) as usize);
  if (flags & UNPACKED) {
    for (let i = 0; i < count; i++) {
      setDouble(numbers, i, width === 32 ? (load<f32>(data + ((i as usize) << 2)) as f64) : doubleAt(data, i));
    }
    return end;
  }
  unpackBits(data, count, width, load<f64>(packed, BASE), (flags & STEPS) !== 0, load<f64>(packed, PREVIOUS), numbers);
  if (flags & SIGNED_ZERO) {
    for (let i = 0; i < count; i++) {
      const whole = doubleAt(numbers, i);
      if (whole < 0) {
        setDouble(numbers, i, -abs(whole + 1));
      }
    }
  }
  const scale = powerOfTen(load<u8>(packed, DECIMALS));
  if (flags & SINGLE) {
    for (let i = 0; i < count; i++) {
      setDouble(numbers, i, (doubleAt(numbers, i) / scale) as f32 as f64);
    }
  } else if (scale !== 1) {
    for (let i = 0; i < count; i++) {
      setDouble(numbers, i, doubleAt(numbers, i) / scale);
    }
  }
  return end;
}

function powerOfTen(exponent: i32): f64 {
  let power: f64 = 1;
  for (let i = 0; i < exponent; i++) {
    power *= 10;
  }
  return power;
}

/** Multiplies the numbers by `scale` into `wholes`. It fails unless dividing again gives every number back. */
function scaleToWhole(numbers: usize, count: i32, scale: f64, isSingle: bool, wholes: usize): bool {
  for (let i = 0; i < count; i++) {
    const value = doubleAt(numbers, i);
    const whole = nearest(value * scale);
    const restored = isSingle ? ((whole / scale) as f32 as f64) : whole / scale;
    if (restored !== value || !(abs(whole) < MAX_WHOLE)) {
      return false;
    }
    setDouble(wholes, i, whole);
  }
  return true;
}

/** If any number is -0, subtracts 1 from it and from every negative number. */
function lowerNegatives(wholes: usize, count: i32): bool {
  let i = 0;
  while (i < count && !(doubleAt(wholes, i) === 0 && hasSignBit(wholes, i))) {
    i++;
  }
  if (i === count) {
    return false;
  }
  for (i = 0; i < count; i++) {
    if (hasSignBit(wholes, i)) {
      setDouble(wholes, i, doubleAt(wholes, i) - 1);
    }
  }
  return true;
}

function hasSignBit(numbers: usize, index: i32): bool {
  return load<i32>(numbers + ((index as usize) << 3), 4) < 0;
}

function lowBitsOf(whole: f64): u32 {
  return reinterpret<u64>(whole + LOW_BITS) as u32;
}

function packBits(wholes: usize, count: i32, width: i32, base: f64, usesSteps: bool, previous: f64, out: usize): usize {
  const end = out + ((((count * width + 63) >> 6) << 3) as usize);
  store<u64>(end - 8, 0);
  let pending: u64 = 0;
  let pendingBits = 0;
  for (let i = 0; i < count; i++) {
    const whole = doubleAt(wholes, i);
    pending |= (lowBitsOf(whole - previous - base) as u64) << (pendingBits as u64);
    if (usesSteps) {
      previous = whole;
    }
    pendingBits += width;
    if (pendingBits >= 32) {
      store<u32>(out, pending as u32);
      out += 4;
      pending >>= 32;
      pendingBits -= 32;
    }
  }
  if (pendingBits > 0) {
    store<u32>(out, pending as u32);
  }
  return end;
}

function unpackBits(data: usize, count: i32, width: i32, base: f64, usesSteps: bool, previous: f64, out: usize): void {
  const mask = (((1 as u64) << (width as u64)) - 1) as u32;
  let bit: u32 = 0;
  for (let i = 0; i < count; i++) {
    const distance = ((load<u64>(data + (bit >> 3), 0, 1) >> ((bit & 7) as u64)) as u32) & mask;
    const whole = previous + (base + (distance as f64));
    setDouble(out, i, whole);
    if (usesSteps) {
      previous = whole;
    }
    bit += width;
  }
}

function copyNumbers(numbers: usize, count: i32, isSingle: bool, out: usize): usize {
  const width = isSingle ? 32 : 64;
  const data = out + HEADER_BYTES;
  const end = data + ((((count * width + 63) >> 6) << 3) as usize);
  store<u64>(out, 0);
  store<u64>(out, 0, BASE);
  store<u64>(out, 0, PREVIOUS);
  store<u64>(end - 8, 0);
  store<u8>(out, width, WIDTH);
  store<u8>(out, UNPACKED, FLAGS);
  for (let i = 0; i < count; i++) {
    if (isSingle) {
      store<f32>(data + ((i as usize) << 2), doubleAt(numbers, i) as f32);
    } else {
      setDouble(data, i, doubleAt(numbers, i));
    }
  }
  return end;
}
