import type { Path } from '../../paths/path.ts';
import type { CellTexts } from './cells/cell-texts.ts';
import type { ImportContext } from './import-context.ts';
import type { Heading } from './layout/heading.ts';
import type { Layout } from './layout/layout.ts';
import { Dataset } from './points/dataset.ts';
import { Table, type TableParts } from './points/table.ts';
import { TimeReader } from './time/time-reader.ts';

/** Reads one format's records into a dataset. It is made from a sample, and then given all the bytes from the start. */
export interface RecordReader {
  readonly format: string;
  readonly content: Content;
  /** The number of the line that comes next. */
  readonly line: number;
  /** Reads the whole records at the start of padded bytes, and returns their length. `isFinal` says that no more follow. */
  scan(bytes: Uint8Array, isFinal: boolean): number;
  /** Whether bytes that lack a line end seem to be a whole record all the same. */
  looksWhole(rest: Uint8Array): boolean;
}

/** The tables of one file, whatever its format, and the series that they fill. */
export class Content implements TableParts {
  readonly context: ImportContext;
  readonly texts: CellTexts;
  readonly dataset: Dataset;
  readonly times: TimeReader;
  readonly layout: Layout;
  /** The headers of all tables so far. */
  readonly headings = new Map<string, Heading>();
  private table: Table | undefined;

  constructor(context: ImportContext, texts: CellTexts, layout: Layout, separator: string) {
    this.context = context;
    this.texts = texts;
    this.layout = layout;
    this.dataset = new Dataset(context, texts, separator);
    this.times = new TimeReader(context, texts, layout.time);
  }

  openTable(headings: readonly Heading[], layout = this.layout): Table {
    headings.forEach((heading) => this.headings.set(heading.label, heading));
    this.table?.close();
    return (this.table = new Table(this, headings, layout));
  }

  /** Paths that all the series lie at or under. A tag can be a full path, and then they may lie anywhere. */
  roots(): Path[] {
    const fullPaths = [...this.headings.values()].filter(({ isFullPath }) => isFullPath).map(({ names }) => names);
    const { prefix } = this.layout;
    return this.dataset.hasDeviceOutside(prefix) ? [['root']] : [prefix, ...fullPaths];
  }

  /** Checks the guesses against the rows so far, and has the file read again if one was wrong. */
  review(isFinal: boolean): void {
    const hasFullPaths = [...this.headings.values()].some(({ isFullPath }) => isFullPath);
    this.table?.close();
    // Wrong dates can make times repeat, so they are settled before the repeats are looked into.
    this.times.review(isFinal);
    this.dataset.review({ isFinal, findTags: !this.context.options.tags && !hasFullPaths });
  }
}
