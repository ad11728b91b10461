import { type Cell, INTEGER, TEXT } from '../../../kernels/cell-table.ts';
import { DAY, HOUR, MINUTE, SECOND, startOfDate } from '../../../time/calendar.ts';
import type { CellTexts } from '../cells/cell-texts.ts';
import { Contradiction, type ImportContext } from '../import-context.ts';
import { monthNamed, withMeridiem } from './calendar-words.ts';
import { DateReader, dayAt } from './date-order.ts';
import { readSuffix } from './suffix.ts';
import { MAX_SERIAL, SERIAL_OF_1970, type TimeLayout, type TimeRole, type WallTime } from './time-layout.ts';
import { readTimestamp, timestampParserFor } from './timestamp-cells.ts';
import type { TimestampParser } from './timestamp-parser.ts';

const CLOCK_UNITS: Partial<Record<TimeRole, [length: number, most: number]>> = {
  hour: [HOUR, 24],
  minute: [MINUTE, 60],
  second: [SECOND, 60],
  millisecond: [1, 999],
};

/** What the cells of one row have given so far. */
interface Parts {
  year: number;
  month: number;
  day: number;
  clock: number;
  offset: number;
}

/** Reads a date and a time of day from the cells that the layout names. */
export class WallTimeReader {
  /** Whether a time has named its zone by an abbreviation that several zones share. */
  sawVagueZone = false;
  private readonly layout: TimeLayout;
  private readonly texts: CellTexts;
  private readonly parser: TimestampParser;
  private readonly dates: DateReader;

  constructor(context: ImportContext, texts: CellTexts, layout: TimeLayout) {
    this.layout = layout;
    this.texts = texts;
    this.parser = timestampParserFor(context);
    this.dates = new DateReader(context, layout.order);
  }

  /** The time is NaN if the cells hold none. */
  read(cells: readonly Cell[]): WallTime {
    const parts = { year: NaN, month: 1, day: NaN, clock: 0, offset: NaN };
    const isRead = this.layout.columns.every(({ role }, index) => this.addPart(parts, role, cells[index]));
    return { time: isRead ? Math.round(parts.day + parts.clock) : NaN, offset: parts.offset };
  }

  /** Checks the guesses against the times so far. */
  review(isFinal: boolean): void {
    if (this.parser.mistookOffsets) {
      throw new Contradiction({ hasOffsets: true });
    }
    this.dates.review(isFinal);
  }

  private addPart(parts: Parts, role: TimeRole, cell: Cell): boolean {
    const { kind } = cell;
    const value = kind > TEXT ? cell.number : NaN;
    if (role === 'timestamp' && kind > TEXT && this.layout.unit === 'serial') {
      parts.day = serialTime(value, cell.end - cell.start);
    } else if (role === 'timestamp' || (role === 'clock' && kind === TEXT)) {
      return this.addTimestamp(parts, role, cell);
    } else if (role === 'suffix') {
      return this.addSuffix(parts, cell);
    } else if (role === 'year') {
      parts.year = value < 100 ? value + 2000 : value;
      parts.day = dayAt(parts.year, 1, 1);
    } else if (role === 'month') {
      parts.month = kind === TEXT ? monthNamed(this.texts.text(cell)) : value;
      parts.day = dayAt(parts.year, parts.month, 1);
    } else if (role === 'day') {
      parts.day = dayAt(parts.year, parts.month, value);
    } else if (role === 'dayOfYear') {
      parts.day = value >= 1 && value < 367 ? startOfDate(parts.year, 1, 1) + (value - 1) * DAY : NaN;
    } else {
      parts.clock += clockPart(role, value);
    }
    return true;
  }

  private addTimestamp(parts: Parts, role: TimeRole, cell: Cell): boolean {
    const { parser } = this;
    const mayBeOne = cell.kind === TEXT || (cell.kind === INTEGER && this.layout.unit === 'date');
    if (!mayBeOne || !readTimestamp(parser, cell, this.texts) || (role === 'timestamp' && !parser.hasDate())) {
      return false;
    }
    parts.day = role === 'timestamp' ? this.dates.dayOf(parser, cell.line) : parts.day;
    parts.clock = Math.max(parser.clock, 0);
    parts.offset = Number.isNaN(parser.offset) ? parts.offset : parser.offset;
    this.sawVagueZone ||= parser.vagueZone;
    return true;
  }

  private addSuffix(parts: Parts, cell: Cell): boolean {
    const suffix = readSuffix(this.texts.text(cell).trim());
    if (suffix?.kind === 'meridiem') {
      parts.clock = withMeridiem(parts.clock, suffix.value);
    } else if (suffix?.kind === 'zone') {
      parts.offset = suffix.value;
    }
    this.sawVagueZone ||= suffix?.kind === 'ambiguous zone';
    return suffix !== undefined;
  }
}

/** With fewer than nine decimals, a number of days is too coarse to tell milliseconds. */
function serialTime(days: number, characters: number): number {
  const step = characters < 15 ? SECOND : 1;
  return days >= 1 && days < MAX_SERIAL ? Math.round(((days - SERIAL_OF_1970[1900]) * DAY) / step) * step : NaN;
}

function clockPart(role: TimeRole, value: number): number {
  if (role === 'clock') {
    return value >= 0 && value <= 1 ? Math.round((value * DAY) / SECOND) * SECOND : NaN;
  }
  const [unit, most] = CLOCK_UNITS[role] ?? [];
  if (unit && most) {
    return value >= 0 && value <= most ? value * unit : NaN;
  }
  const hhmmss = role === 'hhmm' ? value * 100 : value;
  return (
    clockPart('hour', Math.floor(hhmmss / 1e4)) +
    clockPart('minute', Math.floor(hhmmss / 100) % 100) +
    clockPart('second', hhmmss % 100)
  );
}
