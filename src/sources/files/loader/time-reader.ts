import {
  type ClockPart,
  numberHours,
  allRows,
  oddRows,
  readEpochs,
  type RowRange,
} from '../../../kernels/cell-columns.ts';
import { type Cell, TEXT } from '../../../kernels/cell-table.ts';
import { applyBinary, scale } from '../../../kernels/elementwise.ts';
import { lookUp } from '../../../kernels/gather.ts';
import { allocate, withScratch } from '../../../kernels/scratch.ts';
import { MINUTE, SECOND } from '../../../time/calendar.ts';
import { resolveZone } from '../../../time/zone.ts';
import type { CellTexts } from '../cells/cell-texts.ts';
import { readSpelledNumber } from '../cells/spelled-number.ts';
import { type ImportContext, quoted } from '../import-context.ts';
import { settingName } from '../import-options.ts';
import { EPOCH_SIZES, isEpochUnit, TICKS_PER_SECOND, type TimeLayout, type TimeRole } from '../time/time-layout.ts';
import { WallTimeReader } from '../time/wall-time-reader.ts';
import { ZoneConverter } from '../time/zone-converter.ts';

const PARTS_OF_THE_HOUR: Partial<Record<TimeRole, Omit<ClockPart, 'column'>>> = {
  minute: { unit: MINUTE, limit: 60 },
  second: { unit: SECOND, limit: 60 },
  millisecond: { unit: 1, limit: 1000 },
};

export interface RowTimes {
  /** In scratch memory, for each row of the table: epoch milliseconds, or NaN. */
  readonly times: Float64Array;
  /** The rows whose times the clocks show twice, each with the milliseconds until the second time. */
  readonly repeats: ReadonlyMap<number, number>;
}

/** Reads the times of one file's rows. Kernels read what changes from row to row, and the rest is read once an hour. */
export class TimeReader {
  private readonly context: ImportContext;
  private readonly texts: CellTexts;
  private readonly layout: TimeLayout;
  private readonly wallTimes: WallTimeReader;
  private readonly converter: ZoneConverter;
  /** Set if the times are numbers that count from an origin. */
  private readonly epoch: { ticksPerSecond: number; least: number; most: number } | undefined;
  private readonly origin: number;
  private steps = 0;

  constructor(context: ImportContext, texts: CellTexts, layout: TimeLayout) {
    const ticksPerSecond =
      layout.columns.length === 1 && isEpochUnit(layout.unit) ? TICKS_PER_SECOND[layout.unit] : undefined;
    const sizes = layout.unitBySize ? EPOCH_SIZES : { least: -Number.MAX_SAFE_INTEGER, most: Number.MAX_SAFE_INTEGER };
    this.context = context;
    this.texts = texts;
    this.layout = layout;
    this.wallTimes = new WallTimeReader(context, texts, layout);
    this.converter = new ZoneConverter(
      resolveZone(context.options.timeZone ?? layout.zone ?? context.zone ?? 'UTC', context.host)
    );
    this.epoch = ticksPerSecond ? { ticksPerSecond, ...sizes } : undefined;
    this.origin = layout.start ? this.converter.timeOf(layout.start) : 0;
  }

  /** `columns` says where the layout's columns stand in this table. */
  read(range: RowRange, columns: readonly number[]): RowTimes {
    const { table, from, to } = range;
    const times = allocate(Float64Array, table.rowCount);
    const repeats = new Map<number, number>();
    if (this.layout.step !== undefined) {
      this.countSteps(range, this.layout.step, times);
      return { times, repeats };
    }
    withScratch(() => {
      if (this.epoch) {
        readEpochs(range, columns[0], this.epoch, times);
        scale(times.subarray(from, to), { offset: this.origin }, times.subarray(from, to));
      } else {
        this.readByHours(range, columns, times.subarray(from, to));
      }
    });
    withScratch(() => {
      for (const row of oddRows(range, times, 0, table.text.length)) {
        const cells = columns.map((column) => table.cell(row, column));
        times[row] = this.readRow(cells, (repeatsAfter) => repeats.set(row, repeatsAfter));
      }
    });
    return { times, repeats };
  }

  /** The time in one cell, such as the end of an interval. */
  readCell(range: RowRange, column: number): number {
    return withScratch(() => this.read(range, [column]).times[range.from]);
  }

  /** Checks the guesses against the times so far. */
  review(isFinal: boolean): void {
    this.wallTimes.review(isFinal);
    if (this.converter.wasUsed) {
      const { hasVagueZone, zoneColumn } = this.layout;
      const cause =
        this.wallTimes.sawVagueZone || hasVagueZone
          ? 'The times name their zone by an abbreviation that several zones share'
          : zoneColumn && `The times may or may not be in the zones that ${quoted(zoneColumn)} names`;
      const { name } = this.converter.zone;
      const doubt = cause && `${cause}, and were read in ${name}. Set ${settingName('timeZone')}.`;
      this.context.diagnostics.guess('timeZone', name, doubt);
    }
  }

  /** Leaves NaN for the rows of an hour in which the clocks change, and for those that cannot be read. */
  private readByHours(range: RowRange, columns: readonly number[], out: Float64Array): void {
    const { table, from } = range;
    const roles = this.layout.columns.map(({ role }) => role);
    const parts = roles.flatMap((role, index) => {
      const part = PARTS_OF_THE_HOUR[role];
      return part ? { ...part, column: columns[index] } : [];
    });
    const clockColumn = columns[roles.includes('clock') ? roles.indexOf('clock') : 0];
    const others = columns.filter((column, index) => column !== clockColumn && !PARTS_OF_THE_HOUR[roles[index]]);
    const { codes, firsts, intoHour } = numberHours(table, allRows(range), { columns: others, clockColumn, parts });
    const starts = Float64Array.from(firsts, (first) => {
      const { time, offset } = this.wallTimes.read(columns.map((column) => table.cell(from + first, column)));
      const start = time - intoHour[first];
      return Number.isNaN(offset) && !Number.isNaN(start) ? this.converter.startOfSteadyHour(start) : start - offset;
    });
    lookUp(starts, codes, out, out.length);
    applyBinary('addValues', out, intoHour, out);
  }

  private readRow(cells: readonly Cell[], onRepeat: (repeatsAfter: number) => void): number {
    const { epoch } = this;
    const [first] = cells;
    if (epoch) {
      const ticks = first.kind === TEXT ? readSpelledNumber(this.texts.text(first))?.value : undefined;
      const time = Math.floor(((ticks ?? NaN) * SECOND) / epoch.ticksPerSecond + 0.0005);
      if (time >= epoch.least && time <= epoch.most) {
        return this.origin + time;
      }
    }
    const { time: wallTime, offset } = this.wallTimes.read(cells);
    if (Number.isNaN(wallTime) || !Number.isNaN(offset)) {
      return wallTime - offset;
    }
    const { time, repeatsAfter, isSkipped } = this.converter.instantOf(wallTime);
    if (repeatsAfter > 0) {
      onRepeat(repeatsAfter);
    }
    if (isSkipped) {
      this.context.diagnostics.tally('skippedHour').add(first.line);
    }
    return time;
  }

  /** Each row that holds a number is one step later than the one before. */
  private countSteps({ table, from, to }: RowRange, step: number, times: Float64Array): void {
    for (let row = from; row < to; row++) {
      const isData = table.cell(row, 0).kind > TEXT || table.row(row).some(({ kind }) => kind > TEXT);
      times[row] = isData ? this.origin + Math.floor(this.steps++ * step + 0.0005) : NaN;
    }
  }
}
