import { isUnit } from '../cells/units.ts';
import { unreadable } from '../import-context.ts';
import { type ImportOptions, settingName } from '../import-options.ts';
import { dateOrderNamed, timeNameStrength } from './column-names.ts';
import type { HeaderCell } from './heading.ts';
import { isAnnotation } from './influx.ts';
import { cellAt, type SampleCell, type SampleRow } from './sample.ts';
import type { TimeHints } from './time-columns.ts';
import { statedUnit, statedZone, unitIn } from './details.ts';
import { isComment, isFormatRow, namesTime, splitAtData, type SplitSample, usualWidth } from './data-start.ts';

const SEARCHED_ROWS = 40;
const COMPARED_ROWS = 10;

/** Where a CSV file's table begins, and what the rows above its data say. */
export interface TableTop {
  /** 0 if the columns have no names. */
  readonly headerLine: number;
  /** The line that gave the units. */
  readonly unitLine?: number;
  /** Every line from this one on is taken for data. */
  readonly dataLine: number;
  readonly header: readonly HeaderCell[];
  readonly hints: TimeHints;
  readonly rows: readonly SampleRow[];
}

/** Finds the header among titles, comments and rows of units, by looking upwards from where the data begins. */
export function findTableTop(sample: readonly SampleRow[], options: ImportOptions, isAligned: boolean): TableTop {
  const top = guessTableTop(sample, options, isAligned);
  const { names = [], dataLine = top.dataLine } = options;
  const header = top.header.map((cell, column) => (names[column] === undefined ? cell : { text: names[column] }));
  return { ...top, header, dataLine, rows: top.rows.filter(({ line }) => line >= dataLine) };
}

/** `isAligned` says that spaces separate the cells, so that a row may leave some out. */
function guessTableTop(sample: readonly SampleRow[], options: ImportOptions, isAligned: boolean): TableTop {
  const { headerLine: givenLine, dataLine = 1 } = options;
  const split = splitAtData(sample, Math.max(givenLine ?? 0, dataLine - 1));
  const { above, body, anchor } = split;
  const header = givenLine === undefined ? bestHeader(split) : above.find(({ line }) => line === givenLine);
  if (!header) {
    if (givenLine) {
      throw unreadable(`Line ${givenLine}, which ${settingName('headerLine')} names, is empty or too far down.`);
    }
    const rows = body.length > 0 ? body : above;
    const width = usualWidth(rows);
    const first = above.find((row) => !isComment(row) && holdsData(row) && row.cells.length === width) ?? rows[0];
    return {
      headerLine: 0,
      dataLine: first.line,
      header: Array.from({ length: width }, () => ({ text: '' })),
      hints: { zone: statedZone(above) },
      rows,
    };
  }

  const details = above.slice(0, above.indexOf(header));
  // Under a header that is written as a comment, the units are too.
  const below = above
    .slice(details.length + 1)
    .filter((row) => !isComment(row) || (isComment(header) && isUnitRow(row)));
  const firstData = body.length === 0 ? 0 : below.findIndex(holdsData);
  const subheadings = firstData < 0 ? below : below.slice(0, firstData);
  const units = subheadings.find(isUnitRow);
  const names = header.cells.map(({ text }, column) =>
    column === 0 && isComment(header) ? text.replace(/^[#/%]+\s*/, '') : text
  );
  const over = details.at(-1);
  const titles = titlesOver(names, over && isAligned ? alignedWith(header, over) : over);
  const cells = names.map((text, column) => ({
    text,
    above: titles?.[column],
    unit: units ? unitIn(cellAt(units, column).text) : statedUnit(details, header, column),
  }));
  return {
    headerLine: header.line,
    unitLine: units?.line,
    dataLine: (subheadings.at(-1) ?? header).line + 1,
    header: withMissingName(cells, body),
    hints: {
      below: subheadings.map((row) => cellAt(row, anchor).text).join(' '),
      zone: statedZone(details),
    },
    rows: [...below.slice(subheadings.length), ...body],
  };
}

function holdsData(row: SampleRow): boolean {
  return row.cells.some(({ kind }) => kind === 'date' || kind === 'number' || kind === 'clock') && !isFormatRow(row);
}

/** The row with the most distinct names over the columns that hold data. Of equals, the nearest that is not units. */
function bestHeader({ above, body }: SplitSample): SampleRow | undefined {
  const compared = body.slice(0, COMPARED_ROWS);
  const width = compared.length > 0 ? Math.max(...compared.map(({ cells }) => cells.length)) : Infinity;
  const filled = new Set(
    compared.flatMap(({ cells }) => cells.flatMap(({ text }, column) => (text === '' ? [] : column)))
  );
  let best: SampleRow | undefined;
  let bestScore = 0;
  // Without any data to go by, the header is what stands first.
  for (const row of body.length > 0 ? above.slice(-SEARCHED_ROWS) : above.slice(0, SEARCHED_ROWS).reverse()) {
    const score = scoreAsHeader({ line: row.line, cells: row.cells.slice(0, width) }, filled);
    if (score > bestScore || (score > 0 && score === bestScore && !isUnitRow(row))) {
      best = row;
      bestScore = score;
    }
  }
  return best;
}

function scoreAsHeader(row: SampleRow, filled: ReadonlySet<number>): number {
  const { cells } = row;
  const count = (kind: string): number => cells.filter((cell) => cell.kind === kind).length;
  const names = new Set(cells.filter(({ kind }) => kind === 'text').map(({ text }) => text)).size;
  if (cells.length < 2 || count('date') > 0 || isAnnotation(cells[0].text)) {
    return 0;
  }
  const weight = isComment(row) ? 0.5 : 1;
  const covered = [...filled].filter((column) => cellAt(row, column).text !== '');
  if (cells.some(namesTime)) {
    // pandas gives the time's name a row of its own, under columns that have several levels.
    return covered.length === 1 && filled.size > 2 ? 0.05 : (names + 1.5) * weight;
  }
  const isTitle = covered.length * 2 < filled.size || (covered.length === 1 && covered[0] === 0 && filled.size > 1);
  return isTitle || names < count('number') ? 0 : names * weight * (isUnitRow(row) ? 0.1 : 1);
}

/** R leaves out the header of its row names, and one name may stand over both a date and its time of day. */
function withMissingName(names: readonly HeaderCell[], body: readonly SampleRow[]): readonly HeaderCell[] {
  const longer = body.filter(({ cells }) => cells.length === names.length + 1 && cells[names.length].text !== '');
  if (longer.length * 2 <= body.length) {
    return names;
  }
  const timeAt = names.findIndex(({ text }) => timeNameStrength(text) > 0);
  const [own, next] = [timeAt, timeAt + 1].map((column) => cellAt(longer[0], column).kind);
  const spansTwo = own === 'date' && next === 'clock' && timeNameStrength(names[timeAt + 1]?.text ?? '') === 0;
  const hasRowNames = next === 'date' && longer.length === body.length;
  const gap = spansTwo ? timeAt + 1 : 0;
  return !spansTwo && !hasRowNames ? names : [...names.slice(0, gap), { text: '' }, ...names.slice(gap)];
}

function isUnitRow({ cells }: SampleRow): boolean {
  const texts = cells.map(({ text }) => text).filter((text) => text !== '' && !dateOrderNamed(text));
  const units = texts.filter((text) => /^[[(].*[\])]$|^-$/.test(text) || isUnit(text));
  const namesExtremes = texts.includes('min') && texts.includes('max');
  return units.length > 0 && units.length * 3 >= texts.length && !namesExtremes;
}

/** Puts each cell of a row into the column of the header's cell that it stands nearest above. */
function alignedWith(header: SampleRow, { line, cells }: SampleRow): SampleRow {
  const middle = ({ position = 0, text }: SampleCell): number => position + text.length / 2;
  const isAbove = (cell: SampleCell, name: SampleCell): boolean =>
    Math.abs(middle(cell) - middle(name)) < (cell.text.length + name.text.length) / 2;
  const aligned = header.cells.map((name) => cells.find((cell) => isAbove(cell, name)) ?? { ...name, text: '' });
  return cells.length < header.cells.length ? { line, cells: aligned } : { line, cells };
}

/** Titles over several columns become a level of the path, if they are what tells columns of one name apart. */
function titlesOver(names: readonly string[], row: SampleRow | undefined): string[][] | undefined {
  const named = names.filter(Boolean);
  if (!row || new Set(named).size === named.length) {
    return undefined;
  }
  const titles: string[] = [];
  names.forEach((_, column) => titles.push(cellAt(row, column).text || (titles.at(-1) ?? '')));
  const distinct = new Set(names.flatMap((name, column) => (name ? `${titles[column]}\n${name}` : [])));
  const levels = titles.map((text, column) => (text && timeNameStrength(names[column]) < 2 ? [text] : []));
  return distinct.size === named.length ? levels : undefined;
}
