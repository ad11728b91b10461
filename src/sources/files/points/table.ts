import { parsePath, type Path } from '../../../paths/path.ts';
import { CellIndex } from '../cells/cell-index.ts';
import type { CellTexts } from '../cells/cell-texts.ts';
import { BARE, CELL_KINDS, EMPTY, JSON_STRING, type Row, TEXT } from '../cells/row.ts';
import type { ImportContext } from '../import-context.ts';
import type { Heading } from '../layout/heading.ts';
import type { Layout } from '../layout/layout.ts';
import type { TimeReader } from '../time/time-reader.ts';
import { Batch, NUMBER } from './batch.ts';
import type { Collector } from './collector.ts';
import type { Dataset } from './dataset.ts';
import type { Device } from './device.ts';
import type { ValueColumn } from './value-column.ts';

/** The level that stands for a tag without a value. */
const NO_TAG = '_';
/** A batch grows until it holds this many rows for each device, or this many cells. */
const ROWS_A_DEVICE = 64;
const MAX_CELLS = 1 << 19;
const MIN_CELLS = 1 << 12;

/** The rows of one device. */
interface Group {
  readonly device: Device;
  readonly unit: string | undefined;
  /** By the index among the value columns. */
  readonly collectors: Array<Collector | undefined>;
}

export interface TableParts {
  readonly context: ImportContext;
  readonly texts: CellTexts;
  readonly dataset: Dataset;
  readonly times: TimeReader;
}

/** Sends the cells of the rows under one header to their series. */
export class Table {
  private readonly parts: TableParts;
  private readonly layout: Layout;
  private readonly timeCells: readonly number[];
  private readonly tagCells: readonly number[];
  private readonly unitCell: number;
  /** Those of the tags and of the unit. */
  private readonly groupCells: readonly number[];
  private readonly endCell: number;
  private cellCount = 0;
  private readonly valueCells: number[] = [];
  private readonly valueColumns: Array<{ heading: Heading; column: ValueColumn }> = [];
  /** For each value column, a bit for each kind of cell whose number needs no look at its series. */
  private readonly plainKinds: number[] = [];
  /** How many such cells each value column has had, by kind, since the last flush. */
  private plainCounts = new Int32Array(0);
  private readonly tagIndex = new CellIndex();
  private readonly groups: Group[] = [];
  private readonly groupsBySpelling: number[] = [];
  private readonly groupsByDevice = new Map<Device, number>();
  private batch = new Batch(0, 0);
  private earliest = Infinity;

  constructor(parts: TableParts, headings: readonly Heading[], layout: Layout) {
    const cellOf = (label: string | undefined): number => headings.findIndex((heading) => heading.label === label);
    this.parts = parts;
    this.layout = layout;
    this.timeCells = layout.time.columns.map(({ label }) => cellOf(label));
    this.tagCells = layout.tags.map(cellOf).filter((cell) => cell >= 0);
    this.unitCell = cellOf(layout.unitColumn);
    this.groupCells = this.unitCell < 0 ? this.tagCells : [...this.tagCells, this.unitCell];
    this.endCell = parts.context.options.totals === 'keep' || this.timeCells.length > 1 ? -1 : cellOf(layout.endColumn);
    headings.forEach((heading) => this.addColumn(heading));
    if (this.groupCells.length === 0) {
      // A named column of a wide file is a series even while it has no points.
      const group = this.groups[this.openGroup([], '')];
      this.valueColumns.forEach(({ heading }, index) => heading.isNamed && this.openCollector(group, index));
    }
  }

  addColumn(heading: Heading): void {
    const cell = this.cellCount++;
    const hasRole = this.timeCells.includes(cell) || this.groupCells.includes(cell);
    if (!hasRole && !this.layout.ignored.has(heading.label)) {
      this.close();
      this.valueCells.push(cell);
      this.valueColumns.push({ heading, column: this.parts.dataset.column(heading.label) });
      this.plainKinds.push(0);
    }
  }

  isTimeCell(cell: number): boolean {
    return this.timeCells.includes(cell);
  }

  /** The text of the cells that should hold the row's time. */
  timeText(row: Row): string {
    return this.timeCells
      .map((cell) => this.parts.texts.text(row, cell))
      .join(' ')
      .trim();
  }

  /** Returns false, having added nothing, if the row has no readable time. */
  add(row: Row): boolean {
    const { times } = this.parts;
    let time = times.read(row, this.timeCells);
    if (Number.isNaN(time)) {
      return false;
    }
    const group = this.groupCells.length === 0 ? 0 : this.groupOf(row);
    if (times.repeatsAfter > 0) {
      this.flush();
      time = this.groups[group].device.nextOccurrence(time, times.repeatsAfter);
      this.parts.context.findings.tally('repeatedHour').add(row.line);
    }
    if (this.endCell >= 0 && this.isTotals(row, time, group)) {
      this.parts.context.findings.tally('totals').add(row.line);
      return true;
    }
    if (this.batch.length === this.batch.capacity) {
      this.renewBatch();
    }
    const { batch } = this;
    const index = batch.length++;
    batch.times[index] = time;
    batch.lines[index] = row.line;
    batch.groups[index] = group;
    this.addCells(row, group, index * batch.width);
    return true;
  }

  /** Deals the rows that have been added out to their series. */
  flush(): void {
    const { batch, plainCounts } = this;
    if (batch.length === 0) {
      return;
    }
    this.parts.dataset.rowCount += batch.length;
    this.valueColumns.forEach(({ column }, index) => column.addCounts(plainCounts, index * CELL_KINDS));
    plainCounts.fill(0);
    batch.drain(this.groups.length, (number, stretch) => {
      const group = this.groups[number];
      const { device, collectors } = group;
      device.addRows(batch, stretch);
      for (let index = 0; index < batch.width; index++) {
        const collector =
          collectors[index] ?? (batch.holdsValue(index, stretch) ? this.openCollector(group, index) : undefined);
        collector?.numbers.take(batch, index, stretch, device.rows);
        collector?.words?.track.take(batch, index, stretch, device.rows);
      }
    });
  }

  /** Flushes, and gives back the memory that only reading needs. More rows may be added afterwards. */
  close(): void {
    this.flush();
    this.batch = this.batch.capacity === 0 ? this.batch : new Batch(0, 0);
  }

  private addCells(row: Row, group: number, first: number): void {
    const { valueCells, plainKinds, plainCounts, batch } = this;
    const { kinds, numbers, count } = row;
    const { tracks, values } = batch;
    for (let index = 0; index < valueCells.length && valueCells[index] < count; index++) {
      const cell = valueCells[index];
      const kind = kinds[cell];
      if ((plainKinds[index] >> kind) & 1) {
        tracks[first + index] = NUMBER;
        values[first + index] = numbers[cell];
        plainCounts[index * CELL_KINDS + kind]++;
      } else if (kind !== EMPTY || (row.quoting[cell] !== BARE && this.isEmptyText(row, index))) {
        const collector = this.groups[group].collectors[index] ?? this.openCollector(this.groups[group], index);
        const { heading, column } = this.valueColumns[index];
        collector.read(row, cell, batch, first + index);
        plainKinds[index] |= Number(kind > TEXT && column.isPlainKind(kind, heading.type)) << kind;
      }
    }
  }

  private renewBatch(): void {
    this.flush();
    const width = this.valueCells.length;
    const wanted = Math.max(
      MIN_CELLS / (width + 1),
      Math.min(ROWS_A_DEVICE * this.groups.length, MAX_CELLS / (width + 1))
    );
    if (this.batch.capacity < wanted) {
      // It starts small, for a file may have thousands of short tables.
      this.batch = new Batch(Math.min(8 * this.batch.capacity + 8, Math.ceil(1.5 * wanted)), width);
      this.plainCounts = new Int32Array(width * CELL_KINDS);
    }
  }

  /** `""` is an empty text only in a column declared as text, and only if the file does not quote every cell. */
  private isEmptyText(row: Row, index: number): boolean {
    const isDeliberate = row.quoting[this.valueCells[index]] === JSON_STRING || row.quoting[this.timeCells[0]] === BARE;
    return isDeliberate && this.valueColumns[index].heading.type === 'TEXT';
  }

  /** In a file of intervals, a row of totals runs from the first start to beyond the last. */
  private isTotals(row: Row, start: number, group: number): boolean {
    if (start > this.earliest) {
      return false;
    }
    this.earliest = start;
    this.flush();
    const { rows, latest } = this.groups[group].device;
    return rows.length > 1 && start < latest && this.parts.times.read(row, [this.endCell]) > latest;
  }

  private groupOf(row: Row): number {
    const spelling = this.tagIndex.numberOf(row, this.groupCells);
    if (spelling === this.groupsBySpelling.length) {
      const textOf = (cell: number): string => this.parts.texts.text(row, cell).trim();
      const tags = this.tagCells.map(textOf);
      const unit = this.unitCell < 0 ? '' : textOf(this.unitCell);
      const group = this.openGroup(tags, unit);
      this.groupsBySpelling.push(group);
      if (unit !== '' && unit !== (this.groups[group].unit ?? unit)) {
        this.parts.context.findings.tally('otherUnit').add(row.line);
      }
      this.parts.dataset.noteTags(tags, row.line);
    }
    return this.groupsBySpelling[spelling];
  }

  /** A tag that is a full path, as in IoTDB's export by device, takes the place of all before it. */
  private openGroup(tags: readonly string[], unit: string): number {
    const path = tags.reduce<Path>(
      (above, tag) => (tag !== 'root' && parsePath(tag)) || [...above, tag || NO_TAG],
      this.layout.prefix
    );
    const device = this.parts.dataset.device(path);
    const group =
      this.groupsByDevice.get(device) ?? this.groups.push({ device, unit: unit || undefined, collectors: [] }) - 1;
    this.groupsByDevice.set(device, group);
    return group;
  }

  private openCollector(group: Group, index: number): Collector {
    const { heading, column } = this.valueColumns[index];
    const path = heading.isFullPath ? heading.names : [...group.device.path, ...heading.names];
    const plan = { path, column, type: heading.type, unit: heading.unit ?? group.unit };
    return (group.collectors[index] = this.parts.dataset.collector(group.device, plan));
  }
}
