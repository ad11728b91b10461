import { QueryError } from '../../../diagnostics/errors.ts';
import { groupDigits, limitError } from '../../../limits/limits.ts';
import { isAtOrUnder, type Path, printPath } from '../../../paths/path.ts';
import { SharedTimes } from '../../../series/shared-times.ts';
import { extentOf, spanOf, type TimeRange } from '../../../time/time-range.ts';
import type { CellTexts } from '../cells/cell-texts.ts';
import { Contradiction, type ImportContext, quoted } from '../import-context.ts';
import { settingName } from '../import-options.ts';
import type { ImportedSeries } from '../import-types.ts';
import type { Diagnostics } from '../report/diagnostics.ts';
import type { ImportReport } from '../report/report.ts';
import type { Heading } from '../sniffer/heading.ts';
import type { Layout } from '../sniffer/layout.ts';
import { reviewDecimalMarks, usualMark } from './decimal-marks.ts';
import { Device } from './device.ts';
import { findHiddenTags } from './hidden-tags.ts';
import { reviewMissingCodes } from './missing-codes.ts';
import type { SeriesBuffer } from './series-buffer.ts';
import { SeriesLoader, type SeriesPlan } from './series-loader.ts';
import { TimeReader } from './time-reader.ts';
import { ValueColumn } from './value-column.ts';

const SERIES_PER_COLUMN_LIMIT = 10;
const DEVICES_SEARCHED = 5;
const MAX_BLOCKS_COMPARED = 50;

/** Everything that the rows of one file have yielded so far. */
export class Dataset {
  readonly context: ImportContext;
  readonly texts: CellTexts;
  readonly times: TimeReader;
  /** The headings of all the file's tables so far, by their labels. */
  readonly headings = new Map<string, Heading>();
  /** The labels of each distinct header. */
  readonly blocks = new Map<string, readonly string[]>();
  rowCount = 0;
  /** About how many points wait to be delivered. */
  heldPoints = 0;
  private readonly layout: Layout;
  private readonly separator: string;
  private readonly devices = new Map<string, Device>();
  private readonly tagSpellings = new Map<string, string>();
  private readonly columns = new Map<string, ValueColumn>();
  private readonly buffers: SeriesBuffer[] = [];
  private span: TimeRange | undefined;

  constructor(context: ImportContext, texts: CellTexts, layout: Layout, separator: string) {
    this.context = context;
    this.texts = texts;
    this.layout = layout;
    this.separator = separator;
    this.times = new TimeReader(context, texts, layout.time);
  }

  device(path: Path): Device {
    const key = JSON.stringify(path);
    const device = this.devices.get(key) ?? new Device(path);
    this.devices.set(key, device);
    this.checkCount(this.devices.size);
    return device;
  }

  column(heading: Heading): ValueColumn {
    const column = this.columns.get(heading.label) ?? new ValueColumn(heading, usualMark(this.separator), this.context);
    this.columns.set(heading.label, column);
    return column;
  }

  openSeries(device: Device, plan: SeriesPlan): SeriesLoader {
    const corrected = this.context.corrections.types?.get(printPath(plan.path));
    const loader = new SeriesLoader({ ...plan, type: plan.type ?? corrected }, this.context, this.texts);
    device.series.set(plan.column.label, loader);
    this.buffers.push(loader.buffer);
    this.checkCount(this.buffers.length);
    return loader;
  }

  /** Warns of "Pump" after "pump", which is more often a slip than a second device. */
  noteTags(tags: readonly string[], line: number): void {
    const written = tags.join('.');
    const simplify = (tag: string): string =>
      tag
        .normalize('NFKC')
        .toLowerCase()
        .replace(/\s/g, '')
        .replace(/[.,;]$/, '');
    const simplified = tags.map(simplify).join('.');
    if ((this.tagSpellings.get(simplified) ?? written) !== written) {
      this.context.diagnostics.tally('alikeTags').add(line, written);
    }
    this.tagSpellings.set(simplified, written);
  }

  /** Paths that all the series lie at or under. A tag can be a full path, and then they may lie anywhere. */
  roots(): Path[] {
    const { prefix } = this.layout;
    const fullPaths = [...this.headings.values()].filter(({ isFullPath }) => isFullPath).map(({ names }) => names);
    const isOutside = ({ path }: Device): boolean => !isAtOrUnder(path, prefix);
    return [...this.devices.values()].some(isOutside) ? [['root']] : [prefix, ...fullPaths];
  }

  checkSize(): void {
    const { limits } = this.context;
    if (this.heldPoints > limits.points) {
      throw limitError(limits, 'points', {
        found: `It holds at least ${groupDigits(this.heldPoints)} points`,
        advice: `Split it, leave columns out with ${settingName('ignore')}`,
      });
    }
  }

  /** Checks the schema against the rows so far, and throws a contradiction if it is wrong. With `keepsTags`, no path changes. */
  review({ isFinal, keepsTags }: { isFinal: boolean; keepsTags: boolean }): void {
    const { context } = this;
    const columns = [...this.columns.values()];
    // Wrong dates can make times repeat, so they are settled before the repeats are looked into.
    this.times.review(isFinal);
    this.reviewTags(keepsTags);
    const mistyped = isFinal ? this.buffers.filter(({ isMistyped }) => isMistyped) : [];
    if (mistyped.length > 0) {
      const types = mistyped.map(({ path, type }) => [printPath(path), type] as const);
      throw new Contradiction({ types: new Map([...(context.corrections.types ?? []), ...types]) });
    }
    reviewDecimalMarks(columns, this.separator, context, isFinal);
    if (isFinal) {
      reviewMissingCodes(columns, context);
    }
  }

  /** The points that are held. A series that has none is in the final delivery only. More rows may be added afterwards. */
  deliver(isFinal: boolean): ImportedSeries[] {
    const shared = new SharedTimes();
    const all = [...this.devices.values()].flatMap((device) => device.deliver(this.context, this.layout.time, isFinal));
    this.heldPoints = 0;
    this.span = spanOf([this.span, ...all.map(({ series }) => extentOf(series.times))]);
    return all
      .filter(({ series }) => series.times.length > 0 || isFinal)
      .map((one) => ({ ...one, series: { ...one.series, times: shared.share(one.series.times) } }));
  }

  /** It adds to the diagnostics what holds only until more of the file is read, so they should be a copy. */
  report(format: string, diagnostics: Diagnostics): ImportReport {
    const buffers = [...this.devices.values()].flatMap((device) => device.buffers);
    buffers.forEach((buffer) => buffer.reportLosses(diagnostics));
    return {
      name: this.context.name,
      format,
      columns: [...this.headings.keys()],
      rows: this.rowCount,
      skippedRows: diagnostics.total('skippedRows'),
      skippedCells: diagnostics.total('skippedCells'),
      repeatedTimes: diagnostics.total('repeatedTimes'),
      span: this.span,
      series: buffers.map(({ info: { id, type, unit }, column, deliveredPoints: points }) => ({
        id,
        column: column.label,
        type,
        unit,
        points,
      })),
      guesses: diagnostics.guesses(),
      issues: diagnostics.issues(),
    };
  }

  private reviewTags(keepsTags: boolean): void {
    const { options, corrections, diagnostics } = this.context;
    if (options.tags || [...this.headings.values()].some(({ isFullPath }) => isFullPath)) {
      return;
    }
    const disordered = [...this.devices.values()]
      .filter(({ isInOrder }) => !isInOrder)
      .sort((a, b) => b.rowCount - a.rowCount);
    const blocksOf = ({ series }: Device): SeriesBuffer[][] =>
      this.columnSets().map((labels) => labels.flatMap((label) => series.get(label)?.buffer ?? []));
    const found = disordered.slice(0, DEVICES_SEARCHED).flatMap(blocksOf).flatMap(findHiddenTags);
    const added = found.filter(([label]) => !corrections.tags?.has(label));
    if (added.length > 0 && !keepsTags) {
      throw new Contradiction({ tags: new Map([...(corrections.tags ?? []), ...added]) });
    }
    if (added.length > 0) {
      const doubt = `Its newer rows seem to come from several devices, which ${quoted(added[0][0])} tells apart. They were read as one, so that no path changes. Set ${settingName('tags')} to that column, or to none.`;
      diagnostics.guess('tags', this.layout.tags.join(', ') || 'none', doubt);
    }
  }

  /** The columns of each header and, where there are several headers, those that only it has. */
  private columnSets(): Array<readonly string[]> {
    const blocks = [...this.blocks.values()];
    const ownOf = (labels: readonly string[]): string[] =>
      labels.filter((label) => blocks.every((other) => other === labels || !other.includes(label)));
    return blocks.length > 1 && blocks.length <= MAX_BLOCKS_COMPARED ? [...blocks, ...blocks.map(ownOf)] : blocks;
  }

  private checkCount(series: number): void {
    const most = SERIES_PER_COLUMN_LIMIT * this.context.limits.columns;
    if (series > most) {
      throw new QueryError(
        'limit',
        `It makes over ${groupDigits(most)} series, ${SERIES_PER_COLUMN_LIMIT} times the "columns" limit. Name fewer columns in ${settingName('tags')}, split it, or raise the limit.`
      );
    }
  }
}
