// TsFile's encodings of integers. Each decoder reads from the bit reader, and gives the values of `width` bits to `emit`.
// It stops when the input ends or the output is full, so a count that the data claims never decides how long it runs.
import { alignToByte, bitPosition, hasBits, hasFailed, readBits, readSignedVarint, readVarint } from './bit-reader';

const CHIMP_LEADING_ZEROS = memory.data<u8>([0, 8, 12, 16, 18, 20, 22, 24]);

let output: usize = 0;
let capacity = 0;
let count = 0;

export function openOutput(address: usize, size: i32): void {
  output = address;
  capacity = size;
  count = 0;
}

export function emittedCount(): i32 {
  return count;
}

function canEmit(): bool {
  return count < capacity && !hasFailed();
}

/** Stores the value with its sign extended to 64 bits. */
function emit(value: u64, width: i32): void {
  store<i64>(output + ((count as usize) << 3), width === 32 ? (value as i32 as i64) : (value as i64));
  count++;
}

export function decodeFixed(width: i32): void {
  while (hasBits() && canEmit()) {
    emit(readBits(width), width);
  }
}

export function decodeVarints(width: i32): void {
  while (hasBits() && canEmit()) {
    emit(readSignedVarint(), width);
  }
}

export function decodeZigzag(width: i32): void {
  while (hasBits() && canEmit()) {
    readVarint();
    for (let left = readVarint(); left > 0 && canEmit(); left--) {
      emit(readSignedVarint(), width);
    }
  }
}

export function decodeTs2Diff(width: i32): void {
  while (hasBits() && canEmit()) {
    let left = readBits(32);
    const fieldBits = readBits(32) as i32;
    const base = readBits(width);
    let value = readBits(width);
    emit(value, width);
    for (; left > 0 && canEmit(); left--) {
      value += base + readBits(fieldBits);
      emit(value, width);
    }
    alignToByte();
  }
}

export function decodeRle(width: i32): void {
  while (hasBits() && canEmit()) {
    const blockBits = readVarint() << 3;
    const blockEnd = (bitPosition() as u64) + blockBits;
    const fieldBits = readBits(8) as i32;
    while ((bitPosition() as u64) < blockEnd && canEmit()) {
      const header = readVarint();
      if (header & 1) {
        decodePackedRun(header >> 1, fieldBits, width);
      } else {
        decodeRepeatedRun(header >> 1, fieldBits, width);
      }
    }
  }
}

function decodeRepeatedRun(repeats: u64, fieldBits: i32, width: i32): void {
  const storedBits = (fieldBits + 7) & ~7;
  let value = readBits(storedBits);
  // Only values of 32 bits are stored with their low byte first.
  if (width === 32 && storedBits > 0) {
    value = bswap<u64>(value) >> ((64 - storedBits) as u64);
  }
  for (let left = repeats; left > 0 && canEmit(); left--) {
    emit(value, width);
  }
}

/** The last group of eight is padded. */
function decodePackedRun(groups: u64, fieldBits: i32, width: i32): void {
  const inLastGroup = readBits(8);
  for (let group: u64 = 1; group <= groups && canEmit(); group++) {
    const used = group === groups ? inLastGroup : 8;
    for (let i: u64 = 0; i < 8; i++) {
      const value = readBits(fieldBits);
      if (i < used && canEmit()) {
        emit(value, width);
      }
    }
  }
}

/** The data may hold the value that marks its end, so this fills the whole output. */
export function decodeGorilla(width: i32): void {
  const lengthBits = width === 32 ? 5 : 6;
  let value = readBits(width);
  let leading = 0;
  let meaningful = width;
  emit(value, width);
  while (canEmit()) {
    if (readBits(1)) {
      if (readBits(1)) {
        leading = readBits(lengthBits) as i32;
        meaningful = (readBits(lengthBits) as i32) + 1;
      }
      value ^= readBits(meaningful) << ((width - leading - meaningful) as u64);
    }
    emit(value, width);
  }
}

/** Like Gorilla, but a value may also refer to one of the last `2 * width`. */
export function decodeChimp(width: i32): void {
  const lengthBits = width === 32 ? 5 : 6;
  let value = readBits(width);
  let leading = 0;
  emit(value, width);
  while (canEmit()) {
    const choice = readBits(2);
    if (choice < 2) {
      value = earlierValue(readBits(lengthBits + 1) as i32, 2 * width);
    }
    if (choice & 1) {
      leading = load<u8>(CHIMP_LEADING_ZEROS + (readBits(3) as usize));
    }
    if (choice === 1) {
      const stated = readBits(lengthBits) as i32;
      const meaningful = stated === 0 ? width : stated;
      value ^= readBits(meaningful) << ((width - leading - meaningful) as u64);
    } else if (choice > 1) {
      value ^= readBits(width - leading);
    }
    emit(value, width);
  }
}

/** The latest value whose number leaves the remainder `slot`. */
function earlierValue(slot: i32, slots: i32): u64 {
  const index = count - 1 - ((count - 1 - slot) & (slots - 1));
  return index < 0 ? 0 : load<u64>(output + ((index as usize) << 3));
}
