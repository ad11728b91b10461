// The table that the scanners fill. src/kernels/cell-table.ts reads it, and has the same constants.
//
// A cell is 16 bytes: its number, the address of its text, and a word with the text's length, its quoting and its kind.
// A row is two integers: the index of its first cell, and its line. One more row marks where the last one ends.
import { intAt, setInt } from './elements';

export const CELL_BYTES: usize = 16;

export const EMPTY = 0;
export const TEXT = 1;
export const INTEGER = 2;
export const LONG_INTEGER = 3;
export const POINT_DECIMAL = 4;
export const COMMA_DECIMAL = 5;
export const POINT_OR_THOUSANDS = 6;
export const COMMA_OR_THOUSANDS = 7;
export const RESOLVED_NUMBER = 8;

export const BARE = 0;
export const QUOTED = 1;
export const BACKSLASHED = 2;
export const JSON_STRING = 3;

export const TAB = 0x09;
export const LF = 0x0a;
export const CR = 0x0d;
export const SPACE = 0x20;
export const QUOTE = 0x22;
export const PLUS = 0x2b;
export const COMMA = 0x2c;
export const MINUS = 0x2d;
export const POINT = 0x2e;
export const ZERO = 0x30;
export const COLON = 0x3a;
export const OPEN_BRACKET = 0x5b;
export const BACKSLASH = 0x5c;
export const CLOSE_BRACKET = 0x5d;
export const OPEN_BRACE = 0x7b;
export const CLOSE_BRACE = 0x7d;

// The fields of a scanner's state.
export const POSITION = 0;
export const LINE = 1;

export function byteOf(address: usize): i32 {
  return load<u8>(address);
}

export function isDigit(byte: i32): bool {
  return u32(byte - ZERO) < 10;
}

export function setCell(cell: usize, start: usize, end: usize, quoting: i32, kind: i32): void {
  store<u32>(cell, start as u32, 8);
  store<i32>(cell, (i32(end - start) << 8) | (quoting << 4) | kind, 12);
}

export function startOf(cell: usize): usize {
  return load<u32>(cell, 8) as usize;
}

/** The length, the quoting and the kind. */
export function shapeOf(cell: usize): i32 {
  return load<i32>(cell, 12);
}

export function kindOf(cell: usize): i32 {
  return shapeOf(cell) & 15;
}

export function setRow(rows: usize, row: i32, firstCell: i32, line: i32): void {
  setInt(rows, 2 * row, firstCell);
  setInt(rows, 2 * row + 1, line);
}

export function widthOf(rows: usize, row: i32): i32 {
  return intAt(rows, 2 * row + 2) - intAt(rows, 2 * row);
}

/** The address of a cell, or 0 if the row has none in that column. */
export function cellAt(rows: usize, cells: usize, row: i32, column: i32): usize {
  const index = intAt(rows, 2 * row) + column;
  return column >= 0 && index < intAt(rows, 2 * row + 2) ? cells + (index as usize) * CELL_BYTES : 0;
}
