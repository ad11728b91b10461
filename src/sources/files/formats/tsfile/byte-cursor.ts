import type { Host } from '../../../../host/host.ts';

/** The bytes ended in the middle of something, or held what no writer writes. */
export class MalformedError extends Error {}

/** Reads the fields that a TsFile is made of. Numbers are big-endian. It throws MalformedError rather than read too far. */
export class ByteCursor {
  position = 0;
  private readonly data: Uint8Array;
  private readonly host: Pick<Host, 'decodeText'>;

  constructor(data: Uint8Array, host: Pick<Host, 'decodeText'>) {
    this.data = data;
    this.host = host;
  }

  get remaining(): number {
    return this.data.length - this.position;
  }

  skip(length: number): void {
    if (!(length >= 0 && length <= this.remaining)) {
      throw new MalformedError();
    }
    this.position += length;
  }

  bytes(length: number): Uint8Array {
    this.skip(length);
    return this.data.subarray(this.position - length, this.position);
  }

  byte(): number {
    this.skip(1);
    return this.data[this.position - 1];
  }

  int32(): number {
    return (this.byte() << 24) | (this.byte() << 16) | (this.byte() << 8) | this.byte();
  }

  int64(): bigint {
    return (BigInt(this.int32()) << 32n) | BigInt(this.int32() >>> 0);
  }

  /** Unsigned LEB128 of up to 32 bits. */
  varint(): number {
    let value = 0;
    for (let shift = 0; shift < 35; shift += 7) {
      const byte = this.byte();
      value |= (byte & 0x7f) << shift;
      if (byte < 0x80) {
        return value >>> 0;
      }
    }
    throw new MalformedError();
  }

  signedVarint(): number {
    const folded = this.varint();
    return (folded >>> 1) ^ -(folded & 1);
  }

  /** The length -1 stands for null. */
  nullableString(): string | null {
    const length = this.signedVarint();
    return length === -1 ? null : this.host.decodeText(this.bytes(length), 'utf-8');
  }

  string(): string {
    return this.nullableString() ?? '';
  }

  /** Every item takes at least one byte, so a count beyond the bytes that remain is malformed. */
  list<T>(count: number, readItem: () => T): T[] {
    if (count < 0 || count > this.remaining) {
      throw new MalformedError();
    }
    return Array.from({ length: count }, readItem);
  }
}
