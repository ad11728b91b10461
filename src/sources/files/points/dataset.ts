import { QueryError } from '../../../diagnostics/errors.ts';
import { groupDigits, limitError } from '../../../limits/limits.ts';
import type { StoredSeries } from '../../../store/memory-store.ts';
import { type Path, printPath } from '../../../paths/path.ts';
import { withSummary } from '../../../series/series.ts';
import { describeSeries } from '../../../store/store.ts';
import type { CellTexts } from '../cells/cell-texts.ts';
import { type ImportContext, ReadAgain } from '../import-context.ts';
import { settingName } from '../import-options.ts';
import type { Findings } from '../report/findings.ts';
import { Collector, type CollectorPlan } from './collector.ts';
import { reviewDecimalMarks, usualMark } from './decimal-marks.ts';
import { Device } from './device.ts';
import { findHiddenTags } from './hidden-tags.ts';
import { seriesOf, typeToReadAgain } from './series-typing.ts';
import { SharedTimes } from './shared-times.ts';
import { ValueColumn } from './value-column.ts';

const SERIES_PER_COLUMN_LIMIT = 10;
const DEVICES_SEARCHED = 5;

export interface ImportedSeries extends StoredSeries {
  readonly column: string;
}

/** Everything that the rows of one file have yielded so far. */
export class Dataset {
  rowCount = 0;
  private readonly context: ImportContext;
  private readonly texts: CellTexts;
  private readonly separator: string;
  private readonly devices = new Map<string, Device>();
  private readonly tagSpellings = new Map<string, string>();
  private readonly columns = new Map<string, ValueColumn>();
  private readonly collectors: Collector[] = [];

  constructor(context: ImportContext, texts: CellTexts, separator: string) {
    this.context = context;
    this.texts = texts;
    this.separator = separator;
  }

  device(path: Path): Device {
    const key = JSON.stringify(path);
    const device = this.devices.get(key) ?? new Device(path);
    this.devices.set(key, device);
    this.checkCount(this.devices.size);
    return device;
  }

  /** Warns of "Pump" after "pump", which is more often a slip than a second device. */
  noteTags(tags: readonly string[], line: number): void {
    const written = tags.join('.');
    const gist = tags
      .map((tag) =>
        tag
          .normalize('NFKC')
          .toLowerCase()
          .replace(/\s/g, '')
          .replace(/[.,;]$/, '')
      )
      .join('.');
    if ((this.tagSpellings.get(gist) ?? written) !== written) {
      this.context.findings.tally('alikeTags').add(line, written);
    }
    this.tagSpellings.set(gist, written);
  }

  column(label: string): ValueColumn {
    const column = this.columns.get(label) ?? new ValueColumn(label, usualMark(this.separator), this.context);
    this.columns.set(label, column);
    return column;
  }

  collector(device: Device, plan: CollectorPlan): Collector {
    const { lessons } = this.context;
    const { label } = plan.column;
    let collector = device.collectors.get(label);
    if (!collector) {
      const learnt = lessons.retypedColumns.has(label) ? lessons.types.get(printPath(plan.path)) : undefined;
      collector = new Collector({ ...plan, type: plan.type ?? learnt }, this.context, this.texts);
      device.collectors.set(label, collector);
      this.checkCount(this.collectors.push(collector));
    }
    return collector;
  }

  hasDeviceOutside(prefix: Path): boolean {
    return [...this.devices.values()].some(({ path }) => prefix.some((name, level) => path[level] !== name));
  }

  /** Allocates at once for a file that is expected to grow to that many times what has been read. */
  expect(growth: number): void {
    const affordable = Math.min(growth, this.context.limits.points / Math.max(this.points(), this.rowCount));
    for (const device of this.devices.values()) {
      device.rows.expect(affordable);
      device.tracks().forEach((track) => track.expect(affordable));
    }
  }

  /** The limit is on all that is in memory, other files included. */
  checkSize(): void {
    const { limits, otherPoints } = this.context;
    const others = otherPoints?.(this.context.name) ?? 0;
    // Counting takes a pass over the series, which is not worth making while the limit is far off.
    const isNear = others + this.rowCount * Math.max(this.columns.size, 1) > limits.points;
    const points = isNear ? others + Math.max(this.points(), this.rowCount) : 0;
    if (points > limits.points) {
      const found = `${others > 0 ? 'With it, the files hold' : 'It holds'} at least ${groupDigits(points)} points`;
      throw limitError(limits, 'points', {
        found,
        advice: `Remove old rows or files, leave columns out with ${settingName('ignore')}`,
      });
    }
  }

  /** Checks the guesses against the rows so far, and has the file read again if one was wrong. */
  review({ isFinal, findTags }: { isFinal: boolean; findTags: boolean }): void {
    const { lessons } = this.context;
    const before = lessons.tags.size + lessons.types.size;
    const disordered = findTags ? [...this.devices.values()].filter(({ isInOrder }) => !isInOrder) : [];
    disordered.sort((a, b) => b.rows.length - a.rows.length);
    disordered
      .slice(0, DEVICES_SEARCHED)
      .flatMap(findHiddenTags)
      .forEach((label) => lessons.tags.add(label));
    for (const collector of isFinal && lessons.tags.size + lessons.types.size === before ? this.collectors : []) {
      const type = typeToReadAgain(collector);
      if (type) {
        lessons.types.set(printPath(collector.path), type);
        lessons.retypedColumns.add(collector.column.label);
      }
    }
    if (lessons.tags.size + lessons.types.size > before) {
      throw new ReadAgain();
    }
    reviewDecimalMarks([...this.columns.values()], this.separator, this.context, isFinal);
  }

  /** Sorts what has been read. More rows may be added afterwards. */
  settle(): void {
    this.checkSize();
    const shared = new SharedTimes();
    this.devices.forEach((device) => device.settle(this.context, shared));
  }

  /** The settled series, which later rows leave unchanged. The cells that they leave out go to the findings. */
  series(findings: Findings): ImportedSeries[] {
    const shared = new SharedTimes();
    return [...this.devices.values()].flatMap(({ rows, collectors }) =>
      [...collectors].map(([column, collector]) => {
        const series = seriesOf(collector, rows, findings);
        const info = describeSeries(collector.path, series.type, series.type === 'TEXT' ? undefined : collector.unit);
        return { info, column, series: withSummary({ ...series, times: shared.share(series.times) }) };
      })
    );
  }

  private points(): number {
    return this.collectors.reduce(
      (sum, { numbers, words }) => sum + numbers.values.length + (words?.track.values.length ?? 0),
      0
    );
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
