import { Gunzip } from 'fflate';
import type { GzipPiece, GzipStream } from './decompression.ts';

const SLICE_BYTES = 4096;
const TRAILER_BYTES = 8;
/** fflate takes four bytes or more after a member for the header of another. */
const MAX_SPARE_BYTES = 3;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) {
    crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return crc;
});

/** Unpacks gzip in JavaScript, and verifies the checksums, which fflate does not. */
export function openPortableGzip(packed: Uint8Array): GzipStream {
  return new PortableGzip(packed);
}

class PortableGzip implements GzipStream {
  private readonly packed: Uint8Array;
  /** Where the zeros at the end begin. Some of them may belong to the last trailer. */
  private readonly zerosStart: number;
  private readonly decoder = new Gunzip((bytes) => this.take(bytes));
  private readonly pieces: GzipPiece[] = [];
  private consumed = 0;
  private crc = 0;

  constructor(packed: Uint8Array) {
    this.packed = packed;
    this.zerosStart = packed.findLastIndex((byte) => byte !== 0) + 1;
    this.decoder.onmember = (offset) => {
      this.verifyTrailer(offset - TRAILER_BYTES, offset - TRAILER_BYTES);
      this.crc = 0;
    };
  }

  async next(): Promise<GzipPiece | undefined> {
    const end = Math.min(this.zerosStart + MAX_SPARE_BYTES, this.packed.length);
    while (this.pieces.length === 0 && this.consumed < end) {
      const slice = this.packed.subarray(this.consumed, Math.min(this.consumed + SLICE_BYTES, end));
      this.consumed += slice.length;
      this.decoder.push(slice);
    }
    if (this.pieces.length === 0) {
      this.verifyTrailer(this.zerosStart - TRAILER_BYTES, this.zerosStart + 1);
    }
    return this.pieces.shift();
  }

  private take(bytes: Uint8Array): void {
    let crc = ~this.crc;
    for (let i = 0; i < bytes.length; i++) {
      crc = CRC_TABLE[(crc ^ bytes[i]) & 0xff] ^ (crc >>> 8);
    }
    this.crc = ~crc;
    if (bytes.length > 0) {
      this.pieces.push({ bytes, consumed: this.consumed });
    }
  }

  /** Throws unless a whole trailer with the member's checksum begins between the two offsets. */
  private verifyTrailer(first: number, last: number): void {
    const view = new DataView(this.packed.buffer, this.packed.byteOffset, this.packed.length);
    for (let at = first; at <= Math.min(last, view.byteLength - TRAILER_BYTES); at++) {
      if (view.getInt32(at, true) === this.crc) {
        return;
      }
    }
    throw new Error('The gzip checksum is wrong.');
  }
}
