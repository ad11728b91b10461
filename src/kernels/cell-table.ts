// The rows and cells that a scanner has found. They lie in scratch memory, and assembly/support/cells.ts gives their layout.
import { kernels } from './instance.ts';
import { allocate } from './scratch.ts';

// What a scanner found in a cell. Every kind above TEXT is a number.
export const EMPTY = 0;
export const TEXT = 1;
export const INTEGER = 2;
/** Beyond 2^53, so the cell holds only the nearest double. */
export const LONG_INTEGER = 3;
export const POINT_DECIMAL = 4;
export const COMMA_DECIMAL = 5;
/** Like `1.234`, which is also a way to write 1234. The cell holds the smaller reading. */
export const POINT_OR_THOUSANDS = 6;
export const COMMA_OR_THOUSANDS = 7;
export const SCANNED_KINDS = 8;
// What the loader makes of the cells that are no plain numbers.
export const RESOLVED_NUMBER = 8;
export const RESOLVED_WORD = 9;

// How a cell's bytes become its text.
export const BARE = 0;
export const QUOTED = 1;
/** Quoted as IoTDB's export does it, with backslash escapes. */
export const BACKSLASHED = 2;
export const JSON_STRING = 3;

export interface Cell {
  /** The whole text that was scanned. `start` and `end` leave out quotes and outer spaces. */
  readonly bytes: Uint8Array;
  readonly start: number;
  readonly end: number;
  readonly kind: number;
  readonly quoting: number;
  readonly number: number;
  /** Where the cell's row starts, counting from 1. */
  readonly line: number;
}

export class CellTable {
  rowCount = 0;
  readonly text: Uint8Array;
  readonly rows: Int32Array;
  readonly cells: Int32Array;
  private readonly numbers: Float64Array;

  /** The text must be in scratch memory. */
  constructor(text: Uint8Array, maxRows: number, maxCells: number) {
    this.text = text;
    this.rows = allocate(Int32Array, 2 * (maxRows + 1));
    this.cells = allocate(Int32Array, 4 * maxCells);
    this.numbers = new Float64Array(this.cells.buffer, this.cells.byteOffset, 2 * maxCells);
  }

  line(row: number): number {
    return this.rows[2 * row + 1];
  }

  /** The number of cells in a row. */
  width(row: number): number {
    return this.rows[2 * row + 2] - this.rows[2 * row];
  }

  /** A column that the row lacks gives an empty cell. */
  cell(row: number, column: number): Cell {
    const { rows } = this;
    const index = rows[2 * row] + column;
    return this.cellAt(column >= 0 && index < rows[2 * row + 2] ? index : -1, rows[2 * row + 1]);
  }

  row(row: number): Cell[] {
    const cells: Cell[] = [];
    for (let index = this.rows[2 * row], end = this.rows[2 * row + 2], line = this.line(row); index < end; index++) {
      cells.push(this.cellAt(index, line));
    }
    return cells;
  }

  /** Takes the rows that a scanner has written, and reads the few numbers that it could not round for certain. */
  accept(rowCount: number): this {
    const count = this.rows[2 * rowCount];
    const findFrom = (index: number): number => kernels().findUnreadNumber(this.cells.byteOffset, index, count);
    for (let index = findFrom(0); index < count; index = findFrom(index + 1)) {
      const { start, end } = this.cellAt(index, 0);
      this.numbers[2 * index] = Number(String.fromCharCode(...this.text.subarray(start, end)).replace(',', '.'));
    }
    this.rowCount = rowCount;
    return this;
  }

  private cellAt(index: number, line: number): Cell {
    const { text: bytes, cells } = this;
    const shape = index < 0 ? 0 : cells[4 * index + 3];
    const start = shape === 0 ? 0 : cells[4 * index + 2] - bytes.byteOffset;
    const number = this.numbers[2 * index];
    return { bytes, start, end: start + (shape >> 8), kind: shape & 15, quoting: (shape >> 4) & 15, number, line };
  }
}
