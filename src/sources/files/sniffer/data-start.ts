import { timeNameStrength } from './column-names.ts';
import { cellAt, type SampleCell, type SampleRow } from './sample.ts';

const RUN = 3;

/** A sample, cut where its first table's data begins. */
export interface SplitSample {
  readonly above: readonly SampleRow[];
  /** Up to the next header, and without comments. */
  readonly body: readonly SampleRow[];
  /** The column by which data was told from other rows: the one with the most dates or, failing that, numbers. */
  readonly anchor: number;
}

/** Data begins under a row that names the time, or else with the first run of rows that are filled like most. */
export function splitAtData(sample: readonly SampleRow[], afterLine: number): SplitSample {
  const rows = sample.filter(
    (row) => row.line > afterLine && row.cells.length > 1 && !isComment(row) && !isFormatRow(row)
  );
  const dates = fullestColumn(rows, 'date');
  const numbers = fullestColumn(rows, 'number');
  const { kind, column: anchor } = dates.count * 3 > numbers.count ? dates : numbers;
  // A header may hold numbers too, such as depths, beside the name of the time.
  const isHeader = (index: number): boolean =>
    index + 1 < rows.length &&
    !rows[index].cells.some((cell) => cell.kind === 'date') &&
    rows[index].cells.some((cell, column) => namesTime(cell) && cellAt(rows[index + 1], column).kind === kind);
  const fits = (row: SampleRow): boolean => cellAt(row, anchor).kind === kind;
  const width = usualWidth(rows.filter(fits));
  const beginsRun = (index: number): boolean =>
    rows[index].cells.length * 2 > width && rows.slice(index, index + RUN).every(fits);
  const isUnderHeader = (index: number): boolean => index > 0 && isHeader(index - 1);
  const headed = rows.find((row, index) => fits(row) && isUnderHeader(index));
  // Details such as "Start" and "End" hold dates too, but no values after them, as the table below them does.
  const isDetail = ({ cells }: SampleRow): boolean =>
    headed !== undefined &&
    cells.findLastIndex(({ text }) => text !== '') === anchor &&
    headed.cells.length > anchor + 1;
  const found = rows.findIndex(
    (row, index) => fits(row) && !isHeader(index) && (isUnderHeader(index) || (beginsRun(index) && !isDetail(row)))
  );
  const start = found >= 0 ? found : rows.findIndex(fits);
  if (start < 0) {
    return { above: sample, body: [], anchor };
  }
  const end = rows.findIndex((_, index) => index > start && isHeader(index));
  return {
    above: sample.filter(({ line }) => line < rows[start].line),
    body: rows.slice(start, end < 0 ? undefined : end),
    anchor,
  };
}

function fullestColumn(
  rows: readonly SampleRow[],
  kind: SampleCell['kind']
): { kind: SampleCell['kind']; column: number; count: number } {
  const counts: number[] = [];
  for (const { cells } of rows) {
    for (let column = 0; column < cells.length; column++) {
      counts[column] = (counts[column] ?? 0) + Number(cells[column].kind === kind);
    }
  }
  const count = counts.reduce((most, one) => Math.max(most, one), 0);
  return { kind, count, column: Math.max(counts.indexOf(count), 0) };
}

export function usualWidth(rows: readonly SampleRow[]): number {
  return rows.map(({ cells }) => cells.length).sort((a, b) => a - b)[rows.length >> 1] ?? 0;
}

export function namesTime({ kind, text }: SampleCell): boolean {
  return kind === 'text' && (timeNameStrength(text) === 2 || /^(?:year|jahr)$/i.test(text));
}

/** Spreadsheets' errors, such as `#N/A` and `#DIV/0!`, are not comments. */
export function isCommentText(firstCell: string): boolean {
  return /^(?:#(?!N\/A|[A-Z/0]+[!?])|\/\/|%\s|;|```)/.test(firstCell);
}

/** A row of data may begin with a tag such as `#1`. */
export function isComment(row: SampleRow): boolean {
  const { text } = cellAt(row, 0);
  return isCommentText(text) && !(/^#\S/.test(text) && row.cells.some(({ kind }) => kind === 'date'));
}

/** A row that gives each column's width and type, such as `5s 20d 14n`. */
export function isFormatRow({ cells }: SampleRow): boolean {
  return cells.every(({ text }) => /^\d+[sdn]$/.test(text));
}
