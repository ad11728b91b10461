import { isUnit } from '../cells/units.ts';
import { type ImportContext, unreadable } from '../import-context.ts';
import { settingName } from '../import-options.ts';
import { dateOrderNamed, timeNameStrength } from '../layout/column-names.ts';
import type { HeaderCell } from '../layout/heading.ts';
import { isAnnotation } from '../layout/influx.ts';
import { cellAt, type SampleRow } from '../layout/sample.ts';

const SEARCHED_ROWS = 40;
const RUN = 3;

/** Where a CSV file's table begins, and what the rows above its data say. */
export interface TableTop {
  /** 0 if the columns have no names. */
  readonly headerLine: number;
  /** Lines that have been used for their units. */
  readonly unitLine?: number;
  /** Every line from this one on is taken for data. */
  readonly dataLine: number;
  readonly header: readonly HeaderCell[];
  /** The text of the rows between the header and the data. */
  readonly hints: string;
  readonly rows: readonly SampleRow[];
}

/** Finds the header among titles, comments and rows of units, by looking upwards from where the data begins. */
export function findTableTop(sample: readonly SampleRow[], { options }: ImportContext): TableTop {
  const { first, anchor } = findData(sample.filter(({ line }) => line > (options.headerLine ?? 0)));
  const above = sample.filter(({ line }) => line < (first?.line ?? Infinity));
  const body = sample.slice(above.length).filter((row) => !isComment(row));
  const header =
    options.headerLine === undefined
      ? bestHeader(above, body, anchor)
      : above.find(({ line }) => line === options.headerLine);
  if (!header) {
    if (options.headerLine) {
      throw unreadable(
        `Line ${options.headerLine}, which ${settingName('headerLine')} names, is empty or too far down.`
      );
    }
    const start =
      above.find((row) => !isComment(row) && cellAt(row, anchor).kind === (first && cellAt(first, anchor).kind)) ??
      first;
    const unnamed = Array.from({ length: usualWidth(body) }, () => ({ text: '' }));
    return { headerLine: 0, dataLine: start?.line ?? 1, header: unnamed, hints: '', rows: body };
  }

  const below = above.slice(above.indexOf(header) + 1);
  const firstData = below.findIndex((row) => !isComment(row) && holdsData(row));
  const subheadings = firstData < 0 ? below : below.slice(0, firstData);
  const units = subheadings.find(isUnitRow);
  const names = header.cells.map(({ text }, column) =>
    column === 0 && isComment(header) ? text.replace(/^(?:#|\/\/|%)+\s*/, '') : text
  );
  // R leaves out the header of the column that holds its row names.
  const shift = Number(
    body.length > 0 &&
      body.every(({ cells }) => cells.length === names.length + 1 && cells[names.length].text !== '') &&
      cellAt(body[0], 0).kind === 'date' &&
      timeNameStrength(names[0]) === 0 &&
      names.every((name) => timeNameStrength(name) < 2)
  );
  const groups = groupsOver(names, above[above.indexOf(header) - 1]);
  const cells = names.map((text, column) => ({
    text,
    above: groups?.[column],
    unit: units && unitIn(cellAt(units, column).text),
  }));
  return {
    headerLine: header.line,
    unitLine: units?.line,
    dataLine: (subheadings.at(-1) ?? header).line + 1,
    header: shift ? [{ text: '' }, ...cells] : cells,
    hints: subheadings.map((row) => cellAt(row, anchor).text).join(' '),
    rows: [...below.slice(subheadings.length).filter((row) => !isComment(row)), ...body],
  };
}

export function isCommentText(firstCell: string): boolean {
  return /^(?:#(?!N\/A|[A-Z/0]+[!?])|\/\/|%\s|;|```)/.test(firstCell);
}

function isComment(row: SampleRow): boolean {
  return (
    isCommentText(cellAt(row, 0).text) &&
    !row.cells.slice(1).some(({ kind }) => kind === 'date' && !/^#\s|^#$/.test(cellAt(row, 0).text))
  );
}

function holdsData({ cells }: SampleRow): boolean {
  return cells.some(({ kind }) => kind === 'date' || kind === 'number' || kind === 'clock');
}

/** The data is anchored in the column with the most dates or, failing that, numbers. It begins where a run of them does. */
function findData(sample: readonly SampleRow[]): { first?: SampleRow; anchor: number } {
  const rows = sample.filter((row) => !isComment(row) && row.cells.length > 1);
  const [dates, numbers] = (['date', 'number'] as const).map((kind) => {
    const counts: number[] = [];
    rows.forEach(({ cells }) =>
      cells.forEach((cell, column) => (counts[column] = (counts[column] ?? 0) + Number(cell.kind === kind)))
    );
    const count = counts.reduce((most, one) => Math.max(most, one), 0);
    return { kind, count, anchor: Math.max(counts.indexOf(count), 0) };
  });
  const { kind, anchor } = dates.count * 3 > numbers.count ? dates : numbers;
  const fits = (row: SampleRow): boolean => cellAt(row, anchor).kind === kind;
  const width = usualWidth(rows.filter(fits));
  const first = rows.find((row, i) => {
    const namesTime =
      kind === 'number' &&
      i + 1 < rows.length &&
      row.cells.some(
        (cell, column) =>
          cell.kind === 'text' && timeNameStrength(cell.text) === 2 && cellAt(rows[i + 1], column).kind === 'number'
      );
    const followsHeader = i > 0 && !holdsData(rows[i - 1]) && timeNameStrength(cellAt(rows[i - 1], anchor).text) === 2;
    return (
      fits(row) && !namesTime && (followsHeader || (row.cells.length * 2 > width && rows.slice(i, i + RUN).every(fits)))
    );
  });
  return { first: first ?? rows.find(fits), anchor };
}

function usualWidth(rows: readonly SampleRow[]): number {
  return rows.map(({ cells }) => cells.length).sort((a, b) => a - b)[rows.length >> 1] ?? 0;
}

/** The row with the most distinct names over the columns that hold data. Of equals, the one nearest to the data. */
function bestHeader(above: readonly SampleRow[], body: readonly SampleRow[], anchor: number): SampleRow | undefined {
  const filled = new Set(
    body.slice(0, 10).flatMap(({ cells }) => cells.flatMap(({ text }, column) => (text === '' ? [] : column)))
  );
  const valueColumns = [...filled].filter((column) => column !== anchor);
  let best: { row: SampleRow; score: number } | undefined;
  for (const row of above.slice(-SEARCHED_ROWS)) {
    const cells =
      body.length > 0 ? row.cells.slice(0, Math.max(...body.slice(0, 10).map((one) => one.cells.length))) : row.cells;
    const names = new Set(cells.filter(({ kind }) => kind === 'text').map(({ text }) => text));
    const namesTime = cells.some(
      ({ kind, text }, column) =>
        kind === 'text' && (column === anchor || cells.length < 100) && timeNameStrength(text) === 2
    );
    const covered = valueColumns.filter((column) => cellAt(row, column).text !== '').length;
    const isData =
      cells.some(({ kind }) => kind === 'date') ||
      (!namesTime && names.size < cells.filter(({ kind }) => kind === 'number').length);
    const isPlausible =
      cells.length > 1 &&
      names.size > 0 &&
      !isData &&
      !isAnnotation(cells[0].text) &&
      (namesTime || covered * 2 >= valueColumns.length);
    const score =
      (names.size + (namesTime ? 1.5 : 0)) * (isUnitRow(row) && !namesTime ? 0.1 : 1) * (isComment(row) ? 0.5 : 1);
    if (
      isPlausible &&
      (!best ||
        (score >= best.score && !(best.row && isSameRow(best.row, row)) && !(score === best.score && isUnitRow(row))))
    ) {
      best = { row, score };
    }
  }
  return best?.row;
}

function isSameRow(a: SampleRow, b: SampleRow): boolean {
  return a.cells.length === b.cells.length && a.cells.every(({ text }, column) => text === b.cells[column].text);
}

function isUnitRow({ cells }: SampleRow): boolean {
  const texts = cells.filter(({ text }) => text !== '' && !dateOrderNamed(text)).map(({ text }) => text);
  const units = texts.filter((text) => /^[[(].*[\])]$|^-$/.test(text) || isUnit(text));
  return units.length > 0 && units.length * 3 >= texts.length;
}

function unitIn(text: string): string {
  return text.replace(/^[[(](.*)[\])]$/, '$1').replace(/^-$/, '');
}

/** Titles over several columns become a level of the path, if they are what tells columns of one name apart. */
function groupsOver(names: readonly string[], row: SampleRow | undefined): string[][] | undefined {
  const named = names.filter(Boolean);
  if (!row || new Set(named).size === named.length) {
    return undefined;
  }
  let title = '';
  const titles = names.map((_, column) => (title = cellAt(row, column).text || title));
  const distinct = new Set(names.flatMap((name, column) => (name ? `${titles[column]}\n${name}` : [])));
  return distinct.size === named.length
    ? titles.map((text, column) => (text && timeNameStrength(names[column]) < 2 ? [text] : []))
    : undefined;
}
