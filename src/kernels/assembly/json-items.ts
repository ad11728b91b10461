// Finds the items of a JSON list or object, and writes items out again as JSON Lines. Values are copied and never parsed.
import {
  BACKSLASH,
  byteOf,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  LF,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  SPACE,
} from './support/cells';
import { intAt, setByte, setInt } from './support/elements';

// The fields of the state. src/kernels/formats/json-items.ts reads the first four.
const DEPTH = 0;
const DEEPEST = 1;
const INNER_LISTS = 2;
const WIDEST = 3;
const WIDTH = 4;
const IN_STRING = 5;
const IS_ESCAPED = 6;

// The fields of a source of `writeRecords`.
const TEXT = 0;
const DELIMITERS = 1;
const STRIDE = 2;
const OPENER = 3;
const LABELS = 4;
const SOURCE_BYTES: usize = 20;

let cursor: usize = 0;

/**
 * Notes where the outermost list or object has its brackets, commas and colons, and gives their number. It stops where
 * that ends. The text may come in pieces, of which this one begins at `offset`.
 */
export function findDelimiters(state: usize, text: usize, length: i32, offset: i32, out: usize): i32 {
  let depth = intAt(state, DEPTH);
  let width = intAt(state, WIDTH);
  let inString = intAt(state, IN_STRING) !== 0;
  let isEscaped = intAt(state, IS_ESCAPED) !== 0;
  let count = 0;
  for (let i = 0; i < length; i++) {
    const byte = byteOf(text + (i as usize));
    if (inString) {
      inString = isEscaped || byte !== QUOTE;
      isEscaped = !isEscaped && byte === BACKSLASH;
      continue;
    }
    inString = byte === QUOTE;
    const opens = byte === OPEN_BRACKET || byte === OPEN_BRACE;
    const closes = byte === CLOSE_BRACKET || byte === CLOSE_BRACE;
    if (!opens && !closes && byte !== COMMA && byte !== COLON) {
      continue;
    }
    depth += i32(opens);
    setInt(state, DEEPEST, max(intAt(state, DEEPEST), depth));
    if (depth === 1) {
      setInt(out, count++, offset + i);
    } else if (depth === 2 && !closes) {
      width = opens ? 1 : width + 1;
      setInt(state, WIDEST, max(intAt(state, WIDEST), width));
      setInt(state, INNER_LISTS, intAt(state, INNER_LISTS) + i32(byte === OPEN_BRACKET));
    }
    depth -= i32(closes);
    if (depth === 0) {
      break;
    }
  }
  setInt(state, DEPTH, depth);
  setInt(state, WIDTH, width);
  setInt(state, IN_STRING, i32(inString));
  setInt(state, IS_ESCAPED, i32(isEscaped));
  return count;
}

/** Writes `count` lines, each a record with one item of every source, and gives their length in bytes. */
export function writeRecords(count: i32, sources: usize, sourceCount: i32, out: usize): i32 {
  cursor = out;
  for (let row = 0; row < count; row++) {
    put(OPEN_BRACE);
    for (let source = 0; source < sourceCount; source++) {
      writeItem(sources + (source as usize) * SOURCE_BYTES, row);
    }
    cursor -= usize(byteOf(cursor - 1) === COMMA);
    put(CLOSE_BRACE);
    put(LF);
  }
  return i32(cursor - out);
}

/** A source's labels are texts such as `"time":`, and each ends in a line feed. */
function writeItem(source: usize, row: i32): void {
  const delimiters = intAt(source, DELIMITERS) as usize;
  const index = row * intAt(source, STRIDE);
  let end = (intAt(source, TEXT) + intAt(delimiters, index + 1)) as usize;
  const start = skipSpaces((intAt(source, TEXT) + intAt(delimiters, index) + 1) as usize, end);
  while (end > start && byteOf(end - 1) <= SPACE) {
    end--;
  }
  let label = intAt(source, LABELS) as usize;
  if (start === end || byteOf(start) !== intAt(source, OPENER)) {
    writeMember(label, endOfLabel(label), start, end);
  } else if (byteOf(start) === OPEN_BRACE) {
    writeMember(label, label, start + 1, end - 1);
  } else {
    for (let cell = start + 1; cell < end; label = endOfLabel(label) + 1) {
      const cellEnd = endOfCell(cell, end - 1);
      writeMember(label, endOfLabel(label), cell, cellEnd);
      cell = cellEnd + 1;
    }
  }
}

function writeMember(label: usize, labelEnd: usize, start: usize, end: usize): void {
  if (skipSpaces(start, end) < end) {
    copyOnOneLine(label, labelEnd);
    copyOnOneLine(start, end);
    put(COMMA);
  }
}

function endOfLabel(label: usize): usize {
  let at = label;
  while (byteOf(at) !== LF) {
    at++;
  }
  return at;
}

function endOfCell(start: usize, end: usize): usize {
  let at = start;
  for (let inString = false; at < end && (inString || byteOf(at) !== COMMA);) {
    inString = inString !== (byteOf(at) === QUOTE);
    at += inString && byteOf(at) === BACKSLASH ? 2 : 1;
  }
  return at;
}

function skipSpaces(start: usize, end: usize): usize {
  let at = start;
  while (at < end && byteOf(at) <= SPACE) {
    at++;
  }
  return at;
}

function copyOnOneLine(start: usize, end: usize): void {
  for (let at = start; at < end; at++) {
    put(max(byteOf(at), SPACE));
  }
}

function put(byte: i32): void {
  setByte(cursor++, 0, byte);
}
