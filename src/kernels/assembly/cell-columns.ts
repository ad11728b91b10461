// Works on one column of a table of cells. `selection` lists the rows, and `times` has an entry for each row of the table.
import {
  byteOf,
  CELL_BYTES,
  cellAt,
  COLON,
  COMMA,
  EMPTY,
  isDigit,
  kindOf,
  LONG_INTEGER,
  MINUS,
  PLUS,
  POINT,
  RESOLVED_NUMBER,
  shapeOf,
  startOf,
  TEXT,
  widthOf,
  ZERO,
} from './support/cells';
import { doubleAt, intAt, setDouble, setInt } from './support/elements';

const MAX_KINDS = 16;
/** Set among the kinds to list an empty cell in quotes with the other cells. */
const QUOTED_EMPTY = 1 << MAX_KINDS;

/** The index of the first cell from `from` on whose number the scanner left as NaN, or `count`. */
export function findUnreadNumber(cells: usize, from: i32, count: i32): i32 {
  let index = from;
  for (; index < count; index++) {
    const cell = cells + (index as usize) * CELL_BYTES;
    if (kindOf(cell) > TEXT && isNaN(load<f64>(cell))) {
      break;
    }
  }
  return index;
}

/**
 * Lists the rows from `from` up to `to` that have no time, fewer cells than `minWidth`, or something in a cell beyond
 * `maxWidth`, and gives their number.
 */
export function listOddRows(
  rows: usize,
  cells: usize,
  from: i32,
  to: i32,
  times: usize,
  minWidth: i32,
  maxWidth: i32,
  out: usize
): i32 {
  let count = 0;
  for (let row = from; row < to; row++) {
    const width = widthOf(rows, row);
    let isOdd = width < minWidth || isNaN(doubleAt(times, row));
    for (let column = maxWidth; column < width && !isOdd; column++) {
      isOdd = kindOf(cellAt(rows, cells, row, column)) !== EMPTY;
    }
    if (isOdd) {
      setInt(out, count++, row);
    }
  }
  return count;
}

/**
 * Turns numbers into whole milliseconds, of which a second has `ticksPerSecond` ticks. It writes NaN for a cell that is
 * no number, and for a time outside `least` to `most`.
 */
export function readEpochs(
  rows: usize,
  cells: usize,
  from: i32,
  to: i32,
  column: i32,
  ticksPerSecond: f64,
  least: f64,
  most: f64,
  times: usize
): void {
  for (let row = from; row < to; row++) {
    const cell = cellAt(rows, cells, row, column);
    let time: f64 = NaN;
    if (cell !== 0 && kindOf(cell) === LONG_INTEGER && ticksPerSecond > 1e3) {
      time = withoutLastDigits(cell, ticksPerSecond === 1e6 ? 3 : 6);
    } else if (cell !== 0 && kindOf(cell) > TEXT) {
      // The double nearest to a whole millisecond, counted in seconds, may lie just below it.
      const ticks = load<f64>(cell);
      time = floor(ticksPerSecond === 1 ? ticks * 1e3 + 0.0005 : ticks / (ticksPerSecond / 1e3));
    }
    setDouble(times, row, time >= least && time <= most ? time + 0 : NaN);
  }
}

function withoutLastDigits(cell: usize, dropped: i32): f64 {
  const start = startOf(cell);
  let size: f64 = 0;
  for (let at = start, end = start + (((shapeOf(cell) >> 8) - dropped) as usize); at < end; at++) {
    size = isDigit(byteOf(at)) ? size * 10 + f64(byteOf(at) - ZERO) : size;
  }
  return byteOf(start) === MINUS ? -size : size;
}

/** Adds each cell's number, times `unit`, to `out`. It writes NaN unless the number is whole and from 0 below `limit`. */
export function addClockPart(
  count: i32,
  selection: usize,
  rows: usize,
  cells: usize,
  column: i32,
  unit: f64,
  limit: f64,
  out: usize
): void {
  for (let i = 0; i < count; i++) {
    const cell = cellAt(rows, cells, intAt(selection, i), column);
    const value = cell !== 0 && kindOf(cell) > TEXT ? load<f64>(cell) : NaN;
    const fits = value >= 0 && value < limit && value === floor(value);
    setDouble(out, i, fits ? doubleAt(out, i) + value * unit : NaN);
  }
}

/** Copies each cell's address and shape to `keys`, whose entries lie `stride` pairs of integers apart. */
export function copyKeys(
  count: i32,
  selection: usize,
  rows: usize,
  cells: usize,
  column: i32,
  keys: usize,
  stride: i32
): void {
  for (let i = 0; i < count; i++) {
    const cell = cellAt(rows, cells, intAt(selection, i), column);
    setInt(keys, 2 * i * stride, cell === 0 ? 0 : (startOf(cell) as i32));
    setInt(keys, 2 * i * stride + 1, cell === 0 ? 0 : shapeOf(cell));
  }
}

/**
 * Cuts the minutes and seconds out of each key that has a time of day, and adds them to `out` as milliseconds. What
 * follows them becomes the next key. All the times of one hour then have the same keys.
 */
export function cutMinutes(count: i32, keys: usize, stride: i32, out: usize): void {
  for (let i = 0; i < count; i++) {
    const key = keys + ((i * stride) as usize) * 8;
    const start = intAt(key, 0) as usize;
    const end = start + ((intAt(key, 1) >> 8) as usize);
    const colon = findMinutes(start, end);
    setInt(key, 3, 0);
    if (colon === 0) {
      continue;
    }
    const hasSeconds = isClockPart(colon + 3, end);
    let at = colon + (hasSeconds ? 6 : 3);
    let milliseconds = 60000 * pairAt(colon + 1) + (hasSeconds ? 1000 * pairAt(colon + 4) : 0);
    const mark = byteOf(at);
    if (hasSeconds && (mark === POINT || mark === COMMA || mark === COLON) && at + 1 < end && isDigit(byteOf(at + 1))) {
      at++;
      for (let weight = 100; at < end && isDigit(byteOf(at)); weight /= 10) {
        milliseconds += weight * (byteOf(at++) - ZERO);
      }
    }
    setDouble(out, i, doubleAt(out, i) + f64(milliseconds));
    setInt(key, 1, (i32(colon - start) << 8) | 0x80 | (i32(hasSeconds) << 6));
    setInt(key, 2, at as i32);
    setInt(key, 3, i32(end - at) << 8);
  }
}

/** The address of the colon after an hour below 24, or 0. It leaves alone what may be an offset or an interval. */
function findMinutes(start: usize, end: usize): usize {
  for (let colon = start + 1; colon < end; colon++) {
    if (byteOf(colon) !== COLON || !isDigit(byteOf(colon - 1))) {
      continue;
    }
    const hasTens = colon >= start + 2 && isDigit(byteOf(colon - 2));
    const hour = hasTens ? colon - 2 : colon - 1;
    const before = hour > start ? byteOf(hour - 1) : 0;
    if (isDigit(before)) {
      continue;
    }
    const after = colon + 3 < end ? byteOf(colon + 3) : 0;
    const isPlain =
      isClockPart(colon + 3, end) || (before !== PLUS && before !== MINUS && after !== MINUS && after !== COLON);
    return isPlain && isClockPart(colon, end) && (!hasTens || pairAt(hour) < 24) ? colon : 0;
  }
  return 0;
}

/** Whether a colon and exactly two digits below 60 stand here. */
function isClockPart(at: usize, end: usize): bool {
  const hasTwoDigits = at + 3 <= end && isDigit(byteOf(at + 1)) && isDigit(byteOf(at + 2));
  return hasTwoDigits && byteOf(at) === COLON && pairAt(at + 1) < 60 && (at + 3 === end || !isDigit(byteOf(at + 3)));
}

function pairAt(at: usize): i32 {
  return (byteOf(at) - ZERO) * 10 + byteOf(at + 1) - ZERO;
}

/** Like `numberValues`, for entries of `stride` keys each. */
export function numberKeys(
  count: i32,
  keys: usize,
  stride: i32,
  codes: usize,
  firsts: usize,
  table: usize,
  bits: i32
): i32 {
  const mask = (1 << bits) - 1;
  const entryBytes = (stride as usize) * 8;
  memory.fill(table, 0, ((mask + 1) as usize) << 2);
  let distinct = 0;
  let code = -1;
  for (let i = 0; i < count; i++) {
    const entry = keys + (i as usize) * entryBytes;
    // Neighbours are often equal, and then need no hash.
    if (i === 0 || !areEqual(entry, entry - entryBytes, stride)) {
      let slot = i32((hashOf(entry, stride) * 0x9e3779b1) >>> u32(32 - bits));
      code = intAt(table, slot) - 1;
      while (code >= 0 && !areEqual(entry, keys + (intAt(firsts, code) as usize) * entryBytes, stride)) {
        slot = (slot + 1) & mask;
        code = intAt(table, slot) - 1;
      }
      if (code < 0) {
        code = distinct++;
        setInt(table, slot, distinct);
        setInt(firsts, code, i);
      }
    }
    setDouble(codes, i, f64(code));
  }
  return distinct;
}

function hashOf(entry: usize, stride: i32): u32 {
  let hash: u32 = 0;
  for (let key = 0; key < stride; key++) {
    const start = intAt(entry, 2 * key) as usize;
    for (let at = start, end = start + ((intAt(entry, 2 * key + 1) >> 8) as usize); at < end; at++) {
      hash = (hash ^ u32(byteOf(at))) * 0x01000193;
    }
  }
  return hash;
}

function areEqual(a: usize, b: usize, stride: i32): bool {
  for (let key = 0; key < stride; key++) {
    const shape = intAt(a, 2 * key + 1);
    if (shape !== intAt(b, 2 * key + 1)) {
      return false;
    }
    const first = intAt(a, 2 * key) as usize;
    const second = intAt(b, 2 * key) as usize;
    for (let left = (shape >> 8) as usize; left > 0; left--) {
      if (byteOf(first + left - 1) !== byteOf(second + left - 1)) {
        return false;
      }
    }
  }
  return true;
}

/**
 * Writes the times and the numbers of the cells that are taken, and gives their count. A cell is taken if its kind's bit
 * is set in `kinds` and, unless it is resolved, its number lies from `least` to `most`, is whole if `isWhole` is set,
 * and is none of the `refused` numbers. `counts` gets the taken cells of each kind. The rows of the other cells that are
 * not empty are listed in `others`, and their number goes to the count of EMPTY. `extremes` gets the lowest and the
 * highest number that was taken.
 */
export function takeNumbers(
  count: i32,
  selection: usize,
  rows: usize,
  cells: usize,
  column: i32,
  kinds: i32,
  least: f64,
  most: f64,
  isWhole: i32,
  refused: usize,
  refusedCount: i32,
  times: usize,
  outTimes: usize,
  outValues: usize,
  others: usize,
  counts: usize,
  extremes: usize
): i32 {
  memory.fill(counts, 0, 4 * MAX_KINDS);
  const isChecked = least > -Infinity || refusedCount > 0;
  let taken = 0;
  let otherCount = 0;
  let low: f64 = Infinity;
  let high: f64 = -Infinity;
  for (let i = 0; i < count; i++) {
    const row = intAt(selection, i);
    const cell = cellAt(rows, cells, row, column);
    if (cell === 0) {
      continue;
    }
    const kind = kindOf(cell);
    let value = load<f64>(cell);
    let isTaken = ((kinds >> kind) & 1) !== 0;
    if (isChecked && isTaken && kind < RESOLVED_NUMBER) {
      isTaken = value >= least && value <= most && (isWhole === 0 || value === floor(value));
      for (let j = 0; j < refusedCount; j++) {
        isTaken = isTaken && value !== doubleAt(refused, j);
      }
      value = isWhole !== 0 ? value + 0 : value;
    }
    if (isTaken) {
      setDouble(outTimes, taken, doubleAt(times, row));
      setDouble(outValues, taken++, value);
      setInt(counts, kind, intAt(counts, kind) + 1);
      if (value < low) {
        low = value;
      }
      if (value > high) {
        high = value;
      }
    } else if (kind !== EMPTY || ((kinds & QUOTED_EMPTY) !== 0 && (shapeOf(cell) & 0xf0) !== 0)) {
      setInt(others, otherCount++, row);
    }
  }
  setInt(counts, EMPTY, otherCount);
  setDouble(extremes, 0, low);
  setDouble(extremes, 1, high);
  return taken;
}

/** Gives each cell the kind and the number that belong to its code. */
export function replaceCells(
  count: i32,
  selection: usize,
  rows: usize,
  cells: usize,
  column: i32,
  codes: usize,
  kinds: usize,
  numbers: usize
): void {
  for (let i = 0; i < count; i++) {
    const cell = cellAt(rows, cells, intAt(selection, i), column);
    const code = i32(doubleAt(codes, i));
    store<f64>(cell, doubleAt(numbers, code));
    store<i32>(cell, (shapeOf(cell) & ~15) | intAt(kinds, code), 12);
  }
}

/** Writes each selected row to `out` at its code's offset, and advances that offset. */
export function scatterRows(count: i32, selection: usize, codes: usize, offsets: usize, out: usize): void {
  for (let i = 0; i < count; i++) {
    const code = i32(doubleAt(codes, i));
    const offset = intAt(offsets, code);
    setInt(out, offset, intAt(selection, i));
    setInt(offsets, code, offset + 1);
  }
}

/** Writes the selected rows' times and lines. It gives 1 if each time is later than the one before, and than `latest`. */
export function takeRowTimes(
  count: i32,
  selection: usize,
  rows: usize,
  times: usize,
  latest: f64,
  outTimes: usize,
  outLines: usize
): i32 {
  let ascends = true;
  for (let i = 0; i < count; i++) {
    const row = intAt(selection, i);
    const time = doubleAt(times, row);
    ascends = ascends && time > latest;
    latest = time;
    setDouble(outTimes, i, time);
    setDouble(outLines, i, f64(intAt(rows, 2 * row + 1)));
  }
  return i32(ascends);
}

/** Lists the rows from `from` up to `to` that have a time, and gives their number. */
export function listTimedRows(from: i32, to: i32, times: usize, out: usize): i32 {
  let count = 0;
  for (let row = from; row < to; row++) {
    setInt(out, count, row);
    count += i32(!isNaN(doubleAt(times, row)));
  }
  return count;
}
