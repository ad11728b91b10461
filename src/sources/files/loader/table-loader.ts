import {
  numberRows,
  type RowRange,
  splitRows,
  takeNumbers,
  takeRowTimes,
  timedRows,
} from '../../../kernels/cell-columns.ts';
import { BARE, type CellTable } from '../../../kernels/cell-table.ts';
import { lookUp } from '../../../kernels/gather.ts';
import { withScratch } from '../../../kernels/scratch.ts';
import { parsePath, type Path } from '../../../paths/path.ts';
import { compareCodePoints } from '../../../series/ordering.ts';
import type { Heading } from '../sniffer/heading.ts';
import type { Layout } from '../sniffer/layout.ts';
import type { Dataset } from './dataset.ts';
import type { Device } from './device.ts';
import type { DeviceRows, SeriesLoader } from './series-loader.ts';
import type { RowTimes } from './time-reader.ts';

/** The level that stands for a tag without a value. */
const NO_TAG = '_';
/** It takes no cell, and so lists all those that are not empty. */
const NO_NUMBERS = {
  kinds: 0,
  least: -Infinity,
  most: Infinity,
  isWhole: false,
  refused: new Float64Array(0),
  listsQuotedEmpty: false,
};

/** A device, with the unit that its first row under this header gave. */
interface Target {
  readonly device: Device;
  readonly unit: string | undefined;
}

/** Sends the cells of the rows under one header to their devices and series. */
export class TableLoader {
  /** Where the columns of the time stand. */
  readonly timeCells: readonly number[];
  private readonly dataset: Dataset;
  private readonly layout: Layout;
  private readonly isKeyed: boolean;
  private readonly tagCells: readonly number[];
  private readonly unitCell: number;
  private readonly endCell: number;
  private readonly valueCells: Array<{ readonly cell: number; readonly heading: Heading }> = [];
  private readonly labels: string[] = [];
  private readonly targets = new Map<Device, Target>();
  /** By the texts of the tags and of the unit. */
  private readonly targetsBySpelling = new Map<string, Target>();

  constructor(dataset: Dataset, headings: readonly Heading[], layout: Layout, isKeyed = false) {
    const cellOf = (label: string | undefined): number => headings.findIndex((heading) => heading.label === label);
    this.dataset = dataset;
    this.layout = layout;
    this.isKeyed = isKeyed;
    this.timeCells = layout.time.columns.map(({ label }) => cellOf(label));
    this.tagCells = layout.tags.map(cellOf).filter((cell) => cell >= 0);
    this.unitCell = cellOf(layout.unitColumn);
    this.endCell =
      dataset.context.options.totals === 'keep' || this.timeCells.length > 1 ? -1 : cellOf(layout.endColumn);
    headings.forEach((heading) => this.addColumn(heading));
    dataset.blocks.set(JSON.stringify(this.labels), this.labels);
    if (this.tagCells.length === 0 && this.unitCell < 0) {
      // A named column of a wide file is a series even while it has no points.
      const target = this.targetOf([], '', 0);
      this.valueCells.filter(({ heading }) => heading.isNamed).forEach(({ heading }) => this.seriesOf(target, heading));
    }
  }

  get width(): number {
    return this.labels.length;
  }

  addColumn(heading: Heading): void {
    const cell = this.labels.length;
    const hasRole = this.timeCells.includes(cell) || this.tagCells.includes(cell) || cell === this.unitCell;
    this.labels.push(heading.label);
    this.dataset.headings.set(heading.label, heading);
    if (!hasRole && !this.layout.ignored.has(heading.label)) {
      this.valueCells.push({ cell, heading });
    }
  }

  /** The text of the cells that should hold a row's time. */
  timeText(table: CellTable, row: number): string {
    return this.timeCells
      .map((cell) => this.dataset.texts.text(table.cell(row, cell)))
      .join(' ')
      .trim();
  }

  /** Loads those of the rows that have a time. */
  load(range: RowRange, rowTimes: RowTimes): void {
    const rows = timedRows(range, rowTimes.times);
    for (const [target, own] of rows.length > 0 ? this.splitByTarget(range.table, rows) : []) {
      withScratch(() => this.loadDevice(target, range.table, own, rowTimes));
    }
  }

  private splitByTarget(table: CellTable, rows: Int32Array): Array<[Target, Int32Array]> {
    const { tagCells, unitCell } = this;
    if (tagCells.length === 0 && unitCell < 0) {
      return [[this.targetOf([], '', 0), rows]];
    }
    const { codes, firsts } = numberRows(table, rows, unitCell < 0 ? tagCells : [...tagCells, unitCell]);
    // Several spellings can mean one device, whose rows must stay in their order.
    const present = new Map<Target, number>();
    const indexes = Float64Array.from(firsts, (first) => {
      const textOf = (cell: number): string => this.dataset.texts.text(table.cell(rows[first], cell)).trim();
      const target = this.targetOf(tagCells.map(textOf), unitCell < 0 ? '' : textOf(unitCell), table.line(rows[first]));
      present.set(target, present.get(target) ?? present.size);
      return present.get(target) ?? NaN;
    });
    lookUp(indexes, codes, codes, codes.length);
    const split = splitRows(rows, codes, present.size);
    return [...present].map(([target, index]) => [target, split[index]]);
  }

  private loadDevice(target: Target, table: CellTable, all: Int32Array, rowTimes: RowTimes): void {
    const { dataset } = this;
    const { device } = target;
    const allTimes = rowTimes.times;
    if (rowTimes.repeats.size > 0) {
      this.placeRepeatedTimes(device, table, all, rowTimes);
    }
    let rows = all;
    let taken = takeRowTimes(table, rows, allTimes, device.latest);
    if (this.endCell >= 0 && !taken.ascends) {
      rows = this.withoutTotals(device, table, rows, allTimes);
      taken = takeRowTimes(table, rows, allTimes, device.latest);
    }
    if (rows.length === 0) {
      return;
    }
    const times = taken.times.slice();
    const hasEmptyTexts = this.isKeyed || table.cell(rows[0], this.timeCells[0] ?? -1).quoting === BARE;
    const source: DeviceRows = { table, rows, allTimes, times, hasEmptyTexts };
    device.addRows(times, taken.lines, taken.ascends);
    dataset.rowCount += rows.length;
    for (const { cell, heading } of this.valueCells) {
      withScratch(() => {
        const known = device.series.get(heading.label);
        const filter = { ...NO_NUMBERS, listsQuotedEmpty: hasEmptyTexts && heading.type === 'TEXT' };
        if (known || takeNumbers(table, rows, cell, allTimes, filter).others.length > 0) {
          dataset.heldPoints += (known ?? this.seriesOf(target, heading)).load(source, cell);
        }
      });
    }
  }

  /** Chooses between the two instants of each time that the clocks show twice, by the rows before it. */
  private placeRepeatedTimes(device: Device, table: CellTable, rows: Int32Array, { times, repeats }: RowTimes): void {
    const before = [...device.recent];
    for (const row of rows) {
      const repeatsAfter = repeats.get(row);
      if (repeatsAfter !== undefined) {
        times[row] = device.repeatedHour.choose(times[row], repeatsAfter, before);
        this.dataset.context.diagnostics.tally('repeatedHour').add(table.line(row));
      }
      before.push(times[row]);
    }
  }

  /** In a file of intervals, a row of totals runs from the first start to beyond the last. It overwrites `rows`. */
  private withoutTotals(device: Device, table: CellTable, rows: Int32Array, times: Float64Array): Int32Array {
    let { earliest, latest } = device;
    let kept = 0;
    for (const row of rows) {
      const start = times[row];
      const mayBeTotals = start <= earliest && start < latest && device.rowCount + kept > 1;
      if (mayBeTotals && this.dataset.times.readCell({ table, from: row, to: row + 1 }, this.endCell) > latest) {
        this.dataset.context.diagnostics.tally('totals').add(table.line(row));
        continue;
      }
      rows[kept++] = row;
      earliest = Math.min(earliest, start);
      latest = Math.max(latest, start);
    }
    return rows.subarray(0, kept);
  }

  private targetOf(written: readonly string[], unit: string, line: number): Target {
    const { dataset, layout } = this;
    const spelling = JSON.stringify([written, unit]);
    const known = this.targetsBySpelling.get(spelling);
    if (known) {
      return known;
    }
    const tags = layout.hasSeriesKeys ? levelsOfSeriesKey(written[0]) : written;
    // A tag that is a full path, as in IoTDB's export by device, takes the place of all before it.
    const path = tags.reduce<Path>(
      (above, tag) => (tag !== 'root' && parsePath(tag)) || [...above, tag || NO_TAG],
      layout.prefix
    );
    const device = dataset.device(path);
    const target = this.targets.get(device) ?? { device, unit: unit || undefined };
    this.targets.set(device, target);
    this.targetsBySpelling.set(spelling, target);
    if (unit !== '' && unit !== (target.unit ?? unit)) {
      dataset.context.diagnostics.tally('otherUnit').add(line);
    }
    dataset.noteTags(tags, line);
    return target;
  }

  private seriesOf({ device, unit }: Target, heading: Heading): SeriesLoader {
    const { dataset } = this;
    const path = heading.isFullPath ? heading.names : [...device.path, ...heading.names];
    const type = heading.type ?? (this.layout.codeColumns.has(heading.label) ? 'TEXT' : undefined);
    const plan = { path, column: dataset.column(heading), type, unit: heading.unit ?? unit };
    return device.series.get(heading.label) ?? dataset.openSeries(device, plan);
  }
}

/** The measurement of `room,id=a,floor=2`, and then the tags' values in the order of their keys. */
function levelsOfSeriesKey(key: string): string[] {
  const [measurement = '', ...tags] = key.match(/(?:[^,\\]|\\.)+/g) ?? [];
  const pairs = tags.map((tag) => /^((?:[^=\\]|\\.)*)=?(.*)$/.exec(tag) ?? ['', '', tag]);
  const values = pairs.sort((a, b) => compareCodePoints(a[1], b[1])).map((pair) => pair[2]);
  return [measurement, ...values].map((level) => level.replace(/\\([ ,=])/g, '$1'));
}
