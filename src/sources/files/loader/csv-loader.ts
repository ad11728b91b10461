import { oddRows } from '../../../kernels/cell-columns.ts';
import { BARE, type Cell, type CellTable, EMPTY, INTEGER, TEXT } from '../../../kernels/cell-table.ts';
import { scanCsv } from '../../../kernels/scanners.ts';
import { withScratch } from '../../../kernels/scratch.ts';
import { COMMA, CR, isDigit, LF, SPACE } from '../bytes/ascii.ts';
import type { CellTexts } from '../cells/cell-texts.ts';
import { Contradiction, type ImportContext } from '../import-context.ts';
import { isCommentText } from '../sniffer/data-start.ts';
import { type Heading, headingsOf } from '../sniffer/heading.ts';
import { type Annotations, influxTable, isAnnotation, isInfluxHeader } from '../sniffer/influx.ts';
import { type Layout, layoutOfBlock } from '../sniffer/layout.ts';
import { profileOf, Sampler } from '../sniffer/sample.ts';
import type { CsvSchema } from '../sniffer/schema.ts';
import { checkWidth } from '../sniffer/sniff.ts';
import { Dataset } from './dataset.ts';
import type { RecordLoader } from './record-loader.ts';
import { TableLoader } from './table-loader.ts';

const TOTALS =
  /^(?:(?:grand |sub)?total|sum\b|summe|gesamt|totaal|average|avg\b|mean\b|min(?:imum)?\b|max(?:imum)?\b|mittel|合计|总计)/i;
/** A file may have thousands of short tables, so after a header only a few rows' times are read at first. */
const ROWS_AFTER_HEADER = 32;

/** Loads separated values: the rows of data, and the titles, comments and further headers around them. */
export class CsvLoader implements RecordLoader {
  readonly dataset: Dataset;
  private readonly schema: CsvSchema;
  private readonly context: ImportContext;
  private readonly position = { offset: 0, line: 1 };
  private endedInCr = false;
  private annotations: Annotations = new Map();
  private loader: TableLoader | undefined;
  /** By the labels of the further headers, so that a header that comes again keeps its tags. */
  private readonly layouts = new Map<string, Layout>();
  /** The columns up to the last that has a name. */
  private namedWidth = 0;
  /** The number of cells in the last row of data, and the length of its last cell. */
  private lastRow = { width: 0, lastLength: 0 };

  constructor(schema: CsvSchema, context: ImportContext, texts: CellTexts) {
    this.schema = schema;
    this.context = context;
    this.dataset = new Dataset(context, texts, schema.layout, String.fromCharCode(schema.dialect.separator));
  }

  get line(): number {
    return this.position.line;
  }

  load(bytes: Uint8Array, isFinal: boolean): number {
    const { position, schema } = this;
    position.offset = Number(this.endedInCr && bytes[0] === LF);
    scanCsv(bytes, position, { ...schema.dialect, isFinal }, (table) => this.loadTable(table));
    if (bytes.length > 0) {
      this.endedInCr = position.offset === bytes.length && bytes[bytes.length - 1] === CR;
    }
    if (this.dataset.texts.sawEscapedComma && !schema.dialect.backslashes && isIotdbExport(schema.headings)) {
      throw new Contradiction({ backslashes: true });
    }
    return position.offset;
  }

  /** A line that was cut off has fewer cells than the one before it, or a shorter last cell. */
  looksWhole(rest: Uint8Array): boolean {
    let isWhole = false;
    scanCsv(rest, { offset: 0, line: 1 }, { ...this.schema.dialect, isFinal: false }, (table) => {
      const { width, lastLength } = shapeOfRow(table, 0);
      isWhole = width >= this.lastRow.width && lastLength >= this.lastRow.lastLength;
      return false;
    });
    return isWhole;
  }

  private loadTable(table: CellTable): void {
    let from = 0;
    for (; from < table.rowCount && table.line(from) < this.schema.top.dataLine; from++) {
      this.readPreamble(table, from);
    }
    for (let size = table.rowCount; from < table.rowCount;) {
      const to = Math.min(table.rowCount, from + size);
      const end = withScratch(() => this.loadRows(table, from, to));
      size = end < to ? ROWS_AFTER_HEADER : 4 * size;
      from = end;
    }
  }

  /** Loads rows up to the next header, opens that header's table, and gives the index of the row that comes next. */
  private loadRows(table: CellTable, from: number, to: number): number {
    const loader = this.loader ?? this.openTable(this.schema.headings, this.schema.layout);
    const rowTimes = this.dataset.times.read({ table, from, to }, loader.timeCells);
    const { times } = rowTimes;
    let end = to;
    for (const row of oddRows({ table, from, to }, times, this.namedWidth, loader.width)) {
      const outcome = this.readOddRow(table, row, !Number.isNaN(times[row]), loader);
      if (outcome === 'header') {
        end = row;
        break;
      }
      times[row] = outcome === 'data' ? times[row] : NaN;
    }
    const last = times.subarray(from, end).findLastIndex((time) => !Number.isNaN(time));
    this.lastRow = last < 0 ? this.lastRow : shapeOfRow(table, from + last);
    loader.load({ table, from, to: end }, rowTimes);
    if (end === to) {
      return to;
    }
    this.openFurtherTable(table, end);
    return end + 1;
  }

  private readPreamble(table: CellTable, row: number): void {
    const cells = table.row(row);
    const texts = this.dataset.texts.all(cells);
    const { headerLine, unitLine } = this.schema.top;
    const line = table.line(row);
    if (line === headerLine) {
      this.openTable(this.schema.headings, this.schema.layout);
    } else if (isAnnotation(texts[0])) {
      this.annotations.set(texts[0], texts);
    } else if (line !== unitLine && !isBlank(cells)) {
      this.context.diagnostics.tally('preamble').add(line);
    }
  }

  private readOddRow(
    table: CellTable,
    row: number,
    hasTime: boolean,
    loader: TableLoader
  ): 'data' | 'header' | 'skipped' {
    const { diagnostics } = this.context;
    const cells = table.row(row);
    const line = table.line(row);
    checkWidth(cells.length, line);
    const extra = cells.slice(loader.width).filter(({ kind }) => kind !== EMPTY);
    if (isBlank(cells)) {
      return 'skipped';
    }
    if (extra.length > 0 && this.mayHoldSplitNumber(cells, loader)) {
      diagnostics.tally('splitRow').add(line);
      return 'skipped';
    }
    if (!hasTime) {
      return this.readTimelessRow(this.dataset.texts.all(cells), line, loader.timeText(table, row));
    }
    extra.forEach((cell) => diagnostics.tally('longRow').add(line, this.dataset.texts.text(cell)));
    if (cells.length < this.namedWidth) {
      diagnostics.tally(this.schema.dialect.separator === SPACE ? 'shiftedRow' : 'shortRow').add(line);
    }
    return 'data';
  }

  /** Whether a bare comma stands between an integer and digits, so that `1,5` may have become two cells. */
  private mayHoldSplitNumber(cells: readonly Cell[], { timeCells }: TableLoader): boolean {
    const isFraction = ({ bytes, start, kind, quoting }: Cell, whole: Cell): boolean => {
      const adjoins = start === whole.end + 1 && quoting === BARE && isDigit(bytes[start]);
      return adjoins && whole.kind === INTEGER && (kind === INTEGER || (kind > TEXT && !isDigit(bytes[start + 3])));
    };
    const isSplit = (cell: Cell, index: number): boolean =>
      index > 0 && !timeCells.includes(index - 1) && isFraction(cell, cells[index - 1]);
    return this.schema.dialect.separator === COMMA && cells.some(isSplit);
  }

  private readTimelessRow(cells: readonly string[], line: number, timeText: string): 'header' | 'skipped' {
    const { diagnostics } = this.context;
    const { columns } = this.schema.layout.time;
    if (isAnnotation(cells[0])) {
      this.annotations.set(cells[0], cells);
    } else if (columns.length > 0 && columns.every(({ label }) => this.namesIn(cells).includes(label))) {
      return 'header';
    } else if (isCommentText(cells[0])) {
      diagnostics.tally('comment').add(line);
    } else if (cells.slice(0, 20).some((text) => TOTALS.test(text)) && !/\d/.test(timeText)) {
      diagnostics.tally('totals').add(line);
    } else {
      diagnostics.tally('badTime').add(line, timeText || undefined);
    }
    return 'skipped';
  }

  /** A file that was joined from several has their byte order marks in its middle, and a header may be a comment. */
  private namesIn(cells: readonly string[]): string[] {
    const [first, ...others] = cells.map((text) => text.replace(/^\ufeff"?|"$/g, ''));
    const bare = first.replace(/^[#/%]+\s*/, '');
    return [bare === this.schema.top.header[0].text ? bare : first, ...others];
  }

  private openFurtherTable(table: CellTable, row: number): void {
    const { schema, context } = this;
    const { texts } = this.dataset;
    const names = this.namesIn(texts.all(table.row(row)));
    const { header } = schema.top;
    if (this.annotations.size === 0) {
      context.diagnostics.tally('header').add(table.line(row));
    }
    if (names.length === header.length && names.every((name, column) => name === header[column].text)) {
      this.openTable(schema.headings, schema.layout);
      return;
    }
    const headings = headingsOf(
      names.map((text) => ({ text })),
      context.options
    );
    const key = JSON.stringify(names);
    if (!this.layouts.has(key)) {
      const sampler = new Sampler(context, texts.forSample(), ROWS_AFTER_HEADER);
      sampler.take(table, row + 1);
      const columns = headings.map((heading, column) => ({ heading, ...profileOf(sampler.rows, column) }));
      const added = columns.filter(({ heading }) => !schema.headings.some(({ label }) => label === heading.label));
      this.layouts.set(key, layoutOfBlock(schema.layout, added, context));
    }
    this.openTable(headings, this.layouts.get(key) ?? schema.layout);
  }

  private openTable(named: readonly Heading[], general: Layout): TableLoader {
    const { headings, layout } = isInfluxHeader(named.map(({ label }) => label))
      ? influxTable(named, this.annotations, this.schema.layout, this.context)
      : { headings: named, layout: general };
    this.annotations = new Map();
    this.namedWidth = headings.findLastIndex(({ isNamed, label }) => isNamed && !general.ignored.has(label)) + 1;
    this.loader = new TableLoader(this.dataset, headings, layout);
    return this.loader;
  }
}

function isIotdbExport(headings: readonly Heading[]): boolean {
  return (
    /^time$/i.test(headings[0].label) &&
    (headings.some(({ isFullPath }) => isFullPath) || /^device$/i.test(headings[1]?.label))
  );
}

function isBlank(cells: readonly Cell[]): boolean {
  return cells.every(({ kind }) => kind === EMPTY);
}

function shapeOfRow(table: CellTable, row: number): { width: number; lastLength: number } {
  const width = table.width(row);
  const { start, end } = table.cell(row, width - 1);
  return { width, lastLength: end - start };
}
