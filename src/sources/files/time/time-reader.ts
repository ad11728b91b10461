import { DAY, HOUR, MINUTE, SECOND, startOfDate } from '../../../time/calendar.ts';
import { fromWallTime, resolveZone, toWallTime, type Zone } from '../../../time/zone.ts';
import { asciiText } from '../bytes/ascii.ts';
import { encodeUtf8 } from '../bytes/utf8.ts';
import type { CellTexts } from '../cells/cell-texts.ts';
import { BARE, EMPTY, INTEGER, LONG_INTEGER, type Row, TEXT } from '../cells/row.ts';
import { readSpelledNumber } from '../cells/spelled-number.ts';
import { type ImportContext, quoted, ReadAgain } from '../import-context.ts';
import { settingName } from '../import-options.ts';
import { asciiDate, monthNamed, withMeridiem } from './calendar-words.ts';
import { dayAt, DateOrderJudge } from './date-order.ts';
import { Stamp } from './stamp.ts';
import { readSuffix } from './suffix.ts';
import type { TimeLayout, TimeRole } from './time-layout.ts';

/** The sizes, in milliseconds, at which the units of epoch times cannot be mistaken for each other: 1973 to 5138. */
export const EPOCH_SIZES = { least: 1e11, most: 1e14 };
const SERIAL_OF_1970 = 25_569;
/** What keeps a spreadsheet from retyping a date, a log's brackets, and the mark of a PLC's literal. */
const WRAPPING = /^(?:\s|=?["'`]|\[|L?DT?#|TOD#)+|["'\]]$/g;
const CLOCK_UNITS: Partial<Record<TimeRole, [length: number, most: number]>> = {
  hour: [HOUR, 24],
  minute: [MINUTE, 60],
  second: [SECOND, 60],
  millisecond: [1, 999],
};

/** Fills the stamp from a cell, and says whether it is a date or a time of day. */
export function readStamp(stamp: Stamp, row: Row, cell: number, texts: CellTexts): boolean {
  if (stamp.read(row.bytes, row.starts[cell], row.ends[cell])) {
    return true;
  }
  if (row.ends[cell] - row.starts[cell] > 100) {
    return false;
  }
  const written = texts.text(row, cell);
  if (/^[ -~]*$/.test(written) && row.quoting[cell] === BARE && written.search(WRAPPING) < 0) {
    return false;
  }
  const bytes = encodeUtf8(asciiDate(written.replace(WRAPPING, '')));
  return stamp.read(bytes, 0, bytes.length);
}

/** Reads the time of each row of one file. */
export class TimeReader {
  /** If the clocks show the last time twice, the milliseconds until they do so again. Otherwise 0. */
  repeatsAfter = 0;
  private readonly context: ImportContext;
  private readonly texts: CellTexts;
  private readonly layout: TimeLayout;
  private readonly roles: readonly TimeRole[];
  private readonly isEpoch: boolean;
  private readonly least: number;
  private readonly most: number;
  private readonly stamp: Stamp;
  private readonly dates: DateOrderJudge;
  private readonly zone: Zone;
  private usedZone = false;
  private sawVagueZone = false;
  /** What the zone does in the minute of the last wall time. */
  private minute = { index: NaN, offset: 0, repeatsAfter: 0, isSkipped: false };
  private steadyDay = NaN;

  constructor(context: ImportContext, texts: CellTexts, layout: TimeLayout) {
    this.context = context;
    this.texts = texts;
    this.layout = layout;
    this.roles = layout.columns.map(({ role }) => role);
    this.isEpoch = this.roles.length === 1 && ['s', 'ms', 'us', 'ns'].includes(layout.unit ?? '');
    this.least = layout.unitBySize ? EPOCH_SIZES.least : -Number.MAX_SAFE_INTEGER;
    this.most = layout.unitBySize ? EPOCH_SIZES.most : Number.MAX_SAFE_INTEGER;
    this.stamp = new Stamp(!context.lessons.hasOffsets);
    this.dates = new DateOrderJudge(context, layout.order);
    this.zone = resolveZone(context.options.timeZone ?? layout.zone ?? context.zone ?? 'UTC', context.host);
  }

  /** Epoch milliseconds, or NaN. `cells` are where the layout's columns stand in this row. */
  read(row: Row, cells: readonly number[]): number {
    this.repeatsAfter = 0;
    const cell = cells[0];
    const kind = row.kindAt(cell);
    if (!this.isEpoch || kind === EMPTY) {
      return this.readCalendarTime(row, cells);
    }
    const time = kind === INTEGER && this.layout.unit === 'ms' ? row.numbers[cell] + 0 : this.readEpoch(row, cell);
    return time >= this.least && time <= this.most ? time : kind === TEXT ? this.readCalendarTime(row, cells) : NaN;
  }

  review(isFinal: boolean): void {
    if (this.stamp.mistookOffsets) {
      this.context.lessons.hasOffsets = true;
      throw new ReadAgain();
    }
    this.dates.review(isFinal);
    if (this.usedZone) {
      const { hasVagueZone, zoneColumn } = this.layout;
      const cause =
        this.sawVagueZone || hasVagueZone
          ? 'The times name their zone by an abbreviation that several zones share'
          : zoneColumn && `The times may or may not be in the zones that ${quoted(zoneColumn)} names`;
      const { name } = this.zone;
      this.context.findings.guess(
        'timeZone',
        name,
        cause && `${cause}, and were read in ${name}. Set ${settingName('timeZone')}.`
      );
    }
  }

  /** Whatever is finer than a millisecond is cut off. */
  private readEpoch(row: Row, cell: number): number {
    const { unit } = this.layout;
    const kind = row.kinds[cell];
    const value = kind === TEXT ? (readSpelledNumber(this.texts.text(row, cell))?.value ?? NaN) : row.numbers[cell];
    if (unit === 's') {
      // The double nearest to a whole millisecond may lie just below it.
      return Math.floor(value * SECOND + 0.0005);
    }
    if (kind === LONG_INTEGER && unit !== 'ms') {
      return Number(asciiText(row.bytes, row.starts[cell], row.ends[cell] - (unit === 'us' ? 3 : 6)));
    }
    return Math.floor(value / (unit === 'ms' ? 1 : unit === 'us' ? 1e3 : 1e6));
  }

  private readCalendarTime(row: Row, cells: readonly number[]): number {
    const { stamp, roles } = this;
    let day = NaN;
    let clock = 0;
    let offset = NaN;
    let year = NaN;
    let month = 1;
    for (let i = 0; i < cells.length; i++) {
      const cell = cells[i];
      const role = roles[i];
      const kind = row.kindAt(cell);
      const value = kind > TEXT ? row.numbers[cell] : NaN;
      if (role === 'stamp' && kind > TEXT && this.layout.unit === 'serial') {
        day = serialTime(value, row.ends[cell] - row.starts[cell]);
      } else if (role === 'stamp' || (role === 'clock' && kind === TEXT)) {
        const mayBeStamp = kind === TEXT || (kind === INTEGER && this.layout.unit === 'date');
        if (!mayBeStamp || !readStamp(stamp, row, cell, this.texts) || (role === 'stamp' && !stamp.hasDate())) {
          return NaN;
        }
        day = role === 'stamp' ? this.dates.dayOf(stamp, row.line) : day;
        clock = Math.max(stamp.clock, 0);
        offset = Number.isNaN(stamp.offset) ? offset : stamp.offset;
        this.sawVagueZone ||= stamp.vagueZone;
      } else if (role === 'suffix') {
        const suffix = readSuffix(this.texts.word(row, cell).text);
        clock = suffix?.kind === 'meridiem' ? withMeridiem(clock, suffix.value) : suffix ? clock : NaN;
        offset = suffix?.kind === 'zone' ? suffix.value : offset;
        this.sawVagueZone ||= suffix?.kind === 'ambiguous zone';
      } else if (role === 'year') {
        year = value < 100 ? value + 2000 : value;
        day = dayAt(year, 1, 1);
      } else if (role === 'month') {
        month = kind === TEXT ? monthNamed(this.texts.word(row, cell).text) : value;
        day = dayAt(year, month, 1);
      } else if (role === 'day') {
        day = dayAt(year, month, value);
      } else if (role === 'dayOfYear') {
        day = value >= 1 && value < 367 ? startOfDate(year, 1, 1) + (value - 1) * DAY : NaN;
      } else {
        clock += clockPart(role, value);
      }
    }
    const wallTime = Math.round(day + clock);
    return Number.isNaN(wallTime) ? NaN : Number.isNaN(offset) ? this.inZone(wallTime, row.line) : wallTime - offset;
  }

  private inZone(wallTime: number, line: number): number {
    const day = Math.floor(wallTime / DAY);
    if (day !== this.steadyDay) {
      const { zone } = this;
      const index = Math.floor(wallTime / MINUTE);
      if (index !== this.minute.index) {
        const first = fromWallTime(wallTime, zone);
        const repeatsAfter = fromWallTime(wallTime, zone, 'second') - first;
        this.minute = {
          index,
          offset: wallTime - first,
          repeatsAfter,
          isSkipped: toWallTime(first, zone) !== wallTime,
        };
        this.steadyDay = zone.offsetAt((day - 1) * DAY) === zone.offsetAt((day + 2) * DAY) ? day : NaN;
        this.usedZone = true;
      }
      this.repeatsAfter = this.minute.repeatsAfter;
      if (this.minute.isSkipped) {
        this.context.findings.tally('skippedHour').add(line);
      }
    }
    return wallTime - this.minute.offset;
  }
}

/** With fewer than nine decimals, a number of days is too coarse to tell milliseconds. */
function serialTime(days: number, characters: number): number {
  const step = characters < 15 ? SECOND : 1;
  return days >= 1 && days < 2_958_466 ? Math.round(((days - SERIAL_OF_1970) * DAY) / step) * step : NaN;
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
