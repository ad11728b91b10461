import { PADDING } from '../cells/row.ts';
import { CR, LF, SPACE } from './ascii.ts';

const DOS_END_MARK = 0x1a;

/** Text that has arrived and is not yet part of a record. */
export class PendingText {
  length = 0;
  private buffer = new Uint8Array(PADDING);

  append(text: Uint8Array): void {
    const held = this.bytes();
    if (held.length + text.length + PADDING > this.buffer.length) {
      (this.buffer = new Uint8Array(2 * (held.length + text.length) + PADDING)).set(held);
    }
    this.buffer.set(text, held.length);
    this.length += text.length;
  }

  drop(length: number): void {
    this.buffer.copyWithin(0, length, this.length);
    this.length -= length;
  }

  /** Gives back the memory that only reading needs. */
  shrink(): void {
    this.buffer = this.buffer.slice(0, this.length + PADDING);
  }

  bytes(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }

  /** A view for a scanner, until the next change. */
  padded(): Uint8Array {
    return this.buffer.subarray(0, this.length + PADDING).fill(0, this.length);
  }

  /** A copy for a scanner, as if the last line had been ended. */
  paddedWithLineEnd(): Uint8Array {
    const copy = new Uint8Array(this.length + 1 + PADDING);
    copy.set(this.bytes());
    copy[this.length] = LF;
    return copy;
  }

  isBlank(): boolean {
    return this.bytes().every((byte) => byte <= SPACE || byte === DOS_END_MARK);
  }

  endsLine(): boolean {
    return isLineEnd(this.buffer[this.length - 1]);
  }

  holdsLines(count: number): boolean {
    const bytes = this.bytes();
    return [LF, CR].some((lineEnd) => {
      let at = 0;
      for (let found = 0; found < count; found++) {
        if ((at = bytes.indexOf(lineEnd, at) + 1) === 0) {
          return false;
        }
      }
      return true;
    });
  }
}

export function isLineEnd(byte: number): boolean {
  return byte === LF || byte === CR;
}
