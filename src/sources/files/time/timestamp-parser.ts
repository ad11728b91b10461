import { DAY, HOUR, MINUTE, SECOND } from '../../../time/calendar.ts';
import { asciiText, COLON, COMMA, isDigit, isLetter, MINUS, PLUS, POINT, SPACE, ZERO } from '../bytes/ascii.ts';
import { calendarWord, withMeridiem } from './calendar-words.ts';

const MAX_TIMESTAMP_LENGTH = 80;
const SLASH = 0x2f;
const UNDERSCORE = 0x5f;
const OPENING = [0x28, 0x5b];

/**
 * The parts of a written date or time, before the order of day and month is decided. It is refilled for each cell.
 */
export class TimestampParser {
  /** The date's numbers in the order written. A month's name is among them, as its number. */
  readonly parts = new Int32Array(3);
  partCount = 0;
  /** The index of the part with four digits, and of the month's name, or -1. */
  yearAt = -1;
  monthAt = -1;
  /** The byte that follows the first part. */
  mark = 0;
  /** Milliseconds into the day, or -1. */
  clock = -1;
  /** Milliseconds ahead of UTC, or NaN. */
  offset = NaN;
  /** Whether it names a zone by an abbreviation that several zones share. */
  vagueZone = false;
  /** Whether cells that were taken for intervals, such as `04:00-05:00`, have turned out to end in an offset. */
  mistookOffsets = false;
  /** Whether the date was written without its year. */
  isYearAssumed = false;
  private readonly year: number | undefined;
  private lastInterval: { readonly start: number; readonly end: number } | undefined;
  private meridiem = -1;
  private hasSeconds = false;
  /** Whether `-` and a time after the clock is the end of an interval. The first such cell decides for all. */
  private hasIntervals: boolean | undefined;
  private firstEnd: number | undefined;
  private bytes: Uint8Array = new Uint8Array(0);
  private at = 0;
  private end = 0;

  /** With a `year`, a day and a month before a time of day make a date. */
  constructor({ mayHaveIntervals = true, year }: { mayHaveIntervals?: boolean; year?: number } = {}) {
    this.hasIntervals = mayHaveIntervals ? undefined : false;
    this.year = year;
  }

  /** Whether the bytes are a date, a time of day, or both, and nothing else. */
  read(bytes: Uint8Array, start: number, end: number): boolean {
    this.partCount = 0;
    this.yearAt = -1;
    this.monthAt = -1;
    this.clock = -1;
    this.meridiem = -1;
    this.offset = NaN;
    this.vagueZone = false;
    this.bytes = bytes;
    this.at = start;
    this.end = end;
    if (end - start > MAX_TIMESTAMP_LENGTH) {
      return false;
    }
    while (this.at < this.end) {
      if (!this.readToken()) {
        return false;
      }
    }
    this.isYearAssumed = this.year !== undefined && this.partCount === 2 && this.yearAt < 0 && this.clock >= 0;
    if (this.isYearAssumed) {
      this.addPart(this.year ?? 0, 4);
    }
    return this.applyMeridiem() && (this.hasDate() || (this.partCount === 0 && this.clock >= 0));
  }

  /** A month of a year counts as a date. */
  hasDate(): boolean {
    const isMonth =
      this.yearAt >= 0 && this.clock < 0 && (this.monthAt >= 0 || this.mark === MINUS || this.mark === SLASH);
    return this.partCount === 3 || (this.partCount === 2 && isMonth);
  }

  private readToken(): boolean {
    const { bytes, at } = this;
    const byte = bytes[at];
    if (isDigit(byte)) {
      return this.readNumbers();
    }
    if (isLetter(byte)) {
      return this.readWord();
    }
    if ((byte === PLUS || byte === MINUS) && this.clock >= 0 && isDigit(bytes[at + 1])) {
      return this.readOffset();
    }
    const isWhole = this.clock >= 0 && this.partCount !== 1 && this.partCount !== 2;
    const beginsEnd = byte === MINUS && bytes[at + 1] === SPACE && (this.partCount === 3 || this.end - at <= 10);
    const beginsIsoEnd = byte === SLASH && this.partCount === 3;
    if (isWhole && (beginsEnd || beginsIsoEnd || (OPENING.includes(byte) && !Number.isNaN(this.offset)))) {
      // The end of an interval, or the name of a zone whose offset has been given.
      this.at = this.end;
      return true;
    }
    this.at++;
    return (
      byte === SPACE ||
      byte === UNDERSCORE ||
      (byte >= COMMA && byte <= SLASH) ||
      (byte === COLON && this.partCount === 3)
    );
  }

  private readNumbers(): boolean {
    const start = this.at;
    const value = this.readInteger();
    const digits = this.at - start;
    const next = this.at < this.end ? this.bytes[this.at] : SPACE;
    const afterDate = this.partCount === 3;
    if (digits <= 2 && (afterDate || (next === COLON && (this.partCount !== 2 || this.bytes[start - 1] === SPACE)))) {
      // A time of day never follows just one part of a date, so a code such as `1-0:1.8.0` is no date.
      return this.clock < 0 && this.partCount !== 1 && this.readClock(value, next);
    }
    if (afterDate) {
      return this.clock < 0 && this.readCompactClock(value, digits);
    }
    if (this.partCount === 0 && digits >= 8 && digits <= 14 && digits % 2 === 0) {
      const clockScale = [1, 100, 1e4, 1e6][digits / 2 - 4];
      const date = Math.floor(value / clockScale);
      this.addPart(Math.floor(date / 1e4), 4);
      this.addPart(Math.floor(date / 100) % 100, 2);
      this.addPart(date % 100, 2);
      return digits === 8 || this.readCompactClock(value % clockScale, digits - 8);
    }
    this.mark = this.partCount === 0 ? next : this.mark;
    return (digits <= 2 || (digits === 4 && this.yearAt < 0)) && this.addPart(value, digits);
  }

  private addPart(value: number, digits: number): boolean {
    this.yearAt = digits === 4 ? this.partCount : this.yearAt;
    this.parts[this.partCount] = value;
    return this.partCount++ < 3;
  }

  private addMonth(month: number): boolean {
    const isFirst = this.monthAt < 0;
    this.monthAt = this.partCount;
    return isFirst && this.addPart(month, 2);
  }

  private readClock(hours: number, mark: number): boolean {
    const isMark = mark === COLON || mark === POINT || mark === MINUS || mark === UNDERSCORE || mark === 0x68;
    const minutes = isMark ? this.readClockPart(mark) : -1;
    const seconds = minutes >= 0 ? this.readClockPart(mark) : -1;
    this.hasSeconds = seconds >= 0;
    return this.setClock(hours, Math.max(minutes, 0), Math.max(seconds, 0), seconds >= 0 ? this.readFraction() : 0);
  }

  private readClockPart(mark: number): number {
    if (this.at + 1 >= this.end || this.bytes[this.at] !== mark || !isDigit(this.bytes[this.at + 1])) {
      return -1;
    }
    this.at++;
    return this.readInteger();
  }

  private readCompactClock(value: number, digits: number): boolean {
    const hhmmss = value * 10 ** (6 - digits);
    this.hasSeconds = true;
    return (
      (digits === 2 || digits === 4 || digits === 6) &&
      this.setClock(Math.floor(hhmmss / 1e4), Math.floor(hhmmss / 100) % 100, hhmmss % 100, this.readFraction())
    );
  }

  /** In whole milliseconds. */
  private readFraction(): number {
    const { bytes, end } = this;
    const mark = bytes[this.at];
    let milliseconds = 0;
    if ((mark === POINT || mark === COMMA || mark === COLON) && this.at + 1 < end && isDigit(bytes[this.at + 1])) {
      let at = this.at + 1;
      for (let weight = 100; at < end && isDigit(bytes[at]); weight = (weight / 10) | 0) {
        milliseconds += weight * (bytes[at++] - ZERO);
      }
      this.at = at;
    }
    return milliseconds;
  }

  /** 24:00 is the end of the day, and second 60 a leap second. */
  private setClock(hours: number, minutes: number, seconds: number, milliseconds: number): boolean {
    const clock = hours * HOUR + minutes * MINUTE + seconds * SECOND + milliseconds;
    const isValid = minutes < 60 && seconds <= 60 && (hours < 24 || clock === DAY);
    this.clock = isValid ? clock : -1;
    return isValid;
  }

  private readOffset(): boolean {
    const sign = this.bytes[this.at++] === MINUS ? -1 : 1;
    const start = this.at;
    const value = this.readInteger();
    const digits = this.at - start;
    const hours = digits > 2 ? Math.floor(value / 100) : value;
    const minutes = digits > 2 ? value % 100 : Math.max(this.readClockPart(COLON), 0);
    const length = hours * HOUR + minutes * MINUTE;
    if (sign < 0 && !this.hasSeconds && this.endsInterval(length)) {
      return true;
    }
    this.offset = sign * length;
    return digits <= 4 && hours <= 18 && minutes < 60;
  }

  /** The end of an interval moves on with its start, where an offset stays the same. */
  private endsInterval(end: number): boolean {
    const isNear = (end - this.clock + DAY) % DAY <= HOUR && end !== this.clock;
    this.hasIntervals ??= isNear;
    this.firstEnd ??= end;
    const staysPut = end === this.lastInterval?.end && this.clock !== this.lastInterval.start;
    this.mistookOffsets ||= this.hasIntervals && end === this.firstEnd && (!isNear || staysPut);
    this.lastInterval = { start: this.clock, end };
    return this.hasIntervals;
  }

  private readWord(): boolean {
    const { bytes, at: start } = this;
    while (this.at < this.end && isLetter(bytes[this.at])) {
      this.at++;
    }
    if (this.at === start + 1 && (bytes[start] | 0x20) === 0x7a) {
      this.offset = 0;
      return this.clock >= 0;
    }
    let text = asciiText(bytes, start, this.at).toLowerCase();
    if ((text === 'a' || text === 'p') && this.clock >= 0) {
      // "a.m." and "p. m."
      this.at += /^\. ?m/i.exec(asciiText(bytes, this.at, Math.min(this.at + 3, this.end)))?.[0].length ?? 0;
      text += 'm';
    }
    if (text === 't') {
      // ISO 8601 joins the ends of an interval with a slash.
      this.hasIntervals = false;
    }
    const word = calendarWord(text);
    switch (word?.kind) {
      case 'month':
        return this.addMonth(word.value);
      case 'meridiem':
        this.meridiem = word.value;
        return true;
      case 'zone':
        this.offset = Number.isNaN(this.offset) ? word.value : this.offset;
        return true;
      case 'ambiguous zone':
        this.vagueZone = true;
        return true;
      default:
        return word !== undefined;
    }
  }

  private applyMeridiem(): boolean {
    if (this.meridiem >= 0) {
      this.clock = this.clock < 0 ? NaN : withMeridiem(this.clock, this.meridiem);
    }
    return !Number.isNaN(this.clock);
  }

  private readInteger(): number {
    let value = 0;
    while (this.at < this.end && isDigit(this.bytes[this.at])) {
      value = value * 10 + this.bytes[this.at++] - ZERO;
    }
    return value;
  }
}
