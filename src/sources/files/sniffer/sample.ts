import { BARE, type Cell, type CellTable, EMPTY, TEXT } from '../../../kernels/cell-table.ts';
import { LF } from '../bytes/ascii.ts';
import type { CellTexts } from '../cells/cell-texts.ts';
import { readSpelledNumber } from '../cells/spelled-number.ts';
import { classOf } from '../cells/words.ts';
import type { ImportContext } from '../import-context.ts';
import { readTimestamp, timestampParserFor } from '../time/timestamp-cells.ts';
import type { TimestampParser } from '../time/timestamp-parser.ts';
import type { Heading } from './heading.ts';

const MAX_ROWS = 300;
const MAX_CELLS = 20_000;
const MIN_ROWS = 5;
/** The numbers in this much text are cut from one decoded string, which is far quicker than decoding each. */
const DECODED_BYTES = 48 * 1024;

export interface SampleCell {
  readonly text: string;
  /** A `date` may have a time of day with it. A `clock` is a time of day alone. */
  readonly kind: 'missing' | 'number' | 'date' | 'clock' | 'text';
  /** A number's value, or a date's milliseconds into the day (-1 without them). */
  readonly value: number;
  readonly hasOffset?: boolean;
  readonly isQuoted?: boolean;
  /** How many bytes into its line the cell begins. */
  readonly position?: number;
}

export interface SampleRow {
  readonly line: number;
  readonly cells: readonly SampleCell[];
}

const NO_CELL: SampleCell = { text: '', kind: 'missing', value: NaN };

/** Gathers the first rows that are not blank, from which a layout is guessed. */
export class Sampler {
  readonly rows: SampleRow[] = [];
  private readonly texts: CellTexts;
  private readonly parser: TimestampParser;
  private readonly maxRows: number;
  private readonly host: ImportContext['host'];
  private cellCount = 0;

  constructor(context: ImportContext, texts: CellTexts, maxRows = MAX_ROWS) {
    this.texts = texts;
    this.parser = timestampParserFor(context);
    this.maxRows = maxRows;
    this.host = context.host;
  }

  /** Takes rows from `from` on, and says whether it wants more. */
  readonly take = (table: CellTable, from = 0): boolean => {
    const decoded = this.host.decodeText(table.text.subarray(0, DECODED_BYTES), 'windows-1252');
    for (let row = from; row < table.rowCount && this.wantsMore(); row++) {
      const cells = table.row(row);
      if (cells.some(({ kind }) => kind !== EMPTY)) {
        const lineStart = table.text.lastIndexOf(LF, cells[0].start) + 1;
        this.rows.push({ line: table.line(row), cells: cells.map((cell) => this.classify(cell, lineStart, decoded)) });
        this.cellCount += cells.length;
      }
    }
    return this.wantsMore();
  };

  private wantsMore(): boolean {
    const { length } = this.rows;
    return length < this.maxRows && (this.cellCount < MAX_CELLS || length < MIN_ROWS);
  }

  private classify(cell: Cell, lineStart: number, decoded: string): SampleCell {
    if (cell.kind === EMPTY) {
      return NO_CELL;
    }
    const { parser, texts } = this;
    const isDecoded = cell.kind > TEXT && cell.end <= decoded.length;
    const text = isDecoded ? decoded.slice(cell.start, cell.end) : texts.text(cell).trim();
    const position = cell.start - lineStart;
    if (cell.kind > TEXT) {
      return { text, position, kind: 'number', value: cell.number, isQuoted: cell.quoting !== BARE };
    }
    const number = /\d:\d\d/.test(text) ? undefined : readSpelledNumber(text);
    if (number) {
      return { text, position, kind: 'number', value: number.value };
    }
    if (readTimestamp(parser, cell, texts)) {
      const kind = parser.hasDate() ? 'date' : 'clock';
      return { text, position, kind, value: parser.clock, hasOffset: !Number.isNaN(parser.offset) };
    }
    return { text, position, kind: classOf(text) === 'missing' ? 'missing' : 'text', value: NaN };
  }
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
  const byKind: Record<SampleCell['kind'], SampleCell[]> = { date: [], clock: [], number: [], text: [], missing: [] };
  for (const row of rows) {
    const cell = cellAt(row, column);
    byKind[cell.kind].push(cell);
  }
  const { date, clock, number, text } = byKind;
  const cells = [date, clock, number, text].reduce((most, some) => (some.length > most.length ? some : most));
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
