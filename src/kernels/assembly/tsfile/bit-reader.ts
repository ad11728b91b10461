// Reads fields from the high bit of each byte down. Reading past the end gives zeros, and is remembered as a failure.

/** Positions are addresses counted in bits. */
let position: u32 = 0;
let end: u32 = 0;
let failed = false;

export function openBits(input: usize, length: i32): void {
  position = (input as u32) << 3;
  end = position + ((length as u32) << 3);
  failed = false;
}

export function hasFailed(): bool {
  return failed;
}

export function hasBits(): bool {
  return position < end;
}

export function bitPosition(): u32 {
  return position;
}

export function alignToByte(): void {
  position = (position + 7) & ~7;
}

/** An unsigned field of up to 64 bits. */
export function readBits(count: i32): u64 {
  if ((count as u32) > 64 || (count as u32) > end - position) {
    failed = true;
    position = end;
    return 0;
  }
  if (count === 0) {
    return 0;
  }
  const address = (position >> 3) as usize;
  const skipped = (position & 7) as u64;
  const word = (bswap<u64>(load<u64>(address, 0, 1)) << skipped) | ((load<u8>(address, 8) as u64) >> (8 - skipped));
  position += count;
  return word >> ((64 - count) as u64);
}

/** Unsigned LEB128. */
export function readVarint(): u64 {
  let value: u64 = 0;
  for (let shift: u64 = 0; shift < 70; shift += 7) {
    const byte = readBits(8);
    value |= (byte & 0x7f) << shift;
    if (byte < 0x80) {
      return value;
    }
  }
  failed = true;
  return 0;
}

export function readSignedVarint(): u64 {
  const folded = readVarint();
  return (folded >> 1) ^ (0 - (folded & 1));
}
