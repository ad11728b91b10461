import type { Path } from '../../../paths/path.ts';
import { BACKSLASH, COLON, COMMA, CR, LF, QUOTE, SPACE } from '../bytes/ascii.ts';
import type { CellTexts } from '../cells/cell-texts.ts';
import { readPlainNumber } from '../cells/plain-number.ts';
import { BARE, EMPTY, JSON_STRING, PADDING, POINT_DECIMAL, POINT_OR_THOUSANDS, Row, TEXT } from '../cells/row.ts';

const OPEN_BRACE = 0x7b;
const OPEN_BRACKET = 0x5b;
const CLOSE_BRACE = 0x7d;
const CLOSE_BRACKET = 0x5d;
const DEEPEST = 16;
const MAX_KEYS = 20_000;
const BROKEN = -1;
const WORD = /^(?:true|false|NaN|-?Infinity)$/;

type Loss = 'badRecord' | 'otherList';

/** A place in the records, such as the key `temp` in the object `sensors`. */
interface Key {
  readonly path: Path;
  readonly below: Map<string, Key>;
  /** The cell that its values go to, once it has had one. */
  cell: number;
}

/**
 * Finds the records of JSON Lines or of arrays, and lays each out as a row with a cell for every key met so far.
 * Unlike `JSON.parse` it needs no more than one record in memory, keeps large integers, and survives a broken record.
 */
export class JsonScanner {
  readonly row = new Row();
  /** The keys of each cell. */
  readonly columns: Path[] = [];
  position = 0;
  line = 1;
  private readonly texts: CellTexts;
  private readonly onLoss: (kind: Loss, line: number) => void;
  private readonly top: Key = { path: [], below: new Map(), cell: -1 };
  private readonly scratch = new Row();
  /** The bytes of the wrapper around the array of records that are still to be skipped. */
  private toSkip: number;
  private readonly isWrapped: boolean;
  private depth = 0;
  private hasEnded = false;
  private end = 0;
  private isFinal = false;
  /** Where reading a record failed. */
  private failedAt = 0;

  /** `start` is the offset of the array of records, if an object is wrapped around it. */
  constructor(start: number, texts: CellTexts, onLoss: (kind: Loss, line: number) => void) {
    this.toSkip = start;
    this.isWrapped = start > 0;
    this.texts = texts;
    this.onLoss = onLoss;
  }

  open(bytes: Uint8Array, isFinal: boolean): void {
    this.row.pointAt(bytes);
    this.scratch.pointAt(bytes);
    this.scratch.count = 1;
    this.position = 0;
    this.end = bytes.length - PADDING;
    this.isFinal = isFinal;
    this.advanceTo(Math.min(this.toSkip, this.end));
    this.toSkip -= this.position;
  }

  /** Fills the row, if the bytes hold another whole record. */
  next(): boolean {
    const { row, end } = this;
    const { bytes } = row;
    while (this.position < end) {
      const byte = bytes[this.position];
      if (byte <= SPACE || byte === COMMA || byte === OPEN_BRACKET || byte === CLOSE_BRACKET) {
        this.depth += Number(byte === OPEN_BRACKET) - Number(byte === CLOSE_BRACKET);
        this.hasEnded ||= this.isWrapped && this.depth === 0;
        this.advanceTo(this.position + 1);
        continue;
      }
      if (this.hasEnded) {
        this.skipWrapper();
        continue;
      }
      row.line = this.scratch.line = this.line;
      row.kinds.fill(EMPTY, 0, this.columns.length);
      row.quoting.fill(BARE, 0, this.columns.length);
      row.starts.fill(0, 0, this.columns.length);
      row.ends.fill(0, 0, this.columns.length);
      const after = byte === OPEN_BRACE ? this.readValue(this.position, this.top) : this.fail(this.position);
      if (after !== BROKEN) {
        row.count = this.columns.length;
        this.advanceTo(after);
        return true;
      }
      if (!this.skipBrokenRecord()) {
        return false;
      }
    }
    return false;
  }

  /** What follows the array of a wrapper is left out, and reported if it holds objects that might have been records. */
  private skipWrapper(): void {
    const { bytes } = this.row;
    const bracket = bytes.indexOf(OPEN_BRACKET, this.position);
    if (bracket >= 0 && bytes[this.skipSpaces(bracket + 1)] === OPEN_BRACE) {
      this.advanceTo(bracket);
      this.onLoss('otherList', this.line);
    }
    this.advanceTo(this.end);
  }

  /** Goes on at the next record: in an array, the next `{` after a comma, and else the next that begins a line. */
  private skipBrokenRecord(): boolean {
    const { bytes } = this.row;
    const { end, position } = this;
    if (this.failedAt >= end && !this.isFinal) {
      return false;
    }
    let previous = bytes[position];
    let at = position + 1;
    for (; at < end && !(bytes[at] === OPEN_BRACE && (this.depth > 0 ? previous === COMMA : previous === LF)); at++) {
      previous =
        bytes[at] === LF || bytes[at] === CR
          ? this.depth > 0
            ? previous
            : LF
          : bytes[at] > SPACE
            ? bytes[at]
            : previous;
    }
    if (at === end && !this.isFinal && previous !== LF) {
      return false;
    }
    this.onLoss('badRecord', this.line);
    this.advanceTo(at);
    return true;
  }

  /** Reads the value at `start` into the row, and returns where it ends. */
  private readValue(start: number, key: Key): number {
    const { row } = this;
    const byte = row.bytes[start];
    if (byte === OPEN_BRACE || byte === OPEN_BRACKET) {
      return key.path.length < DEEPEST ? this.readMembers(start, key) : this.fail(start);
    }
    const { scratch } = this;
    const end = byte === QUOTE ? this.readString(start) : this.readBare(start);
    if (end === BROKEN || (key.cell < 0 && this.columns.length >= MAX_KEYS)) {
      return end === BROKEN ? end : this.fail(start);
    }
    if (key.cell < 0) {
      key.cell = this.columns.push(key.path) - 1;
      row.reserve(this.columns.length);
    }
    const { cell } = key;
    row.starts[cell] = scratch.starts[0];
    row.ends[cell] = scratch.ends[0];
    row.kinds[cell] = scratch.kinds[0] === POINT_OR_THOUSANDS ? POINT_DECIMAL : scratch.kinds[0];
    row.quoting[cell] = scratch.quoting[0];
    row.numbers[cell] = scratch.numbers[0];
    return end;
  }

  private readMembers(start: number, parent: Key): number {
    const { bytes } = this.row;
    const isObject = bytes[start] === OPEN_BRACE;
    const closer = isObject ? CLOSE_BRACE : CLOSE_BRACKET;
    let at = this.skipSpaces(start + 1);
    for (let index = 0; bytes[at] !== closer; index++) {
      let name = isObject ? '' : String(index);
      if (isObject) {
        at = bytes[at] === QUOTE ? this.readString(at) : this.fail(at);
        if (at === BROKEN || bytes[(at = this.skipSpaces(at))] !== COLON) {
          return at === BROKEN ? at : this.fail(at);
        }
        name = this.texts.word(this.scratch, 0).text;
        at = this.skipSpaces(at + 1);
      }
      let key = parent.below.get(name);
      if (!key) {
        parent.below.set(name, (key = { path: [...parent.path, name], below: new Map(), cell: -1 }));
      }
      at = this.readValue(at, key);
      if (at === BROKEN || (bytes[(at = this.skipSpaces(at))] !== COMMA && bytes[at] !== closer)) {
        return at === BROKEN ? at : this.fail(at);
      }
      at = bytes[at] === COMMA ? this.skipSpaces(at + 1) : at;
    }
    return at + 1;
  }

  private readString(quote: number): number {
    const { scratch, end } = this;
    const { bytes } = scratch;
    const start = quote + 1;
    let at = start;
    while (at < end && bytes[at] !== QUOTE && bytes[at] !== LF) {
      at += bytes[at] === BACKSLASH ? 2 : 1;
    }
    if (at >= end || bytes[at] === LF) {
      return this.fail(at);
    }
    scratch.starts[0] = start;
    scratch.ends[0] = at;
    scratch.quoting[0] = JSON_STRING;
    if (at === start || readPlainNumber(scratch, 0, start, -1) !== at) {
      scratch.kinds[0] = at === start ? EMPTY : TEXT;
    }
    return at + 1;
  }

  private readBare(start: number): number {
    const { scratch, end } = this;
    const { bytes } = scratch;
    const numberEnd = readPlainNumber(scratch, 0, start, -1);
    let at = numberEnd;
    while (
      at < end &&
      bytes[at] > SPACE &&
      bytes[at] !== COMMA &&
      bytes[at] !== CLOSE_BRACE &&
      bytes[at] !== CLOSE_BRACKET
    ) {
      at++;
    }
    scratch.starts[0] = start;
    scratch.ends[0] = at;
    scratch.quoting[0] = BARE;
    if (at === numberEnd && at > start) {
      return at;
    }
    const word = at - start < 10 ? this.texts.word(scratch, 0).text : '';
    scratch.kinds[0] = word === 'null' ? EMPTY : TEXT;
    scratch.ends[0] = word === 'null' ? start : at;
    return word === 'null' || WORD.test(word) ? at : this.fail(at);
  }

  private skipSpaces(from: number): number {
    const { bytes } = this.row;
    let at = from;
    while (at < this.end && bytes[at] <= SPACE) {
      at++;
    }
    return at;
  }

  private fail(at: number): number {
    this.failedAt = at;
    return BROKEN;
  }

  private advanceTo(position: number): void {
    const { bytes } = this.row;
    for (let at = this.position; at < position; at++) {
      this.line += bytes[at] === LF ? 1 : 0;
    }
    this.position = position;
  }
}
