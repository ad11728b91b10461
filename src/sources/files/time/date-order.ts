import { addMonths, DAY, isRealDate, startOfDate } from '../../../time/calendar.ts';
import { MINUS, POINT } from '../bytes/ascii.ts';
import { Contradiction, type ImportContext, unreadable } from '../import-context.ts';
import { type DateOrder, settingName } from '../import-options.ts';
import type { TimestampParser } from './timestamp-parser.ts';

/** Where the year, the month and the day stand. */
const POSITIONS = { dmy: [2, 1, 0], mdy: [2, 0, 1], ymd: [0, 1, 2] } as const;
const HALF_A_YEAR = 183 * DAY;
const ORDERS = Object.keys(POSITIONS) as DateOrder[];

/** Turns the parts of dates into days, and gathers from them which order the file writes them in. */
export class DateReader {
  private readonly context: ImportContext;
  /** The order that a header spells out, as in `DD.MM.YYYY`. */
  private readonly declared: DateOrder | undefined;
  private order: DateOrder | undefined;
  /** For each order, how many dates are impossible in it. */
  private readonly misfits = { dmy: 0, mdy: 0, ymd: 0 };
  /** The first date that is a different day with day and month swapped. */
  private swappable: { line: number; text: string } | undefined;
  private hasShortYears = false;
  /** From one date to the next, how often only the first part changed, and how often only the last. */
  private firstSteps = 0;
  private lastSteps = 0;
  private mark = 0;
  private readonly last = new Int32Array(3).fill(-1);
  private lastShape = -1;
  private lastDay = NaN;
  private yearsPassed = 0;

  constructor(context: ImportContext, declared: DateOrder | undefined) {
    this.context = context;
    this.declared = declared;
    this.order = context.options.dateOrder ?? context.corrections.dateOrder ?? declared;
  }

  /** The wall time at which the timestamp's day begins, or NaN if there is no such day. */
  dayOf(timestamp: TimestampParser, line: number): number {
    const { parts } = timestamp;
    const { last } = this;
    const shape = timestamp.partCount * 16 + timestamp.monthAt * 4 + timestamp.yearAt;
    if (parts[2] !== last[2] || parts[1] !== last[1] || parts[0] !== last[0] || shape !== this.lastShape) {
      const day = this.interpret(timestamp, line);
      this.lastDay = timestamp.isYearAssumed ? this.inRunningYear(day) : day;
      this.lastShape = shape;
      last.set(parts);
    }
    return this.lastDay;
  }

  /** Throws a contradiction if the dates fit another order better. At the end, refuses dates that fit two. */
  review(isFinal: boolean): void {
    const { options, diagnostics } = this.context;
    if (this.mark === 0 || !this.order) {
      return;
    }
    const best = options.dateOrder ?? this.bestOrder();
    if (best && best !== this.order) {
      throw new Contradiction({ dateOrder: best });
    }
    const advice = `Set ${settingName('dateOrder')} to`;
    if (!best && isFinal && this.swappable) {
      const { line, text } = this.swappable;
      throw unreadable(
        `Day and month cannot be told apart: the date ${text} on line ${line} is ambiguous, and no other date ` +
          `settles it. ${advice} "dmy" for day first or "mdy" for month first.`
      );
    }
    const yearMayLead = this.hasShortYears && this.misfits.ymd === 0 && this.firstSteps + this.lastSteps === 0;
    const doubt = `The years have two digits, and the dates were read as ${this.order}. ${advice} that, or to "ymd".`;
    diagnostics.guess(
      'dateOrder',
      this.order,
      yearMayLead && !this.declared && this.mark !== POINT ? doubt : undefined
    );
  }

  /** Dates without a year begin a new one when they go from December to January. */
  private inRunningYear(day: number): number {
    if (addMonths(day, 12 * this.yearsPassed) < this.lastDay - HALF_A_YEAR) {
      this.yearsPassed++;
    }
    return addMonths(day, 12 * this.yearsPassed);
  }

  private bestOrder(): DateOrder | undefined {
    const { misfits, declared } = this;
    const fewest = Math.min(misfits.dmy, misfits.mdy, this.hasShortYears ? misfits.ymd : Infinity);
    if (declared && misfits[declared] <= fewest) {
      return declared;
    }
    // It is the day that changes from row to row, not the year.
    const yearLeads = this.lastSteps > this.firstSteps || Math.min(misfits.dmy, misfits.mdy) > fewest;
    if (this.hasShortYears && misfits.ymd === fewest && yearLeads) {
      return 'ymd';
    }
    if (misfits.dmy !== misfits.mdy) {
      return misfits.dmy < misfits.mdy ? 'dmy' : 'mdy';
    }
    // Nobody puts the month first between points.
    return this.mark === POINT ? 'dmy' : undefined;
  }

  private interpret({ parts, partCount, yearAt, monthAt, mark }: TimestampParser, line: number): number {
    if (partCount === 2) {
      return dayAt(parts[yearAt], parts[1 - yearAt], 1);
    }
    if (monthAt >= 0) {
      const yearLeads = monthAt === 2 || (this.order === 'ymd' && monthAt === 1);
      const shortYearAt = yearLeads ? 0 : 2;
      const year = yearAt >= 0 ? yearAt : shortYearAt;
      return dayAt(fullYear(parts[year], yearAt), parts[monthAt], parts[3 - year - monthAt]);
    }
    if (yearAt === 0 || yearAt === 1) {
      return yearAt === 0 ? dayAt(parts[0], parts[1], parts[2]) : NaN;
    }
    const days = ORDERS.map((order) => {
      const [year, month, day] = POSITIONS[order];
      return order === 'ymd' && yearAt === 2 ? NaN : dayAt(fullYear(parts[year], yearAt), parts[month], parts[day]);
    });
    ORDERS.forEach((order, i) => {
      this.misfits[order] += Number(Number.isNaN(days[i]));
    });
    if (days[0] - days[1]) {
      const text = [...parts].map((part) => String(part).padStart(2, '0')).join(String.fromCharCode(mark));
      this.swappable ??= { line, text };
    }
    const changed = [0, 1, 2].filter((i) => parts[i] !== this.last[i]).join();
    this.firstSteps += Number(changed === '0' || changed === '1');
    this.lastSteps += Number(changed === '2');
    this.hasShortYears ||= yearAt < 0;
    this.mark = mark || MINUS;
    this.order ??= Number.isNaN(days[0]) && !Number.isNaN(days[1]) ? 'mdy' : 'dmy';
    return days[ORDERS.indexOf(this.order)];
  }
}

export function dayAt(year: number, month: number, day: number): number {
  return isRealDate(year, month, day) ? startOfDate(year, month, day) : NaN;
}

function fullYear(year: number, yearAt: number): number {
  return yearAt >= 0 ? year : year + (year < 69 ? 2000 : 1900);
}
