// Each scanner hands over its rows a table at a time. A table lasts only for that call.
// The text may have up to 5 MB, which is what fits in scratch memory beside a table.
import { type Cell, CellTable, JSON_STRING, TEXT } from './cell-table.ts';
import { kernels } from './instance.ts';
import { allocate, withScratch } from './scratch.ts';

export const MAX_ROW_CELLS = 200_000;
const TABLE_ROWS = 1 << 15;
const TABLE_CELLS = 1 << 17;
/** A keyed scan needs two tables. */
const KEYED_TABLE_CELLS = 1 << 16;
const MAX_KEYS = 32_768;
const PADDING = 16;

/** Where a scan stands. A scanner updates it. */
export interface ScanPosition {
  offset: number;
  line: number;
}

export interface CsvDialect {
  /** A byte. A space stands for any run of spaces and tabs. */
  readonly separator: number;
  readonly quote: number;
  /** Whether quoted text is escaped as in IoTDB's export, instead of by doubling quotes. */
  readonly backslashes: boolean;
}

/** Returns false to end the scan. */
export type TableVisitor = (table: CellTable) => boolean | void;

/** Scans the whole lines of the text. Unless it is final, a quote that is open at its end may yet be closed. */
export function scanCsv(
  bytes: Uint8Array,
  position: ScanPosition,
  { separator, quote, backslashes, isFinal }: CsvDialect & { readonly isFinal: boolean },
  visit: TableVisitor
): void {
  let end = bytes.length;
  while (end > 0 && bytes[end - 1] !== 0x0a && bytes[end - 1] !== 0x0d) {
    end--;
  }
  withScratch(() => {
    const text = stageText(bytes);
    const table = new CellTable(text, TABLE_ROWS, TABLE_CELLS + MAX_ROW_CELLS + 1);
    const state = allocate(Int32Array, 2);
    state.set([text.byteOffset + position.offset, position.line]);
    const input = [
      state.byteOffset,
      text.byteOffset + end,
      Number(isFinal),
      separator,
      quote,
      Number(backslashes),
    ] as const;
    const output = [table.rows.byteOffset, TABLE_ROWS, table.cells.byteOffset, TABLE_CELLS, MAX_ROW_CELLS] as const;
    for (let goesOn = true; goesOn;) {
      table.accept(kernels().scanCsv(...input, ...output));
      position.offset = state[0] - text.byteOffset;
      position.line = state[1];
      goesOn = table.rowCount > 0 && withScratch(() => visit(table)) !== false;
    }
  });
}

export interface KeyedPosition extends ScanPosition {
  /** How many of JSON's lists are open. */
  depth: number;
}

/** A step of a key's path: a name, an index into a list, or one of the two cells of line protocol that have no name. */
export type KeyStep = Cell | number | 'series' | 'time';

export interface KeyedFormat {
  readonly isJson: boolean;
  /** The scan ends with the outermost list. */
  readonly isWrapped: boolean;
  /** The column of a key's values, or -1 to leave them out. */
  columnOf(path: readonly KeyStep[]): number;
  /** The number of columns so far. */
  width(): number;
  /** Moves the position past a record that could not be read beyond `failedAt`. It returns false to end the scan. */
  recover(failedAt: number): boolean;
}

/** Scans JSON records or line protocol into tables that have a column for each key. */
export function scanKeyed(bytes: Uint8Array, position: KeyedPosition, format: KeyedFormat, visit: TableVisitor): void {
  withScratch(() => {
    const text = stageText(bytes);
    const base = text.byteOffset;
    const found = new CellTable(text, TABLE_ROWS, 2 * KEYED_TABLE_CELLS);
    const keys = allocate(Int32Array, 6 * MAX_KEYS + 2 * KEYED_TABLE_CELLS);
    const state = allocate(Int32Array, 5);
    const input = [state.byteOffset, base + text.length, Number(format.isJson), Number(format.isWrapped)] as const;
    const output = [
      found.rows.byteOffset,
      TABLE_ROWS,
      found.cells.byteOffset,
      KEYED_TABLE_CELLS,
      keys.byteOffset,
    ] as const;
    for (let goesOn = true; goesOn && position.offset < text.length;) {
      state.set([base + position.offset, position.line, position.depth]);
      found.accept(kernels().scanKeyed(...input, ...output));
      const [offset, line, depth, failedAt, keyCount] = state;
      Object.assign(position, { offset: offset - base, line, depth });
      goesOn =
        withScratch(() => arrange(found, keys, keyCount, format, visit)) &&
        (failedAt === 0 ? !(format.isWrapped && depth === 0) : format.recover(failedAt - base));
    }
  });
}

function arrange(
  found: CellTable,
  keys: Int32Array,
  keyCount: number,
  format: KeyedFormat,
  visit: TableVisitor
): boolean {
  const columns = allocate(Int32Array, keyCount);
  const paths: KeyStep[][] = [];
  for (let key = 0; key < keyCount; key++) {
    paths.push([...(paths[keys[4 * key]] ?? []), stepOf(keys.subarray(4 * key), found)]);
    columns[key] = keys[4 * key + 3] === 1 ? format.columnOf(paths[key]) : -1;
  }
  const width = Math.max(1, format.width());
  const maxRows = Math.min(found.rowCount, Math.ceil(KEYED_TABLE_CELLS / width));
  const table = new CellTable(found.text, maxRows, maxRows * width);
  const source = [found.cells.byteOffset, keys.byteOffset + 24 * MAX_KEYS, columns.byteOffset] as const;
  for (let first = 0; first < found.rowCount; first += maxRows) {
    table.rowCount = Math.min(maxRows, found.rowCount - first);
    const rows = found.rows.byteOffset + 8 * first;
    kernels().arrangeCells(table.rowCount, rows, ...source, width, table.rows.byteOffset, table.cells.byteOffset);
    if (withScratch(() => visit(table)) === false) {
      return false;
    }
  }
  return true;
}

function stepOf([parent, address, length]: Int32Array, table: CellTable): KeyStep {
  if (parent < -1) {
    return parent === -2 ? 'series' : 'time';
  }
  const start = address - table.text.byteOffset;
  const name = { bytes: table.text, start, end: start + length, kind: TEXT, quoting: JSON_STRING, number: NaN };
  return address === 0 ? length : { ...name, line: table.line(0) };
}

/** Scanners read a few bytes past the end, which must be zeros. */
function stageText(bytes: Uint8Array): Uint8Array {
  const text = allocate(Uint8Array, bytes.length + PADDING);
  text.set(bytes);
  text.set(new Uint8Array(PADDING), bytes.length);
  return text.subarray(0, bytes.length);
}
