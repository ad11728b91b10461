import type { CellTexts } from '../cells/cell-texts.ts';
import { EMPTY, type Row, TEXT } from '../cells/row.ts';
import { readSpelledNumber } from '../cells/spelled-number.ts';
import { senseOf } from '../cells/words.ts';
import { Stamp } from '../time/stamp.ts';
import { readStamp } from '../time/time-reader.ts';
import type { Heading } from './heading.ts';

const MAX_ROWS = 300;
const MAX_CELLS = 20_000;
const MIN_ROWS = 5;

export interface SampleCell {
  readonly text: string;
  /** A `date` may have a time of day with it. A `clock` is a time of day alone. */
  readonly kind: 'missing' | 'number' | 'date' | 'clock' | 'text';
  /** A number's value, or a date's milliseconds into the day (-1 without them). */
  readonly value: number;
  readonly hasOffset?: boolean;
}

export interface SampleRow {
  readonly line: number;
  readonly cells: readonly SampleCell[];
}

const NO_CELL: SampleCell = { text: '', kind: 'missing', value: NaN };

/** The first rows of a file that are not blank, from which its layout is guessed. */
export function takeSample(
  scanner: { readonly row: Row; next(): boolean },
  texts: CellTexts,
  mostRows = MAX_ROWS
): SampleRow[] {
  const { row } = scanner;
  const stamp = new Stamp();
  const rows: SampleRow[] = [];
  let cellCount = 0;
  while (rows.length < mostRows && (cellCount < MAX_CELLS || rows.length < MIN_ROWS) && scanner.next()) {
    if (!row.isBlank()) {
      rows.push({
        line: row.line,
        cells: Array.from({ length: row.count }, (_, cell) => classify(row, cell, texts, stamp)),
      });
      cellCount += row.count;
    }
  }
  return rows;
}

function classify(row: Row, cell: number, texts: CellTexts, stamp: Stamp): SampleCell {
  if (row.kinds[cell] === EMPTY) {
    return NO_CELL;
  }
  const text = texts.text(row, cell).trim();
  if (row.kinds[cell] > TEXT) {
    return { text, kind: 'number', value: row.numbers[cell] };
  }
  const number = readSpelledNumber(text);
  if (number) {
    return { text, kind: 'number', value: number.value };
  }
  if (readStamp(stamp, row, cell, texts)) {
    return {
      text,
      kind: stamp.hasDate() ? 'date' : 'clock',
      value: stamp.clock,
      hasOffset: !Number.isNaN(stamp.offset),
    };
  }
  return { text, kind: senseOf(text) === 'missing' ? 'missing' : 'text', value: NaN };
}

export function cellAt({ cells }: SampleRow, column: number): SampleCell {
  return cells[column] ?? NO_CELL;
}

/** What a column of the sample holds. */
interface ColumnProfile {
  /** The commonest kind among the cells that are not missing. */
  readonly kind: SampleCell['kind'];
  /** The cells of that kind. */
  readonly cells: readonly SampleCell[];
  readonly distinct: number;
  /** Whether most rows have such a cell. */
  readonly isFilled: boolean;
}

export function profileOf(rows: readonly SampleRow[], column: number): ColumnProfile {
  const all = rows.map((row) => cellAt(row, column));
  const cells = (['date', 'clock', 'number', 'text'] as const)
    .map((kind) => all.filter((cell) => cell.kind === kind))
    .reduce((most, some) => (some.length > most.length ? some : most));
  return {
    kind: cells[0]?.kind ?? 'missing',
    cells,
    distinct: new Set(cells.map(({ text }) => text)).size,
    isFilled: cells.length > 0 && cells.length * 2 >= rows.length,
  };
}

export interface SampledColumn extends ColumnProfile {
  readonly heading: Heading;
}
