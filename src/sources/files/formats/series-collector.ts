import { groupDigits, limitError } from '../../../limits/limits.ts';
import { type Path, printPath } from '../../../paths/path.ts';
import { describeSeries, type SeriesInfo } from '../../../store/store.ts';
import { extentOf, spanOf, type TimeRange } from '../../../time/time-range.ts';
import { prefixOf } from '../file-names.ts';
import type { ImportEnvironment } from '../import-context.ts';
import { settingName } from '../import-options.ts';
import type { FileToImport, ImportedSeries, ImportRequest, ImportResult } from '../import-types.ts';
import type { ImportReport, Issue } from '../report/report.ts';
import { type Run, RunJoiner } from '../../../series/runs.ts';
import { fewRoots, issueOf, listOf } from './reports.ts';

/** Points that are delivered as they come need not fit in memory, but a few bytes may not claim any number of them. */
const MAX_POINTS_PER_BYTE = 100;

interface CollectedSeries {
  readonly info: SeriesInfo;
  readonly column: string;
  /** Those that have not been delivered yet. */
  runs: Run[];
  deliveredPoints: number;
}

type ReportParts = Pick<ImportReport, 'format' | 'guesses' | 'issues'> &
  Partial<Pick<ImportReport, 'rows' | 'skippedRows'>>;

/** Gathers the points of a format that states its own paths and types, delivers them to the sink, and reports on them. */
export class SeriesCollector {
  private readonly file: FileToImport;
  private readonly environment: ImportEnvironment;
  private readonly request: ImportRequest;
  private readonly series = new Map<string, CollectedSeries>();
  private span: TimeRange | undefined;
  private heldPoints = 0;
  private allPoints = 0;
  private repeatedTimes = 0;
  private mistypedPoints = 0;
  private readonly mistyped = new Set<string>();

  constructor(file: FileToImport, environment: ImportEnvironment, request: ImportRequest) {
    this.file = file;
    this.environment = environment;
    this.request = request;
  }

  get isEmpty(): boolean {
    return this.series.size === 0;
  }

  /** Whether the import settings leave out the series of this name. */
  ignores(column: string): boolean {
    return this.file.options.ignore?.includes(column) ?? false;
  }

  /** A series keeps the type of its first run. `id` is the printed path, for callers that have it at hand. */
  add(path: Path, run: Run, { id = printPath(path), unit }: { id?: string; unit?: string } = {}): void {
    const count = run.times.length;
    this.checkRoomFor(count);
    const series = this.series.get(id) ?? this.open(path, run, unit);
    if (series.info.type !== run.type) {
      this.mistypedPoints += count;
      this.mistyped.add(id);
      return;
    }
    series.runs.push(run);
    this.heldPoints += count;
    this.allPoints += count;
  }

  checkRoomFor(points: number): void {
    const { limits } = this.environment;
    const inMemory = this.heldPoints + points;
    const inAll = this.allPoints + points;
    if (inMemory > limits.points || inAll > Math.max(limits.points, MAX_POINTS_PER_BYTE * this.file.source.size)) {
      const found = `It holds at least ${groupDigits(Math.max(inMemory, inAll))} points`;
      throw limitError(limits, 'points', { found, advice: `Leave series out with ${settingName('ignore')}` });
    }
  }

  /** Reports how many of the file's bytes have been read, and delivers the points if there are enough. */
  async advance(loaded: number): Promise<void> {
    if (this.heldPoints >= (this.request.deliveryPoints ?? Infinity)) {
      await this.deliver();
    }
    this.request.onProgress?.({ loaded });
  }

  async finish({ rows, skippedRows = 0, issues, ...parts }: ReportParts): Promise<ImportResult> {
    await this.deliver();
    const { name, options } = this.file;
    const all = [...this.series.values()];
    const series = all.map(({ info: { id, type, unit }, column, deliveredPoints: points }) => ({
      id,
      column,
      type,
      unit,
      points,
    }));
    const report: ImportReport = {
      ...parts,
      name,
      columns: [...new Set([...all.map(({ column }) => column), ...(options.ignore ?? [])])],
      rows: rows ?? series.reduce((most, { points }) => Math.max(most, points), 0),
      skippedRows,
      skippedCells: this.mistypedPoints,
      repeatedTimes: this.repeatedTimes,
      span: this.span,
      series,
      issues: [...this.losses(), ...issues],
    };
    const devices = all.map(({ info }) => info.path.slice(0, -1));
    return { report, roots: fewRoots(all.length > 0 ? devices : [prefixOf(name, options.prefix)]), lastLine: 'ended' };
  }

  private open(path: Path, { type }: Run, unit: string | undefined): CollectedSeries {
    const { units = {} } = this.file.options;
    const column = path[path.length - 1];
    const info = describeSeries(path, type, Object.hasOwn(units, column) ? units[column] : unit);
    const series = { info, column, runs: [], deliveredPoints: 0 };
    this.series.set(info.id, series);
    return series;
  }

  private async deliver(): Promise<void> {
    const joiner = new RunJoiner();
    const delivery: ImportedSeries[] = [];
    for (const collected of this.series.values()) {
      const { info, column, runs } = collected;
      if (runs.length > 0) {
        const series = joiner.join(runs);
        collected.runs = [];
        collected.deliveredPoints += series.times.length;
        this.heldPoints -= series.times.length;
        this.span = spanOf([this.span, extentOf(series.times)]);
        delivery.push({ info, column, series });
      }
    }
    this.repeatedTimes += this.heldPoints;
    this.heldPoints = 0;
    await this.request.sink.append(delivery);
  }

  private losses(): Issue[] {
    const { repeatedTimes, mistypedPoints } = this;
    const repeats = `Points that fall in the same millisecond as a later one of their series are left out: ${groupDigits(repeatedTimes)}.`;
    const where = this.mistyped.size > 0 ? `, in ${listOf([...this.mistyped])}` : '';
    const mistyped = `Points of another type than the first of their series are left out: ${groupDigits(mistypedPoints)}${where}.`;
    return [issueOf('warning', repeats, repeatedTimes), issueOf('warning', mistyped, mistypedPoints)].filter(
      ({ count }) => count > 0
    );
  }
}
