// What a scanner found in a cell. Every kind above TEXT is a number.
export const EMPTY = 0;
export const TEXT = 1;
export const INTEGER = 2;
/** Beyond 2^53, so the row holds only the nearest double. */
export const LONG_INTEGER = 3;
export const POINT_DECIMAL = 4;
export const COMMA_DECIMAL = 5;
/** Like `1.234`, which is also a way to write 1234. The row holds the smaller reading. */
export const POINT_OR_THOUSANDS = 6;
export const COMMA_OR_THOUSANDS = 7;
export const CELL_KINDS = 8;

// How a cell's bytes become its text.
export const BARE = 0;
export const QUOTED = 1;
/** Quoted as IoTDB's export does it, with backslash escapes. */
export const BACKSLASHED = 2;
export const JSON_STRING = 3;

/** Bytes that scanners may read beyond the end of their input. */
export const PADDING = 4;

/** One record, as offsets into bytes. A scanner refills the same row, so that reading allocates nothing. */
export class Row {
  bytes: Uint8Array = new Uint8Array(PADDING);
  view: DataView = new DataView(this.bytes.buffer);
  /** Where the record starts, counting from 1. */
  line = 0;
  count = 0;
  capacity = 16;
  /** Without quotes and outer spaces. */
  starts = new Int32Array(16);
  ends = new Int32Array(16);
  kinds = new Uint8Array(16);
  quoting = new Uint8Array(16);
  numbers = new Float64Array(16);

  pointAt(bytes: Uint8Array): void {
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** Makes room for that many cells, and keeps those that are filled. */
  reserve(cells: number): void {
    const { starts, ends, kinds, quoting, numbers } = this;
    if (cells > this.capacity) {
      this.capacity = 2 * cells;
      (this.starts = new Int32Array(2 * cells)).set(starts);
      (this.ends = new Int32Array(2 * cells)).set(ends);
      (this.kinds = new Uint8Array(2 * cells)).set(kinds);
      (this.quoting = new Uint8Array(2 * cells)).set(quoting);
      (this.numbers = new Float64Array(2 * cells)).set(numbers);
    }
  }

  kindAt(cell: number): number {
    return cell < this.count ? this.kinds[cell] : EMPTY;
  }

  isBlank(): boolean {
    for (let cell = 0; cell < this.count; cell++) {
      if (this.kinds[cell] !== EMPTY) {
        return false;
      }
    }
    return true;
  }
}
