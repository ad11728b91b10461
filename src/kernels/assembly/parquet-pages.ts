// Decodes the common encodings of Parquet's pages into doubles.
import { setDouble } from './support/elements';

// These follow the order of PLAIN_TYPES in ../formats/parquet-pages.ts.
const INT32 = 0;
const UINT32 = 1;
const FLOAT = 2;
const INT64 = 3;
const INT64_REMAINDER = 4;

const JULIAN_DAY_OF_1970 = 2440588;

/** Decodes `count` numbers that are in runs or in packed bits. It gives 0 if the bytes end before they do. */
export function decodeHybrid(bytes: usize, length: i32, width: i32, count: i32, out: usize): i32 {
  const end = bytes + (length as usize);
  const mask = (u64(1) << u64(width)) - 1;
  let at = bytes;
  let done = 0;
  while (done < count) {
    let header: u64 = 0;
    for (let shift: u64 = 0, more = true; more; shift += 7) {
      if (at >= end || shift > 28) {
        return 0;
      }
      header |= u64(load<u8>(at) & 0x7f) << shift;
      more = load<u8>(at++) >= 0x80;
    }
    const isPacked = (header & 1) !== 0;
    const size = i32(min<u64>(isPacked ? (header >> 1) * 8 : header >> 1, u64(count - done)));
    const used = ((isPacked ? size * width : width) + 7) >> 3;
    if ((used as usize) > end - at) {
      return 0;
    }
    for (let i = 0; i < size; i++) {
      const bit = isPacked ? i * width : 0;
      setDouble(out, done + i, f64((load<u64>(at + ((bit >> 3) as usize), 0, 1) >> u64(bit & 7)) & mask));
    }
    at += used as usize;
    done += size;
  }
  return 1;
}

/** Converts plain values. An INT64 is divided by `divisor` and rounded down, and an INT96 becomes milliseconds. */
export function decodePlain(count: i32, bytes: usize, type: i32, divisor: f64, out: usize): void {
  const ticks = i64(divisor);
  for (let i = 0; i < count; i++) {
    const index = i as usize;
    let value: f64;
    if (type === INT32 || type === UINT32) {
      value = type === INT32 ? f64(load<i32>(bytes + 4 * index)) : f64(load<u32>(bytes + 4 * index));
    } else if (type === FLOAT) {
      value = f64(load<f32>(bytes + 4 * index));
    } else if (type === INT64) {
      const whole = load<i64>(bytes + 8 * index);
      value = f64(ticks === 1 ? whole : whole / ticks - i64(whole % ticks < 0));
    } else if (type === INT64_REMAINDER) {
      const whole = load<i64>(bytes + 8 * index);
      value = f64(whole - (whole >= 0x7ffffffffffffe00 ? i64.MIN_VALUE : i64(f64(whole))));
    } else {
      const day = load<i32>(bytes + 12 * index, 8) - JULIAN_DAY_OF_1970;
      value = f64(day) * 86400000 + f64(load<i64>(bytes + 12 * index, 0, 4) / 1000000);
    }
    setDouble(out, i, value);
  }
}
