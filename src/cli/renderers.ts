import type { Table, TableColumn } from '../engine/result.ts';
import { isNumeric } from '../series/data-type.ts';
import { groupDigits } from '../limits/limits.ts';
import { cellValue } from '../engine/output/cell-value.ts';
import { formatTime, type Zone } from '../time/zone.ts';

/** A terminal is shown this many rows from each end of a longer result. */
const ROWS_AT_EACH_END = 50;
const ROWS_MEASURED = 10_000;
const WIDE =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\p{Emoji_Presentation}]/gu;

/** One line. Time is a number; other INT64 values, NaN and the infinities are strings, since JSON would spoil them. */
export function* jsonText({ length, columns }: Table, more: object): Generator<string> {
  const cell = (column: TableColumn, row: number): string => {
    const value = cellValue(column, row);
    if (value === null || typeof value === 'string' || typeof value === 'boolean') {
      return JSON.stringify(value);
    }
    const fits = column.role === 'time' || (column.type !== 'INT64' && Number.isFinite(value));
    return fits ? (Object.is(value, -0) ? '-0.0' : String(value)) : `"${value}"`;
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

export function* tableText({ length, columns }: Table, zone: Zone, abridge: boolean): Generator<string> {
  const skipped = abridge ? Math.max(0, length - 2 * ROWS_AT_EACH_END) : 0;
  const cellsOf = (shown: number): string[] =>
    columns.map((column) =>
      printable(cellText(column, shown < ROWS_AT_EACH_END ? shown : shown + skipped, zone) ?? 'null')
    );
  const names = columns.map(({ name }) => printable(name));
  const widths = names.map(widthOf);
  for (let shown = 0; shown < Math.min(length - skipped, ROWS_MEASURED); shown++) {
    cellsOf(shown).forEach((text, index) => (widths[index] = Math.max(widths[index], widthOf(text))));
  }
  const line = (cells: readonly string[]): string => {
    const padded = cells.map((text, index) => {
      const padding = ' '.repeat(Math.max(0, widths[index] - widthOf(text)));
      return isNumeric(columns[index].type) && columns[index].role === 'value' ? padding + text : text + padding;
    });
    return `${padded.join('  ').trimEnd()}\n`;
  };

  if (columns.length > 0) {
    yield line(names) + line(widths.map((width) => '-'.repeat(width)));
  }
  for (let shown = 0; shown < length - skipped; shown++) {
    if (shown === ROWS_AT_EACH_END && skipped > 0) {
      yield `... ${groupDigits(skipped)} more rows: pipe the output, or use --format csv, to get them all ...\n`;
    }
    yield line(cellsOf(shown));
  }
  yield `${groupDigits(length)} ${length === 1 ? 'row' : 'rows'}\n`;
}

/** Control characters are shown as escapes, so that a file's text cannot drive the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (char) =>
    char === '\n' ? '\\n' : `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`
  );
}

function cellText(column: TableColumn, row: number, zone: Zone): string | undefined {
  const value = cellValue(column, row);
  const isTime = column.role === 'time' || column.role === 'endTime';
  return value === null ? undefined : isTime ? formatTime(Number(value), zone) : String(value);
}

function widthOf(text: string): number {
  return /^[ -~]*$/.test(text)
    ? text.length
    : [...text.replace(/\p{M}/gu, '')].length + (text.match(WIDE)?.length ?? 0);
}
