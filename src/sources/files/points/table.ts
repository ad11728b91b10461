import { parsePath, type Path } from '../../../series/path.ts';
import type { CellTexts } from '../cells/cell-texts.ts';
import { BARE, EMPTY, JSON_STRING, type Row } from '../cells/row.ts';
import type { ImportContext } from '../import-context.ts';
import type { Heading } from '../layout/heading.ts';
import type { Layout } from '../layout/layout.ts';
import type { TimeReader } from '../time/time-reader.ts';
import type { Collector } from './collector.ts';
import type { Dataset } from './dataset.ts';
import type { Device } from './device.ts';

/** The level that stands for a tag without a value. */
const NO_TAG = '_';

/** Where the rows with some tags go. The branches of one level lead to those of the next tag. */
interface Branch {
  readonly below: Map<string, Branch>;
  readonly names: readonly string[];
  device: Device | undefined;
  /** By cell. */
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
  private readonly headings: Heading[] = [];
  private readonly timeCells: readonly number[];
  private readonly tagCells: readonly number[];
  private readonly valueCells: number[] = [];
  private readonly unitCell: number;
  private readonly endCell: number;
  private readonly top = branchOf([]);

  constructor(parts: TableParts, headings: readonly Heading[], layout: Layout) {
    const cellOf = (label: string | undefined): number => headings.findIndex((heading) => heading.label === label);
    this.parts = parts;
    this.layout = layout;
    this.timeCells = layout.time.columns.map(({ label }) => cellOf(label));
    this.tagCells = layout.tags.map(cellOf).filter((cell) => cell >= 0);
    this.unitCell = cellOf(layout.unitColumn);
    this.endCell = parts.context.options.totals === 'keep' ? -1 : cellOf(layout.endColumn);
    headings.forEach((heading) => this.addColumn(heading));
    // A named column of a wide file is a series even while it has no points.
    for (const cell of this.tagCells.length === 0 ? this.valueCells : []) {
      if (headings[cell].isNamed) {
        this.openCollector(this.top, cell, undefined);
      }
    }
  }

  addColumn(heading: Heading): void {
    const cell = this.headings.push(heading) - 1;
    const hasRole = this.timeCells.includes(cell) || this.tagCells.includes(cell) || cell === this.unitCell;
    if (!hasRole && !this.layout.ignored.has(heading.label)) {
      this.valueCells.push(cell);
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
    const { times, dataset } = this.parts;
    let time = times.read(row, this.timeCells);
    if (Number.isNaN(time)) {
      return false;
    }
    const branch = this.tagCells.length === 0 ? this.top : this.branchFor(row);
    const device = branch.device ?? this.openDevice(branch);
    if (times.repeatsAfter > 0) {
      time = device.nextOccurrence(time, times.repeatsAfter);
      this.parts.context.findings.tally('repeatedHour').add(row.line);
    }
    if (this.endCell >= 0 && this.spansAllRows(row, time, device)) {
      this.parts.context.findings.tally('totals').add(row.line);
      return true;
    }
    device.addRow(time, row.line);
    dataset.rowCount++;
    const { valueCells } = this;
    const { kinds, count } = row;
    for (let i = 0; i < valueCells.length; i++) {
      const cell = valueCells[i];
      if (cell < count && (kinds[cell] !== EMPTY || (row.quoting[cell] !== BARE && this.isEmptyText(row, cell)))) {
        (branch.collectors[cell] ?? this.openCollector(branch, cell, row)).add(device.rows, row, cell);
      }
    }
    return true;
  }

  /** `""` is an empty text only in a column declared as text, and only if the file does not quote every cell. */
  private isEmptyText(row: Row, cell: number): boolean {
    const isDeliberate = row.quoting[cell] === JSON_STRING || row.quoting[this.timeCells[0]] === BARE;
    return isDeliberate && this.headings[cell].type === 'TEXT';
  }

  /** In a file of intervals, a row of totals runs from the first start to beyond the last. */
  private spansAllRows(row: Row, start: number, { rows, latest }: Device): boolean {
    const beginsFirst = rows.length > 1 && start <= Math.min(rows.array[0], rows.array[rows.length - 1]);
    return (
      beginsFirst &&
      this.timeCells.length === 1 &&
      this.parts.times.read(row, [this.endCell]) > latest &&
      start < latest
    );
  }

  private branchFor(row: Row): Branch {
    let branch = this.top;
    for (const cell of this.tagCells) {
      const { text } = this.parts.texts.word(row, cell);
      let next = branch.below.get(text);
      if (!next) {
        branch.below.set(text, (next = branchOf([...branch.names, text.trim().normalize() || NO_TAG])));
      }
      branch = next;
    }
    return branch;
  }

  /** A tag that is a full path, as in IoTDB's export by device, takes the place of all before it. */
  private openDevice(branch: Branch): Device {
    const path = branch.names.reduce<Path>(
      (above, name) => (name !== 'root' && parsePath(name)) || [...above, name],
      this.layout.prefix
    );
    return (branch.device = this.parts.dataset.device(path));
  }

  private openCollector(branch: Branch, cell: number, row: Row | undefined): Collector {
    const device = branch.device ?? this.openDevice(branch);
    const { label, names, isFullPath, type, unit } = this.headings[cell];
    const collector = this.parts.dataset.collector(device, label, {
      path: isFullPath ? names : [...device.path, ...names],
      type,
      unit:
        unit ?? (row && this.unitCell >= 0 ? this.parts.texts.text(row, this.unitCell).trim() || undefined : undefined),
    });
    return (branch.collectors[cell] = collector);
  }
}

function branchOf(names: readonly string[]): Branch {
  return { below: new Map(), names, device: undefined, collectors: [] };
}
