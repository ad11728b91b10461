import { Gunzip } from 'fflate';
import type { QueryError } from '../../../diagnostics/errors.ts';
import { groupDigits, limitError, type Limits } from '../../../limits/limits.ts';
import { unreadable } from '../import-context.ts';
import { joinBytes, startsWith } from './ascii.ts';

/** Deflate expands a slice at most 1,032-fold, so this bounds what is allocated between two checks. */
const SLICE = 1024;
const TRAILER = 8;
/** Rows with times in them pack some 5 to 50-fold. */
const BOMB_RATIO = 200;
const BOMB_BYTES = 8 * 1024 * 1024;

let crcTable: Int32Array | undefined;

export function isGzip(head: Uint8Array): boolean {
  return startsWith(head, [0x1f, 0x8b]);
}

/** Unpacks gzip as it arrives, within the size limit, and verifies the checksums, which fflate does not. */
export class Unpacker {
  private readonly limits: Limits;
  private readonly consume: (piece: Uint8Array) => void;
  private readonly stream = new Gunzip((piece) => this.take(piece));
  private readonly pieces: Uint8Array[] = [];
  /** The last few slices, where the trailer of a member that has just ended lies. */
  private recent: Uint8Array = new Uint8Array(0);
  private packed = 0;
  private unpacked = 0;
  private crc = 0;

  constructor(limits: Limits, consume: (piece: Uint8Array) => void) {
    this.limits = limits;
    this.consume = consume;
    this.stream.onmember = (offset) => this.verifyMember(offset);
  }

  push(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length; at += SLICE) {
      const slice = bytes.subarray(at, at + SLICE);
      this.packed += slice.length;
      this.recent = joinBytes(this.recent.subarray(-4 * SLICE), slice);
      this.inflate(slice, false);
      // What looks like a bomb so far is held back, since parsing it would cost far more than unpacking it.
      if (this.unpacked <= BOMB_RATIO * this.packed) {
        this.pieces.splice(0).forEach(this.consume);
      }
    }
  }

  end(): void {
    this.inflate(new Uint8Array(0), true);
    this.verifyMember(this.packed);
    this.pieces.splice(0).forEach(this.consume);
  }

  private inflate(slice: Uint8Array, isLast: boolean): void {
    try {
      this.stream.push(slice, isLast);
    } catch {
      throw damaged();
    }
    if (this.unpacked > this.limits.fileBytes) {
      throw limitError(this.limits, 'fileBytes', {
        found: `It unpacks to at least ${groupDigits(this.unpacked)} bytes`,
        advice: 'Split it',
      });
    }
    if (this.unpacked > Math.max(BOMB_BYTES, BOMB_RATIO * this.packed)) {
      throw unreadable(
        `It unpacks to over ${BOMB_RATIO} times its size, as a gzip bomb does. If it is real data, unpack it first.`
      );
    }
  }

  private take(piece: Uint8Array): void {
    const table = (crcTable ??= Int32Array.from({ length: 256 }, (_, byte) => crcOfByte(byte)));
    let crc = ~this.crc;
    for (let i = 0, { length } = piece; i < length; i++) {
      crc = table[(crc ^ piece[i]) & 0xff] ^ (crc >>> 8);
    }
    this.crc = ~crc;
    this.unpacked += piece.length;
    this.pieces.push(piece);
  }

  private verifyMember(end: number): void {
    const trailer = this.recent.length - (this.packed - end) - TRAILER;
    if (trailer < 0 || new DataView(this.recent.buffer).getInt32(trailer, true) !== this.crc) {
      throw damaged();
    }
    this.crc = 0;
  }
}

function crcOfByte(byte: number): number {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) {
    crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return crc;
}

function damaged(): QueryError {
  return unreadable('Its gzip data is damaged or cut short. Pack or copy it again.');
}
