import type { Table } from '../../engine/result.ts';
import { groupDigits } from '../../limits/limits.ts';
import type { Zone } from '../../time/zone.ts';
import { displayCells, isNumberColumn, isTimeColumn, withoutSharedPath } from './display.ts';
import { pad, shorten, widestOf } from './terminal-text.ts';

const ROWS_AT_EACH_END = 20;
/** A result with no more rows than this is turned on its side if it is too wide. */
const MAX_TRANSPOSED_ROWS = 3;
/** A text or a heading is not shortened below this. */
const MIN_SHORTENED_WIDTH = 16;
const GAP = '  ';

/** A column as it is printed. */
interface TextColumn {
  readonly name: string;
  readonly unit: string;
  readonly cells: readonly string[];
  readonly isText: boolean;
  readonly alignRight: boolean;
}

/** A table for a person at a terminal: it has units and short headings, and fits the given width. */
export function fittedTable(table: Table, zone: Zone, width: number): string {
  const rows = shownRows(table.length);
  const { sharedPath, names } = withoutSharedPath(table.columns.map(({ name }) => name));
  const columns = table.columns
    .map((column, index) => ({
      name: names[index],
      unit: isTimeColumn(column) ? zone.name : (column.unit ?? ''),
      cells: displayCells(column, rows, zone),
      isText: column.type === 'TEXT',
      alignRight: isNumberColumn(column),
    }))
    // A listing has several columns that only a server fills.
    .filter(({ cells, isText }) => !(isText && rows.length === table.length && isAllNull(cells)) || rows.length === 0);

  const transposes = rows.length > 0 && rows.length <= MAX_TRANSPOSED_ROWS && widthNeeded(columns, Infinity) > width;
  const wanted = transposes ? transposed(columns) : columns;
  const shown = leadingColumns(wanted, width);
  const lines = layOut(shown, widestThatFits(shown, width));
  if (rows.length < table.length) {
    lines.splice(-ROWS_AT_EACH_END, 0, '…');
  }
  const hiddenColumns = wanted.length - shown.length;
  const isAbridged = rows.length < table.length || hiddenColumns > 0;
  const summary = [
    `${groupDigits(table.length)} ${table.length === 1 ? 'row' : 'rows'}`,
    rows.length < table.length ? ` (${rows.length} shown)` : '',
    hiddenColumns > 0 ? `, ${wanted.length} columns (${shown.length} shown)` : '',
    sharedPath ? ` from ${sharedPath}` : '',
  ];
  const advice = isAbridged ? ['For all of it, use the csv format or pipe the output.'] : [];
  return [...lines, summary.join(''), ...advice].map((line) => `${shorten(line, width)}\n`).join('');
}

function shownRows(length: number): number[] {
  const skipped = Math.max(0, length - 2 * ROWS_AT_EACH_END);
  return Array.from({ length: length - skipped }, (_, index) => (index < ROWS_AT_EACH_END ? index : index + skipped));
}

function isAllNull(cells: readonly string[]): boolean {
  return cells.every((cell) => cell === 'null');
}

function transposed(columns: readonly TextColumn[]): TextColumn[] {
  const text = (cells: string[]): TextColumn => ({ name: '', unit: '', cells, isText: true, alignRight: false });
  const values = columns[0].cells.map((_, row) => ({
    ...text(columns.map(({ cells }) => cells[row])),
    alignRight: true,
  }));
  return [text(columns.map(({ name }) => name)), ...values, text(columns.map(({ unit }) => unit))];
}

/** Headings and texts are shortened to `maxWidth`. Numbers and times never are. */
function widthOfColumn({ name, unit, cells, isText }: TextColumn, maxWidth: number): number {
  const natural = widestOf([name, unit, ...cells]);
  return Math.max(Math.min(natural, maxWidth), isText ? 0 : widestOf(cells));
}

function widthNeeded(columns: readonly TextColumn[], maxWidth: number): number {
  return columns.reduce((sum, column) => sum + widthOfColumn(column, maxWidth) + GAP.length, -GAP.length);
}

/** As many columns from the left as fit when shortened, and at least one. */
function leadingColumns(columns: readonly TextColumn[], width: number): readonly TextColumn[] {
  let count = 1;
  while (count < columns.length && widthNeeded(columns.slice(0, count + 1), MIN_SHORTENED_WIDTH) <= width) {
    count++;
  }
  return columns.slice(0, count);
}

function widestThatFits(columns: readonly TextColumn[], width: number): number {
  let maxWidth = width;
  while (maxWidth > MIN_SHORTENED_WIDTH && widthNeeded(columns, maxWidth) > width) {
    maxWidth--;
  }
  return maxWidth;
}

function layOut(columns: readonly TextColumn[], maxWidth: number): string[] {
  const widths = columns.map((column) => widthOfColumn(column, maxWidth));
  const line = (textOf: (column: TextColumn, width: number) => string): string =>
    columns
      .map((column, index) =>
        pad(shorten(textOf(column, widths[index]), widths[index]), widths[index], column.alignRight)
      )
      .join(GAP)
      .trimEnd();
  const headings = [line(({ name }) => name), line(({ unit }) => unit)].filter(Boolean);
  const rule = headings.length > 0 ? [line((_, width) => '─'.repeat(width))] : [];
  const body = columns.at(0)?.cells.map((_, row) => line(({ cells }) => cells[row])) ?? [];
  return [...headings, ...rule, ...body];
}
