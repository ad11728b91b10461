import { oddRows } from '../../../kernels/cell-columns.ts';
import type { CellTable } from '../../../kernels/cell-table.ts';
import type { CellTexts } from '../cells/cell-texts.ts';
import { RecordScanner } from '../cells/record-scanner.ts';
import type { ImportContext } from '../import-context.ts';
import { HeadingReader } from '../sniffer/heading.ts';
import { headerCellOf } from '../sniffer/keyed-records.ts';
import type { KeyedSchema } from '../sniffer/schema.ts';
import { Dataset } from './dataset.ts';
import type { RecordLoader } from './record-loader.ts';
import { TableLoader } from './table-loader.ts';

/** Loads JSON records or line protocol. A key that the sample lacked becomes a further column. */
export class KeyedLoader implements RecordLoader {
  readonly dataset: Dataset;
  private readonly scanner: RecordScanner;
  private readonly headings: HeadingReader;
  private readonly loader: TableLoader;

  constructor(schema: KeyedSchema, context: ImportContext, texts: CellTexts) {
    this.dataset = new Dataset(context, texts, schema.layout, ',');
    this.scanner = new RecordScanner(schema, texts, (kind, line) => context.diagnostics.tally(kind).add(line));
    this.headings = new HeadingReader(context.options);
    schema.keys.forEach((path) => this.headings.next(headerCellOf(path)));
    this.loader = new TableLoader(this.dataset, schema.headings, schema.layout, true);
  }

  get line(): number {
    return this.scanner.line;
  }

  load(bytes: Uint8Array, isFinal: boolean): number {
    return this.scanner.scan(bytes, isFinal, (table) => this.loadTable(table));
  }

  /** A whole record of JSON needs no line end, and in line protocol nothing shows that a time has all its digits. */
  looksWhole(): boolean {
    return false;
  }

  private loadTable(table: CellTable): void {
    const { loader, dataset } = this;
    this.scanner.keys.slice(loader.width).forEach((path) => loader.addColumn(this.headings.next(headerCellOf(path))));
    const range = { table, from: 0, to: table.rowCount };
    const rowTimes = dataset.times.read(range, loader.timeCells);
    for (const row of oddRows(range, rowTimes.times, 0, loader.width)) {
      dataset.context.diagnostics.tally('badTime').add(table.line(row), loader.timeText(table, row) || undefined);
    }
    loader.load(range, rowTimes);
  }
}
