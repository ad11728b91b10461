// The formats that programs read. They are a contract, and do not depend on the terminal.
import type { Table, TableColumn } from '../../engine/result.ts';
import { groupDigits } from '../../limits/limits.ts';
import { cellValue } from '../../engine/output/cell-value.ts';
import { formatTime, type Zone } from '../../time/zone.ts';
import { isNumberColumn, isTimeColumn } from './display.ts';
import { pad, printable, widthOf } from './terminal-text.ts';

const ROWS_MEASURED = 10_000;

/** One line. Time is a number; other INT64 values, NaN and the infinities are strings, since JSON would spoil them. */
export function* jsonText({ length, columns }: Table, more: object): Generator<string> {
  const cell = (column: TableColumn, row: number): string => {
    const value = cellValue(column, row);
    if (value === null || typeof value === 'string' || typeof value === 'boolean') {
      return JSON.stringify(value);
    }
    const fits = column.role === 'time' || (column.type !== 'INT64' && Number.isFinite(value));
    const number = Object.is(value, -0) ? '-0.0' : String(value);
    return fits ? number : `"${value}"`;
  };
  yield `{"columns":${JSON.stringify(columns.map(({ name, type }) => ({ name, type })))},"rows":[`;
  for (let row = 0; row < length; row++) {
    yield `${row === 0 ? '' : ','}[${columns.map((column) => cell(column, row)).join()}]`;
  }
  yield `],${JSON.stringify(more).slice(1)}\n`;
}

/** Text is always quoted, so an empty one differs from null. An apostrophe keeps a spreadsheet from running it. */
export function* csvText({ length, columns }: Table, zone: Zone): Generator<string> {
  const quoted = (text: string): string =>
    `"${/^[=+\-@\t\r]/.test(text) && !Number.isFinite(Number(text)) ? "'" : ''}${text.replaceAll('"', '""')}"`;
  yield `${columns.map(({ name }) => (/^\w[\w.()]*$/.test(name) ? name : quoted(name))).join()}\n`;
  for (let row = 0; row < length; row++) {
    const cells = columns.map((column) => {
      const text = cellText(column, row, zone);
      return text !== undefined && column.type === 'TEXT' ? quoted(text) : text;
    });
    yield `${cells.join()}\n`;
  }
}

/** Every row and column in full, aligned by the widths of the first rows. */
export function* tableText({ length, columns }: Table, zone: Zone): Generator<string> {
  const cellsOf = (row: number): string[] => columns.map((column) => printable(cellText(column, row, zone) ?? 'null'));
  const names = columns.map(({ name }) => printable(name));
  let widths = names.map(widthOf);
  for (let row = 0; row < Math.min(length, ROWS_MEASURED); row++) {
    const cells = cellsOf(row);
    widths = widths.map((width, index) => Math.max(width, widthOf(cells[index])));
  }
  const line = (cells: readonly string[]): string => {
    const padded = cells.map((text, index) => pad(text, widths[index], isNumberColumn(columns[index])));
    return `${padded.join('  ').trimEnd()}\n`;
  };

  if (columns.length > 0) {
    yield line(names) + line(widths.map((width) => '-'.repeat(width)));
  }
  for (let row = 0; row < length; row++) {
    yield line(cellsOf(row));
  }
  yield `${groupDigits(length)} ${length === 1 ? 'row' : 'rows'}\n`;
}

function cellText(column: TableColumn, row: number, zone: Zone): string | undefined {
  const value = cellValue(column, row);
  if (value === null) {
    return undefined;
  }
  return isTimeColumn(column) ? formatTime(Number(value), zone) : String(value);
}
