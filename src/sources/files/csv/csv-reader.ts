import { groupDigits } from '../../../limits/limits.ts';
import { COMMA, isDigit, SPACE } from '../bytes/ascii.ts';
import type { CellTexts } from '../cells/cell-texts.ts';
import { BARE, EMPTY, INTEGER, type Row, TEXT } from '../cells/row.ts';
import { type ImportContext, ReadAgain, unreadable } from '../import-context.ts';
import { type HeaderCell, type Heading, HeadingReader } from '../layout/heading.ts';
import { type Annotations, influxTable, isAnnotation, isInfluxHeader } from '../layout/influx.ts';
import { guessLayout } from '../layout/layout.ts';
import { takeSample } from '../layout/sample.ts';
import type { Table } from '../points/table.ts';
import { Content, type RecordReader } from '../record-reader.ts';
import { type CsvDialect, CsvScanner, MAX_CELLS } from './csv-scanner.ts';
import { isCommentText } from './data-start.ts';
import { findTableTop, type TableTop } from './header.ts';
import { guessDialect } from './separator.ts';

const TOTALS =
  /^(?:(?:grand |sub)?total|sum\b|summe|gesamt|totaal|average|avg\b|mean\b|min(?:imum)?\b|max(?:imum)?\b|mittel|合计|总计)/i;

/** Reads separated values: the rows of data, and the titles, comments and further headers around them. */
export class CsvReader implements RecordReader {
  readonly format: string;
  readonly content: Content;
  private readonly context: ImportContext;
  private readonly dialect: CsvDialect;
  private readonly scanner: CsvScanner;
  private readonly top: TableTop;
  private readonly isIotdb: boolean;
  private annotations: Annotations = new Map();
  private table: Table | undefined;
  private width = 0;
  /** The columns up to the last that has a name. */
  private namedWidth = 0;
  /** The number of cells in the last row of data, and the length of its last. */
  private lastCount = 0;
  private lastLength = 0;

  constructor(sample: Uint8Array, context: ImportContext, texts: CellTexts) {
    const sampleTexts = texts.forSample();
    this.context = context;
    this.dialect = guessDialect(sample, sampleTexts, context);
    this.scanner = new CsvScanner(this.dialect);
    const sampler = new CsvScanner(this.dialect);
    sampler.open(sample, true);
    const rows = takeSample(sampler, sampleTexts);
    if (rows.length === 0) {
      throw unreadable('It is empty.');
    }
    rows.forEach(({ line, cells }) => checkWidth(cells.length, line));
    this.top = findTableTop(rows, context.options.headerLine);
    context.findings.guess('headerLine', this.top.headerLine === 0 ? 'none' : String(this.top.headerLine));
    const headings = this.headingsOf(this.top.header);
    const labels = headings.map(({ label }) => label);
    const layout = guessLayout(headings, this.top.rows, this.top.hints, context);
    this.content = new Content(context, texts, layout, String.fromCharCode(this.dialect.separator));
    this.isIotdb =
      /^time$/i.test(labels[0]) && (headings.some(({ isFullPath }) => isFullPath) || /^device$/i.test(labels[1]));
    this.format = isInfluxHeader(labels) ? 'InfluxDB annotated CSV' : 'CSV';
  }

  get line(): number {
    return this.scanner.line;
  }

  scan(bytes: Uint8Array, isFinal: boolean): number {
    const { scanner } = this;
    const { row } = scanner;
    const { dataLine } = this.top;
    scanner.open(bytes, isFinal);
    while (scanner.next()) {
      if (row.line < dataLine) {
        this.readPreamble(row);
      } else if (row.count === this.width && this.table?.add(row)) {
        this.lastCount = row.count;
        this.lastLength = row.ends[row.count - 1] - row.starts[row.count - 1];
      } else {
        this.readOddRow(row);
      }
    }
    if (this.isIotdb && this.content.texts.sawEscapedComma && !this.dialect.backslashes) {
      this.context.lessons.backslashes = true;
      throw new ReadAgain();
    }
    return scanner.position;
  }

  /** A line that was cut off has fewer cells than the one before it, or a shorter last cell. */
  looksWhole(rest: Uint8Array): boolean {
    const scanner = new CsvScanner(this.dialect);
    const { row } = scanner;
    scanner.open(rest, false);
    return (
      scanner.next() &&
      row.count >= this.lastCount &&
      row.ends[row.count - 1] - row.starts[row.count - 1] >= this.lastLength
    );
  }

  private readPreamble(row: Row): void {
    const cells = this.content.texts.all(row);
    const { headerLine, unitLine, header } = this.top;
    if (row.line === headerLine) {
      this.openTable(header);
    } else if (isAnnotation(cells[0])) {
      this.annotations.set(cells[0], cells);
    } else if (row.line !== unitLine && !row.isBlank()) {
      this.context.findings.tally('preamble').add(row.line);
    }
  }

  private readOddRow(row: Row): void {
    const { findings } = this.context;
    const table = this.table ?? this.openTable(this.top.header);
    checkWidth(row.count, row.line);
    if (row.isBlank()) {
      return;
    }
    const extra = row.count > this.width ? this.extraCells(row) : [];
    if (extra.length > 0 && this.mayHoldSplitNumber(row)) {
      findings.tally('splitRow').add(row.line);
    } else if (table.add(row)) {
      extra.forEach((cell) => findings.tally('longRow').add(row.line, this.content.texts.text(row, cell)));
      if (row.count < this.namedWidth) {
        findings.tally(this.dialect.separator === SPACE ? 'shiftedRow' : 'shortRow').add(row.line);
      }
    } else {
      this.readTimelessRow(row, table);
    }
  }

  private extraCells(row: Row): number[] {
    return Array.from({ length: row.count - this.width }, (_, i) => this.width + i).filter(
      (cell) => row.kinds[cell] !== EMPTY
    );
  }

  /** Whether a bare comma stands between an integer and digits, so that `1,5` may have become two cells. */
  private mayHoldSplitNumber({ count, kinds, quoting, bytes, starts, ends }: Row): boolean {
    for (let cell = 1; cell < count && this.dialect.separator === COMMA; cell++) {
      const adjoins = starts[cell] === ends[cell - 1] + 1 && quoting[cell] === BARE && isDigit(bytes[starts[cell]]);
      const follows = kinds[cell] === INTEGER || (kinds[cell] > TEXT && !isDigit(bytes[starts[cell] + 3]));
      if (adjoins && kinds[cell - 1] === INTEGER && follows && !this.table?.isTimeCell(cell - 1)) {
        return true;
      }
    }
    return false;
  }

  private readTimelessRow(row: Row, table: Table): void {
    const { findings } = this.context;
    const { texts, layout } = this.content;
    const cells = texts.all(row);
    if (isAnnotation(cells[0])) {
      this.annotations.set(cells[0], cells);
      return;
    }
    // A file that was joined from several has their byte order marks in its middle.
    const names = cells.map((text) => text.replace(/^\ufeff"?|"$/g, ''));
    if (layout.time.columns.every(({ label }) => names.includes(label))) {
      const isSame = names.every((name, column) => name === (this.top.header[column]?.text ?? ''));
      if (this.annotations.size === 0) {
        findings.tally('header').add(row.line);
      }
      this.openTable(
        isSame && names.length === this.top.header.length ? this.top.header : names.map((text) => ({ text }))
      );
    } else if (isCommentText(cells[0])) {
      findings.tally('comment').add(row.line);
    } else if (cells.slice(0, 20).some((text) => TOTALS.test(text)) && !/\d/.test(table.timeText(row))) {
      findings.tally('totals').add(row.line);
    } else {
      findings.tally('badTime').add(row.line, table.timeText(row) || undefined);
    }
  }

  private openTable(header: readonly HeaderCell[]): Table {
    const { content } = this;
    const named = this.headingsOf(header);
    const { headings, layout } = isInfluxHeader(named.map(({ label }) => label))
      ? influxTable(named, this.annotations, content.layout, this.context)
      : { headings: named, layout: content.layout };
    this.annotations = new Map();
    this.namedWidth = headings.findLastIndex(({ isNamed }) => isNamed) + 1;
    this.width = headings.length;
    return (this.table = content.openTable(headings, layout));
  }

  private headingsOf(header: readonly HeaderCell[]): Heading[] {
    const reader = new HeadingReader(this.context.options);
    return header.map((cell) => reader.next(cell));
  }
}

function checkWidth(cells: number, line: number): void {
  if (cells >= MAX_CELLS) {
    throw unreadable(
      `Line ${line} has over ${groupDigits(MAX_CELLS)} cells. Check its line ends, or split the file by columns.`
    );
  }
}
