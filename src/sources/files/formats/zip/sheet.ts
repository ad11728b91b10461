// Turns a worksheet into the CSV that a spreadsheet would save, with its dates in ISO form.
import { DAY, SECOND } from '../../../../time/calendar.ts';
import { unreadable } from '../../import-context.ts';
import { MAX_SERIAL, SERIAL_OF_1970 } from '../../time/time-layout.ts';
import { visitXml } from './xml.ts';

const MAX_ROWS = 1_048_576;
const MAX_COLUMNS = 16_384;
/** The rows are padded to one width, so a few cells far apart could claim gigabytes. */
const MAX_PADDING_PER_CHARACTER = 16;

/** What a cell's style makes of its number. */
export type NumberStyle = 'number' | 'date' | 'clock';

export interface Workbook {
  readonly strings: readonly string[];
  readonly styles: readonly NumberStyle[];
  readonly epoch: keyof typeof SERIAL_OF_1970;
}

/** Nothing for a sheet without a digit in it, such as one of notes. */
export function sheetAsCsv(xml: string, workbook: Workbook): string | undefined {
  const rows: string[][] = [];
  let row: string[] = [];
  let cell = { column: 0, type: 'n', style: 0, text: '' };
  let isInValue = false;
  let isInReading = false;
  visitXml(xml, {
    open(name, attribute) {
      if (name === 'row') {
        row = [];
        rows[checked(Number(attribute('r') ?? rows.length + 1), MAX_ROWS) - 1] = row;
      } else if (name === 'c') {
        const column = checked(columnOf(attribute('r')) || row.length + 1, MAX_COLUMNS) - 1;
        cell = { column, type: attribute('t') ?? 'n', style: Number(attribute('s') ?? 0), text: '' };
      }
      isInReading ||= name === 'rPh';
      isInValue = name === 'v' || (name === 't' && !isInReading);
    },
    text(text) {
      cell.text += isInValue ? text : '';
    },
    close(name) {
      isInValue = false;
      isInReading &&= name !== 'rPh';
      if (name === 'c') {
        row[cell.column] = cell.text === '' ? '' : csvCell(cell, workbook);
      }
    },
  });
  const widthOf = (cells: readonly string[]): number => cells.findLastIndex(Boolean) + 1;
  const width = rows.reduce((widest, cells) => Math.max(widest, widthOf(cells)), 0);
  const filled = rows.filter((cells) => widthOf(cells) > 0);
  if (width * filled.length > MAX_PADDING_PER_CHARACTER * xml.length) {
    throw unreadable('A sheet has a few cells far from its table. Clear them, or save the table as CSV.');
  }
  const lineOf = (cells: readonly string[] = []): string =>
    widthOf(cells) === 0 ? '' : Array.from({ length: width }, (_, i) => cells[i]).join();
  return filled.some((cells) => cells.some((text) => /^"?-?\d/.test(text)))
    ? `${Array.from(rows, lineOf).join('\n')}\n`
    : undefined;
}

function checked(number: number, most: number): number {
  if (!(Number.isInteger(number) && number >= 1 && number <= most)) {
    throw unreadable('It is a damaged workbook. Open it in a spreadsheet, and save it again.');
  }
  return number;
}

/** `C5` gives 3. */
function columnOf(reference = ''): number {
  const letters = /^[A-Z]*/.exec(reference)?.[0] ?? '';
  return [...letters].reduce((column, letter) => 26 * column + letter.charCodeAt(0) - 64, 0);
}

function csvCell({ type, style, text }: { type: string; style: number; text: string }, workbook: Workbook): string {
  switch (type) {
    case 'n':
      return numberText(Number(text), workbook.styles[style] ?? 'number', workbook) ?? text.trim();
    case 'b':
      return text === '1' ? 'TRUE' : 'FALSE';
    default: {
      const written = type === 's' ? (workbook.strings[Number(text)] ?? '') : text;
      const plain = written.replace(/_x([\dA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
      return plain === '' ? '' : `"${plain.replace(/[\r\n]+/g, ' ').replaceAll('"', '""')}"`;
    }
  }
}

/** Nothing for a number that is no date or time. */
function numberText(serial: number, style: NumberStyle, { epoch }: Workbook): string | undefined {
  if (style === 'number' || !(serial >= 0 && serial < MAX_SERIAL)) {
    return undefined;
  }
  const exact = (serial - SERIAL_OF_1970[epoch]) * DAY;
  // Spreadsheets keep 15 digits, and filling a column by adding steps drifts, so a whole second may be a little off.
  const second = Math.round(exact / SECOND) * SECOND;
  const iso = new Date(Math.abs(exact - second) < 0.9 ? second : Math.round(exact)).toISOString();
  const clock = iso.slice(11, 23).replace('.000', '');
  if (serial < 1 || (style === 'clock' && serial === 1)) {
    return serial === 1 ? '24:00:00' : clock;
  }
  return `${iso.slice(0, 10)} ${clock}`;
}
