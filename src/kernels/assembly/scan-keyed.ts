// Scans the formats whose values have keys: JSON records, and InfluxDB's line protocol.
import {
  BACKSLASH,
  BARE,
  byteOf,
  CELL_BYTES,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  EMPTY,
  JSON_STRING,
  kindOf,
  LF,
  LINE,
  OPEN_BRACE,
  OPEN_BRACKET,
  POINT_DECIMAL,
  POINT_OR_THOUSANDS,
  POSITION,
  QUOTE,
  setCell,
  setRow,
  SPACE,
  TEXT,
} from './support/cells';
import { readNumber } from './support/decimals';
import { intAt, setInt } from './support/elements';
import { acceptCells, addCell, beginKeys, countOfCells, countOfKeys, keyOf, MAX_KEYS } from './support/keys';

// Further fields of the state.
const DEPTH = 2;
/** Where the record at the position turned out to be broken, or 0. */
const FAILED_AT = 3;
const KEY_COUNT = 4;

const EQUALS = 0x3d;
const HASH = 0x23;
const MAX_DEPTH = 16;
const BROKEN: usize = 0;
/** The parents that mark the two cells of line protocol that have no key of their own. */
const SERIES_KEY = -2;
const TIME_KEY = -3;

let textEnd: usize = 0;
let failedAt: usize = 0;
let line = 0;

/**
 * Scans records from the state's position, and gives their number. It stops before a broken or unfinished record and, if
 * `isWrapped` is set, where the outermost list ends. `cells` has room for twice `maxCells`.
 */
export function scanKeyed(
  state: usize,
  end: usize,
  isJson: i32,
  isWrapped: i32,
  rows: usize,
  maxRows: i32,
  cells: usize,
  maxCells: i32,
  keys: usize
): i32 {
  beginKeys(keys, cells, 2 * maxCells);
  textEnd = end;
  failedAt = 0;
  line = intAt(state, LINE);
  let at = intAt(state, POSITION) as usize;
  let depth = intAt(state, DEPTH);
  let row = 0;
  let cellCount = 0;
  while (at < end && row < maxRows && cellCount < maxCells && countOfKeys() < MAX_KEYS / 3) {
    const byte = byteOf(at);
    if (byte <= SPACE || (isJson !== 0 && (byte === COMMA || byte === OPEN_BRACKET || byte === CLOSE_BRACKET))) {
      depth += i32(byte === OPEN_BRACKET) - i32(byte === CLOSE_BRACKET);
      line += i32(byte === LF);
      at++;
      if (isWrapped !== 0 && depth === 0) {
        break;
      }
      continue;
    }
    const firstLine = line;
    const after = isJson !== 0 ? readRecord(at) : readLine(at);
    if (after === BROKEN) {
      line = firstLine;
      break;
    }
    at = after;
    if (isJson !== 0 || byte !== HASH) {
      acceptCells(cellCount);
      setRow(rows, row++, cellCount, firstLine);
      cellCount = countOfCells();
    }
  }
  setRow(rows, row, cellCount, line);
  setInt(state, POSITION, at as i32);
  setInt(state, LINE, line);
  setInt(state, DEPTH, depth);
  setInt(state, FAILED_AT, failedAt as i32);
  setInt(state, KEY_COUNT, countOfKeys());
  return row;
}

/** Lays rows out anew, each with `width` cells. `columns` gives each key's column, or -1. */
export function arrangeCells(
  count: i32,
  rows: usize,
  cells: usize,
  keysOfCells: usize,
  columns: usize,
  width: i32,
  outRows: usize,
  outCells: usize
): void {
  memory.fill(outCells, 0, ((count * width) as usize) * CELL_BYTES);
  for (let row = 0; row <= count; row++) {
    setRow(outRows, row, row * width, intAt(rows, 2 * row + 1));
    for (let cell = intAt(rows, 2 * row); row < count && cell < intAt(rows, 2 * row + 2); cell++) {
      const column = intAt(columns, intAt(keysOfCells, cell));
      if (column >= 0) {
        const from = cells + (cell as usize) * CELL_BYTES;
        const to = outCells + ((row * width + column) as usize) * CELL_BYTES;
        store<u64>(to, load<u64>(from));
        store<u64>(to, load<u64>(from, 8), 8);
      }
    }
  }
}

function fail(at: usize): usize {
  failedAt = at;
  return BROKEN;
}

function readRecord(start: usize): usize {
  return byteOf(start) === OPEN_BRACE ? readMembers(start, -1, 0) : fail(start);
}

function readMembers(start: usize, parent: i32, depth: i32): usize {
  const isObject = byteOf(start) === OPEN_BRACE;
  const closer = isObject ? CLOSE_BRACE : CLOSE_BRACKET;
  let at = skipSpaces(start + 1);
  for (let index = 0; byteOf(at) !== closer; index++) {
    let key = -1;
    if (isObject) {
      const nameEnd = byteOf(at) === QUOTE ? findStringEnd(at) : fail(at);
      if (nameEnd === BROKEN) {
        return BROKEN;
      }
      key = keyOf(parent, at + 1, i32(nameEnd - at) - 1);
      at = skipSpaces(nameEnd + 1);
      if (byteOf(at) !== COLON) {
        return fail(at);
      }
      at = skipSpaces(at + 1);
    } else {
      key = keyOf(parent, 0, index);
    }
    at = readValue(at, key, depth + 1);
    if (at === BROKEN) {
      return BROKEN;
    }
    at = skipSpaces(at);
    if (byteOf(at) === COMMA) {
      at = skipSpaces(at + 1);
    } else if (byteOf(at) !== closer) {
      return fail(at);
    }
  }
  return at + 1;
}

function readValue(start: usize, key: i32, depth: i32): usize {
  const byte = byteOf(start);
  if (byte === OPEN_BRACE || byte === OPEN_BRACKET) {
    return key >= 0 && depth < MAX_DEPTH ? readMembers(start, key, depth) : fail(start);
  }
  const cell = addCell(key);
  if (cell === 0) {
    return fail(start);
  }
  if (byte === QUOTE) {
    return readString(cell, start);
  }
  let end = readBare(cell, start);
  if (end > start && isEndOfBare(end)) {
    return end;
  }
  while (!isEndOfBare(end)) {
    end++;
  }
  const isNull = spells(start, end, 0x6c6c756e);
  setCell(cell, start, isNull ? start : end, BARE, isNull ? EMPTY : TEXT);
  return isNull || isJsonWord(start, end) ? end : fail(end);
}

function isEndOfBare(at: usize): bool {
  const byte = byteOf(at);
  return at >= textEnd || byte <= SPACE || byte === COMMA || byte === CLOSE_BRACE || byte === CLOSE_BRACKET;
}

/** `true` and `false`, and what Python writes for the numbers that JSON lacks: `NaN`, `Infinity` and `-Infinity`. */
function isJsonWord(start: usize, end: usize): bool {
  const unsigned = byteOf(start) === 0x2d ? start + 1 : start;
  const isInfinity = spells(unsigned, end, 0x7974696e69666e49);
  return (
    isInfinity || spells(start, end, 0x65757274) || spells(start, end, 0x65736c6166) || spells(start, end, 0x4e614e)
  );
}

/** `word` holds up to eight letters, the first in its lowest byte. */
function spells(start: usize, end: usize, word: u64): bool {
  let letters: u64 = 0;
  for (let at = min(end, start + 8); at > start; at--) {
    letters = (letters << 8) | u64(byteOf(at - 1));
  }
  return end <= start + 8 && letters === word;
}

/** Reads the number at `start`, if there is one. In these formats `1.234` is never a number of thousands. */
function readBare(cell: usize, start: usize): usize {
  const end = readNumber(cell, start, -1);
  setCell(cell, start, end, BARE, kindOf(cell) === POINT_OR_THOUSANDS ? POINT_DECIMAL : kindOf(cell));
  return end;
}

function readString(cell: usize, quote: usize): usize {
  const end = findStringEnd(quote);
  if (end === BROKEN) {
    return BROKEN;
  }
  const kind = readBare(cell, quote + 1) === end ? kindOf(cell) : TEXT;
  setCell(cell, quote + 1, end, JSON_STRING, end === quote + 1 ? EMPTY : kind);
  return end + 1;
}

function findStringEnd(quote: usize): usize {
  const end = findUnescaped(quote + 1, QUOTE, QUOTE);
  return byteOf(end) === QUOTE && end < textEnd ? end : fail(end);
}

/** The next of two bytes that no backslash escapes, or else the end of the line or of the text. */
function findUnescaped(from: usize, first: i32, second: i32): usize {
  const end = textEnd;
  let at = from;
  for (let byte = byteOf(at); at < end && byte !== first && byte !== second && byte !== LF; byte = byteOf(at)) {
    at += byte === BACKSLASH && byteOf(at + 1) !== LF ? 2 : 1;
  }
  return at;
}

function skipSpaces(from: usize): usize {
  let at = from;
  for (; at < textEnd && byteOf(at) <= SPACE; at++) {
    line += i32(byteOf(at) === LF);
  }
  return at;
}

/** Reads `measurement,tag=value field=1.5,other="text" 1700000000`, or a comment, up to its line end. */
function readLine(start: usize): usize {
  const lineEnd = findUnescaped(start, LF, LF);
  if (lineEnd >= textEnd || byteOf(start) === HASH) {
    return lineEnd >= textEnd ? fail(lineEnd) : lineEnd;
  }
  const series = addCell(keyOf(SERIES_KEY, 0, 0));
  let at = findUnescaped(start, SPACE, SPACE);
  if (series === 0 || at === lineEnd) {
    return fail(at);
  }
  setCell(series, start, at, BARE, TEXT);
  do {
    at = readField(at + 1);
  } while (at !== BROKEN && byteOf(at) === COMMA);
  const time: usize = at === BROKEN ? 0 : addCell(keyOf(TIME_KEY, 0, 0));
  if (time === 0) {
    return fail(lineEnd);
  }
  const timeStart = byteOf(at) === SPACE ? at + 1 : at;
  const timeEnd = readBare(time, timeStart);
  if (timeEnd === timeStart) {
    setCell(time, timeStart, timeStart, BARE, EMPTY);
  }
  return byteOf(timeEnd) <= SPACE ? lineEnd : fail(timeEnd);
}

function readField(start: usize): usize {
  const equals = findUnescaped(start, EQUALS, SPACE);
  const cell: usize = byteOf(equals) === EQUALS ? addCell(keyOf(-1, start, i32(equals - start))) : 0;
  if (cell === 0) {
    return fail(start);
  }
  const value = equals + 1;
  if (byteOf(value) === QUOTE) {
    return readString(cell, value);
  }
  let end = readBare(cell, value);
  if (end > value) {
    // An integer ends in `i`, or in `u` if it has no sign.
    return byteOf(end) === 0x69 || byteOf(end) === 0x75 ? end + 1 : end;
  }
  while (!isEndOfBare(end)) {
    end++;
  }
  setCell(cell, value, end, BARE, end > value ? TEXT : EMPTY);
  return end;
}
