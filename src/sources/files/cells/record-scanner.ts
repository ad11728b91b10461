import { type KeyStep, scanKeyed, type TableVisitor } from '../../../kernels/scanners.ts';
import type { Path } from '../../../paths/path.ts';
import { COMMA, CR, LF, SPACE } from '../bytes/ascii.ts';
import type { CellTexts } from './cell-texts.ts';

/** The keys of the two parts of a line of line protocol that have none. */
export const SERIES_KEY = '_series';
export const TIME_KEY = '_time';

const OPEN_BRACE = 0x7b;
const OPEN_BRACKET = 0x5b;
const MAX_KEYS = 20_000;

type Loss = 'badRecord' | 'badLine' | 'otherList';

export interface RecordSyntax {
  readonly syntax: 'json' | 'line protocol';
  /** The offset of the list of records, if an object is wrapped around it. */
  readonly start: number;
  /** The keys that have a column already. */
  readonly keys: readonly Path[];
}

/**
 * Finds the records of JSON Lines, of JSON lists or of line protocol, and lays each out as a row with a column for every
 * key met so far. Unlike `JSON.parse` it needs no more than one record in memory, keeps large integers, and survives a
 * broken record.
 */
export class RecordScanner {
  /** The keys of each column. */
  readonly keys: Path[];
  private readonly columns: Map<string, number>;
  private readonly texts: CellTexts;
  private readonly onLoss: (kind: Loss, line: number) => void;
  private readonly isJson: boolean;
  private readonly isWrapped: boolean;
  private readonly position = { offset: 0, line: 1, depth: 0 };
  /** The bytes of the wrapper that are still to be skipped. */
  private toSkip: number;
  private hasEnded = false;

  constructor({ syntax, start, keys }: RecordSyntax, texts: CellTexts, onLoss: (kind: Loss, line: number) => void) {
    this.keys = [...keys];
    this.columns = new Map(keys.map((path, column) => [JSON.stringify(path), column]));
    this.texts = texts;
    this.onLoss = onLoss;
    this.isJson = syntax === 'json';
    this.isWrapped = start > 0;
    this.toSkip = start;
  }

  /** The number of the line that comes next. */
  get line(): number {
    return this.position.line;
  }

  /** Scans the whole records at the start of the bytes, and gives their length. `isFinal` says that no more follow. */
  scan(bytes: Uint8Array, isFinal: boolean, visit: TableVisitor): number {
    const { position, isJson, isWrapped } = this;
    position.offset = 0;
    this.advanceTo(bytes, Math.min(this.toSkip, bytes.length));
    this.toSkip -= position.offset;
    if (!this.hasEnded && position.offset < bytes.length) {
      const columnOf = (steps: readonly KeyStep[]): number => this.columnOf(steps);
      const recover = (failedAt: number): boolean => this.skipBrokenRecord(bytes, failedAt, isFinal);
      scanKeyed(bytes, position, { isJson, isWrapped, columnOf, width: () => this.keys.length, recover }, visit);
      this.hasEnded = isWrapped && position.depth === 0;
    }
    if (this.hasEnded) {
      this.skipWrapper(bytes);
    }
    return position.offset;
  }

  private columnOf(steps: readonly KeyStep[]): number {
    const path = steps.map((step) => this.nameOf(step));
    const id = JSON.stringify(path);
    if (!this.columns.has(id) && this.keys.length >= MAX_KEYS) {
      this.onLoss('badRecord', this.line);
    } else if (!this.columns.has(id)) {
      this.columns.set(id, this.keys.length);
      this.keys.push(path);
    }
    return this.columns.get(id) ?? -1;
  }

  private nameOf(step: KeyStep): string {
    if (typeof step === 'object') {
      const name = this.texts.text(step);
      return this.isJson ? name : name.replace(/\\([ ,=])/g, '$1');
    }
    return { series: SERIES_KEY, time: TIME_KEY }[step] ?? String(step);
  }

  /** What follows the list of a wrapper is left out, and reported if it holds objects that might have been records. */
  private skipWrapper(bytes: Uint8Array): void {
    const bracket = bytes.indexOf(OPEN_BRACKET, this.position.offset);
    if (bracket >= 0 && bytes.subarray(bracket + 1).find((byte) => byte > SPACE) === OPEN_BRACE) {
      this.advanceTo(bytes, bracket);
      this.onLoss('otherList', this.line);
    }
    this.advanceTo(bytes, bytes.length);
  }

  /** Goes on at the next record, unless this one may only be unfinished. */
  private skipBrokenRecord(bytes: Uint8Array, failedAt: number, isFinal: boolean): boolean {
    const next = failedAt >= bytes.length && !isFinal ? undefined : this.findNextRecord(bytes);
    if (next === undefined && !isFinal) {
      return false;
    }
    this.onLoss(this.isJson ? 'badRecord' : 'badLine', this.line);
    this.advanceTo(bytes, next ?? bytes.length);
    return true;
  }

  /** In a list it is the next `{` after a comma, and otherwise the next that begins a line. */
  private findNextRecord(bytes: Uint8Array): number | undefined {
    const { offset, depth } = this.position;
    if (!this.isJson) {
      return bytes.indexOf(LF, offset) + 1 || undefined;
    }
    const opener = depth > 0 ? COMMA : LF;
    let previous = bytes[offset];
    for (let at = offset + 1; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte === OPEN_BRACE && previous === opener) {
        return at;
      }
      if (byte > SPACE) {
        previous = byte;
      } else if (depth <= 0 && (byte === LF || byte === CR)) {
        previous = LF;
      }
    }
    return previous === LF ? bytes.length : undefined;
  }

  private advanceTo(bytes: Uint8Array, offset: number): void {
    const { position } = this;
    const skipped = bytes.subarray(position.offset, offset);
    for (let at = skipped.indexOf(LF); at >= 0; at = skipped.indexOf(LF, at + 1)) {
      position.line++;
    }
    position.offset = offset;
  }
}
