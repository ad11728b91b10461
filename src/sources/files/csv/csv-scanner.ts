import { BACKSLASH, COMMA, CR, LF, QUOTE, SPACE, TAB } from '../bytes/ascii.ts';
import { readPlainNumber } from '../cells/plain-number.ts';
import { BACKSLASHED, BARE, EMPTY, PADDING, QUOTED, Row, TEXT } from '../cells/row.ts';

export interface CsvDialect {
  /** A byte. A space stands for any run of spaces and tabs. */
  readonly separator: number;
  readonly quote: number;
  /** Whether quoted text is escaped as in IoTDB's export, instead of by doubling quotes. */
  readonly backslashes: boolean;
}

/** A quote that is still open after this many bytes and a line break was never meant to open anything. */
const LONGEST_MULTILINE_CELL = 256 * 1024;
export const MAX_CELLS = 200_000;
const UNFINISHED = -1;
const NOT_QUOTED = -2;

/** Splits bytes into rows and cells, and reads plain numbers in the same pass. */
export class CsvScanner {
  readonly row = new Row();
  /** The offset of the first byte that is not yet part of a row. */
  position = 0;
  /** The number of the line at that offset. */
  line = 1;
  /** Of the bytes, and of their whole lines. */
  private length = 0;
  private end = 0;
  private isFinal = false;
  private endedInCr = false;
  private readonly dialect: CsvDialect;

  constructor(dialect: CsvDialect) {
    this.dialect = dialect;
  }

  /** Continues with padded bytes. Unless they are final, a quote that is open at their end may yet be closed. */
  open(bytes: Uint8Array, isFinal: boolean): void {
    let end = bytes.length - PADDING;
    while (end > 0 && bytes[end - 1] !== LF && bytes[end - 1] !== CR) {
      end--;
    }
    this.row.pointAt(bytes);
    this.position = this.endedInCr && bytes[0] === LF ? 1 : 0;
    this.endedInCr &&= bytes.length === PADDING;
    this.length = bytes.length - PADDING;
    this.end = end;
    this.isFinal = isFinal;
  }

  /** Fills the row, if the bytes hold another whole one. Cells beyond `MAX_CELLS` overwrite each other. */
  next(): boolean {
    const { row, line } = this;
    const { bytes } = row;
    const { separator } = this.dialect;
    const otherMark = separator === COMMA ? -1 : COMMA;
    let at = this.position;
    if (at >= this.end) {
      return false;
    }
    let cell = 0;
    let byte: number;
    do {
      if (cell === row.capacity) {
        row.reserve(cell + 1);
      }
      const start = at;
      at = readPlainNumber(row, cell, start, otherMark);
      byte = bytes[at];
      if ((byte === separator || byte === LF || byte === CR) && (at > start || byte !== SPACE)) {
        row.starts[cell] = start;
        row.ends[cell] = at;
        row.quoting[cell] = BARE;
        if (at === start) {
          row.kinds[cell] = EMPTY;
        }
      } else {
        at = this.readOtherCell(cell, start, at, otherMark);
        if (at === UNFINISHED) {
          this.line = line;
          return false;
        }
        byte = bytes[at];
      }
      at++;
      cell += cell < MAX_CELLS ? 1 : 0;
    } while (byte !== LF && byte !== CR);
    this.endedInCr = byte === CR && at === this.length;
    this.position = byte === CR && bytes[at] === LF ? at + 1 : at;
    this.line++;
    row.count = cell;
    row.line = line;
    return true;
  }

  /** Reads a cell that is padded, quoted or not a number, and returns the offset of the byte that ends it. */
  private readOtherCell(cell: number, cellStart: number, numberEnd: number, otherMark: number): number {
    const { row } = this;
    const { bytes } = row;
    const { separator, quote } = this.dialect;
    const start = this.skipSpaces(cellStart);
    if (bytes[start] === quote) {
      const end = this.readQuotedCell(cell, start + 1);
      if (end !== NOT_QUOTED) {
        return end;
      }
    }
    const plainEnd = start === cellStart ? numberEnd : readPlainNumber(row, cell, start, otherMark);
    const alsoSeparator = separator === SPACE ? TAB : separator;
    let at = plainEnd;
    for (let byte = bytes[at]; byte !== separator && byte !== LF && byte !== CR && byte !== alsoSeparator;) {
      byte = bytes[++at];
    }
    let end = at;
    while (end > start && bytes[end - 1] <= SPACE) {
      end--;
    }
    row.starts[cell] = start;
    row.ends[cell] = end;
    row.quoting[cell] = BARE;
    if (end === start || end !== plainEnd) {
      row.kinds[cell] = end === start ? EMPTY : TEXT;
    }
    return at;
  }

  private readQuotedCell(cell: number, start: number): number {
    const { row, end } = this;
    const { bytes } = row;
    const { separator, quote, backslashes } = this.dialect;
    let breaks = 0;
    for (let at = start; at < end; at++) {
      const byte = bytes[at];
      if (byte === quote) {
        if (bytes[at + 1] === quote && !backslashes) {
          at++;
          continue;
        }
        const after = separator === SPACE ? at + 1 : this.skipSpaces(at + 1);
        if (bytes[after] === separator || bytes[after] === LF || bytes[after] === CR) {
          row.starts[cell] = start;
          row.ends[cell] = at;
          row.quoting[cell] = backslashes ? BACKSLASHED : QUOTED;
          if (at === start || readPlainNumber(row, cell, start, COMMA) !== at) {
            row.kinds[cell] = at === start ? EMPTY : TEXT;
          }
          this.line += breaks;
          return after;
        }
        if (breaks > 0 || quote !== QUOTE) {
          return NOT_QUOTED;
        }
      } else if (byte === LF || (byte === CR && bytes[at + 1] !== LF)) {
        breaks++;
        if (at - start > LONGEST_MULTILINE_CELL) {
          return NOT_QUOTED;
        }
      } else if (byte === BACKSLASH && backslashes && bytes[at + 1] > CR) {
        at++;
      }
    }
    return this.isFinal ? NOT_QUOTED : UNFINISHED;
  }

  /** NUL counts as a space, because loggers that lose power leave runs of it. */
  private skipSpaces(from: number): number {
    const { bytes } = this.row;
    const tabIsSpace = this.dialect.separator !== TAB;
    let at = from;
    while (bytes[at] === SPACE || bytes[at] === 0 || (bytes[at] === TAB && tabIsSpace)) {
      at++;
    }
    return at;
  }
}
