// Splits separated values into rows and cells, and reads plain numbers in the same pass.
import {
  BACKSLASH,
  BACKSLASHED,
  BARE,
  byteOf,
  CELL_BYTES,
  COMMA,
  CR,
  EMPTY,
  kindOf,
  LF,
  LINE,
  POSITION,
  QUOTE,
  QUOTED,
  setCell,
  setRow,
  SPACE,
  TAB,
  TEXT,
} from './support/cells';
import { readNumber } from './support/decimals';
import { intAt, setInt } from './support/elements';

/** A quote that is still open after this many bytes and a line break was never meant to open anything. */
const MAX_MULTILINE_CELL: usize = 256 * 1024;
const UNFINISHED: usize = 0;
const NOT_QUOTED: usize = 1;

// The arguments of the present scan, for the functions that read its rarer cells.
let textEnd: usize = 0;
let isFinalText = false;
let separator = 0;
let quote = 0;
let hasBackslashes = false;
let line = 0;

/**
 * Scans from the state's position up to `end`, before which a line ends, and gives the number of rows. It begins no row
 * after `maxRows` or `maxCells`, and a row's cells beyond `maxWidth` overwrite each other. A space as the separator
 * stands for any run of spaces and tabs. Unless the text is final, a quote that is open at its end may yet be closed.
 */
export function scanCsv(
  state: usize,
  end: usize,
  isFinal: i32,
  separatorByte: i32,
  quoteByte: i32,
  backslashes: i32,
  rows: usize,
  maxRows: i32,
  cells: usize,
  maxCells: i32,
  maxWidth: i32
): i32 {
  textEnd = end;
  isFinalText = isFinal !== 0;
  separator = separatorByte;
  quote = quoteByte;
  hasBackslashes = backslashes !== 0;
  line = intAt(state, LINE);
  const otherMark = separatorByte === COMMA ? -1 : COMMA;
  let at = intAt(state, POSITION) as usize;
  let row = 0;
  let count = 0;
  setRow(rows, 0, 0, line);
  while (at < end && row < maxRows && count < maxCells) {
    const last = count + maxWidth;
    let byte = 0;
    do {
      const cell = cells + (count as usize) * CELL_BYTES;
      const start = at;
      at = inline.always(readNumber(cell, start, otherMark));
      byte = byteOf(at);
      if ((byte === separatorByte || byte === LF || byte === CR) && (at > start || byte !== SPACE)) {
        setCell(cell, start, at, BARE, at === start ? EMPTY : kindOf(cell));
      } else {
        at = readOtherCell(cell, start, at, otherMark);
        if (at === UNFINISHED) {
          return row;
        }
        byte = byteOf(at);
      }
      at++;
      count += i32(count < last);
    } while (byte !== LF && byte !== CR);
    at += (byte === CR && byteOf(at) === LF) as usize;
    line++;
    row++;
    setRow(rows, row, count, line);
    setInt(state, POSITION, at as i32);
    setInt(state, LINE, line);
  }
  return row;
}

/** Reads a cell that is padded, quoted or not a number, and gives the address of the byte that ends it. */
function readOtherCell(cell: usize, cellStart: usize, numberEnd: usize, otherMark: i32): usize {
  const start = skipSpaces(cellStart);
  if (byteOf(start) === quote) {
    const after = readQuotedCell(cell, start + 1);
    if (after !== NOT_QUOTED) {
      return after;
    }
  }
  const plainEnd = start === cellStart ? numberEnd : readNumber(cell, start, otherMark);
  const mark = separator;
  const alsoMark = mark === SPACE ? TAB : mark;
  let at = plainEnd;
  for (let byte = byteOf(at); byte !== mark && byte !== LF && byte !== CR && byte !== alsoMark;) {
    byte = byteOf(++at);
  }
  let end = at;
  while (end > start && byteOf(end - 1) <= SPACE) {
    end--;
  }
  const kind = end === plainEnd ? kindOf(cell) : TEXT;
  setCell(cell, start, end, BARE, end === start ? EMPTY : kind);
  return at;
}

function readQuotedCell(cell: usize, start: usize): usize {
  let breaks = 0;
  for (let at = start; at < textEnd; at++) {
    const byte = byteOf(at);
    if (byte === quote) {
      if (byteOf(at + 1) === quote && !hasBackslashes) {
        at++;
        continue;
      }
      const after = separator === SPACE ? at + 1 : skipSpaces(at + 1);
      const next = byteOf(after);
      if (next === separator || next === LF || next === CR) {
        const kind = readNumber(cell, start, COMMA) === at ? kindOf(cell) : TEXT;
        setCell(cell, start, at, hasBackslashes ? BACKSLASHED : QUOTED, at === start ? EMPTY : kind);
        line += breaks;
        return after;
      }
      if (breaks > 0 || quote !== QUOTE) {
        return NOT_QUOTED;
      }
    } else if (byte === LF || (byte === CR && byteOf(at + 1) !== LF)) {
      breaks++;
      if (at - start > MAX_MULTILINE_CELL) {
        return NOT_QUOTED;
      }
    } else if (byte === BACKSLASH && hasBackslashes && byteOf(at + 1) > CR) {
      at++;
    }
  }
  return isFinalText ? NOT_QUOTED : UNFINISHED;
}

/** NUL counts as a space, because loggers that lose power leave runs of it. */
function skipSpaces(from: usize): usize {
  let at = from;
  while (byteOf(at) === SPACE || byteOf(at) === 0 || (byteOf(at) === TAB && separator !== TAB)) {
    at++;
  }
  return at;
}
