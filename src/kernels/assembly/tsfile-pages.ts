// Decodes the pages of a TsFile. Values are first decoded to 64-bit integers, and then converted to doubles in place.
import { byteAt, setDouble } from './support/elements';
import { hasFailed, openBits } from './tsfile/bit-reader';
import {
  decodeChimp,
  decodeFixed,
  decodeGorilla,
  decodeRle,
  decodeTs2Diff,
  decodeVarints,
  decodeZigzag,
  emittedCount,
  openOutput,
} from './tsfile/encodings';

/** In the order of DECODERS in src/kernels/formats/tsfile-pages.ts. */
enum Decoder {
  Fixed,
  Varints,
  Zigzag,
  Ts2Diff,
  Rle,
  Gorilla,
  Chimp,
}

function integerAt(array: usize, index: i32): i64 {
  return load<i64>(array + ((index as usize) << 3));
}

/** Decodes up to `capacity` values, which must be at least one. Gives their number, or -1 if the input ends too soon. */
export function decodeTsIntegers(decoder: i32, width: i32, input: usize, length: i32, out: usize, capacity: i32): i32 {
  openBits(input, length);
  openOutput(out, capacity);
  switch (decoder) {
    case Decoder.Fixed:
      decodeFixed(width);
      break;
    case Decoder.Varints:
      decodeVarints(width);
      break;
    case Decoder.Zigzag:
      decodeZigzag(width);
      break;
    case Decoder.Ts2Diff:
      decodeTs2Diff(width);
      break;
    case Decoder.Rle:
      decodeRle(width);
      break;
    case Decoder.Gorilla:
      decodeGorilla(width);
      break;
    case Decoder.Chimp:
      decodeChimp(width);
      break;
  }
  return hasFailed() ? -1 : emittedCount();
}

/** 1 if some integer has no exact double, or else 0. */
export function hasLargeIntegers(count: i32, integers: usize): i32 {
  for (let i = 0; i < count; i++) {
    const value = integerAt(integers, i);
    if (value > (F64.MAX_SAFE_INTEGER as i64) || value < (F64.MIN_SAFE_INTEGER as i64)) {
      return 1;
    }
  }
  return 0;
}

/** 1 if no integer is less than the one before it, or else 0. */
export function areIntegersSorted(count: i32, integers: usize): i32 {
  for (let i = 1; i < count; i++) {
    if (integerAt(integers, i) < integerAt(integers, i - 1)) {
      return 0;
    }
  }
  return 1;
}

/** Divides exactly, and rounds down, before it converts and multiplies. */
export function convertIntegers(count: i32, values: usize, divisor: i32, factor: f64): void {
  const by = divisor as i64;
  for (let i = 0; i < count; i++) {
    const value = integerAt(values, i);
    const quotient = by === 1 ? value : value / by - (value % by < 0 ? 1 : 0);
    setDouble(values, i, (quotient as f64) * factor);
  }
}

function realOfBits(bits: i64, width: i32): f64 {
  return width === 32 ? (reinterpret<f32>(bits as i32) as f64) : reinterpret<f64>(bits);
}

/** Takes each integer for the bits of a float. */
export function convertFloatBits(count: i32, values: usize): void {
  for (let i = 0; i < count; i++) {
    setDouble(values, i, realOfBits(integerAt(values, i), 32));
  }
}

/** Undoes the scaling of reals. Each of the two bitmaps may be 0, and counts from the low bit of a byte. */
export function convertScaled(count: i32, values: usize, width: i32, scale: f64, isScaled: usize, isBits: usize): void {
  for (let i = 0; i < count; i++) {
    const integer = integerAt(values, i);
    const bit = 1 << (i & 7);
    let value = integer as f64;
    if (isBits !== 0 && byteAt(isBits, i >> 3) & bit) {
      value = realOfBits(integer, width);
    } else if (isScaled === 0 || byteAt(isScaled, i >> 3) & bit) {
      value /= scale;
    }
    setDouble(values, i, width === 32 ? (value as f32 as f64) : value);
  }
}

/** Keeps, in place, the integers whose bit is set, counting from the high bit of a byte. Gives their number. */
export function keepPresent(count: i32, integers: usize, bitmap: usize): i32 {
  let kept = 0;
  for (let i = 0; i < count; i++) {
    store<i64>(integers + ((kept as usize) << 3), integerAt(integers, i));
    kept += (byteAt(bitmap, i >> 3) >> (7 - (i & 7))) & 1;
  }
  return kept;
}
