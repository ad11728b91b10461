import type { Duration } from '../../language/expression.ts';
import type { Count, Fill, Grouping, Paging, TimeGrouping } from '../../language/statement.ts';
import { DAY } from '../../series/calendar.ts';
import { QueryError, type SourceRange } from '../../series/errors.ts';
import type { Environment } from '../environment.ts';
import type { Filling, Period, RowGrouping, Windowing } from '../plan.ts';
import { foldConstant, numberOf } from './folding.ts';
import { durationLiteral } from './macros.ts';

/** Longer than this, a month cannot be placed on the calendar. */
const CALENDAR_REACH = 4e15;

export function planGrouping(grouping: Grouping, environment: Environment): Windowing | RowGrouping {
  if (grouping.kind === 'time') {
    return planWindows(grouping, environment);
  }
  if (grouping.kind === 'session') {
    return { kind: 'session', gap: fixedLength(grouping.gap, environment), ignoreNull: false };
  }
  const ignoreNull = grouping.ignoreNull ?? true;
  switch (grouping.kind) {
    case 'variation':
      return { kind: 'variation', delta: grouping.delta ? numberOf(grouping.delta, environment) : 0, ignoreNull };
    case 'condition': {
      const { operator = '>=', count } = grouping.keep;
      return { kind: 'condition', operator, length: numberOf(count, environment), ignoreNull };
    }
    case 'count':
      return { kind: 'count', size: positive(grouping.size, 'The size of a group', environment), ignoreNull };
  }
}

export function planFill(fill: Fill, environment: Environment): Filling {
  switch (fill.kind) {
    case 'previous': {
      const limit = fill.limit ? periodOf(fill.limit, environment) : { months: 0, milliseconds: Infinity };
      return { kind: 'previous', limit, zone: environment.zone };
    }
    case 'linear':
      return { kind: 'linear' };
    case 'constant':
      return { kind: 'constant', value: foldConstant(fill.value, environment) };
  }
}

/** `clause` is LIMIT or SLIMIT. */
export function planPaging(
  { limit, offset }: Paging,
  clause: string,
  environment: Environment
): { limit: number; offset: number } {
  return {
    limit: limit ? positive(limit, clause, environment) : Infinity,
    offset: offset ? numberOf(offset, environment) : 0,
  };
}

function planWindows({ bounds, interval, step = interval, range }: TimeGrouping, environment: Environment): Windowing {
  const periods = { interval: windowPeriod(interval, environment), step: windowPeriod(step, environment) };
  const windowing: Windowing = { kind: 'time', ...periods, leftOpen: bounds?.leftOpen ?? false, source: range };
  const byMonths = Object.values(periods).filter(({ months }) => months > 0);
  if (!bounds) {
    if (byMonths.some(({ milliseconds }) => milliseconds > 0)) {
      throw refusal(
        'Windows that mix months with other units cannot follow the clock. Give them a range: GROUP BY([start, end), ...).',
        range
      );
    }
    return windowing;
  }
  const [start, end] = [numberOf(bounds.start, environment), numberOf(bounds.end, environment)];
  if (!Number.isInteger(start) || !Number.isInteger(end)) {
    throw refusal('The bounds of GROUP BY are times. Write whole milliseconds, or dates.', bounds.range);
  }
  if (start >= end) {
    throw refusal('The range of GROUP BY must start before it ends. Put the earlier time first.', bounds.range);
  }
  if (byMonths.length > 0 && Math.max(Math.abs(start), Math.abs(end)) > CALENDAR_REACH) {
    throw refusal('This range lies beyond the calendar, so it has no months. Use a nearer one.', bounds.range);
  }
  const shift = bounds.leftOpen ? 1 : 0;
  return { ...windowing, bounds: { start: start + shift, end: end + shift } };
}

function windowPeriod(duration: Duration, environment: Environment): Period {
  const { range } = duration;
  const length = fixedLength(duration, environment);
  if (length < 1) {
    throw refusal('A window and its step must be at least 1ms long. Write a longer duration.', range);
  }
  if (length > CALENDAR_REACH) {
    throw refusal('This duration is longer than the calendar. Write a shorter one.', range);
  }
  return periodOf(duration, environment);
}

function periodOf(duration: Duration, environment: Environment): Period {
  const { years, months, milliseconds } = durationLiteral(duration, environment);
  return { months: years * 12 + months, milliseconds };
}

/** With no date to count from, a month is 30 days and a year 365. */
function fixedLength(duration: Duration, environment: Environment): number {
  const { years, months, milliseconds } = durationLiteral(duration, environment);
  return (years * 365 + months * 30) * DAY + milliseconds;
}

function positive(count: Count, subject: string, environment: Environment): number {
  const value = numberOf(count, environment);
  if (value < 1) {
    throw refusal(`${subject} must be at least 1. Write a larger number.`, count.range);
  }
  return value;
}

function refusal(message: string, range: SourceRange): QueryError {
  return new QueryError('statement', message, { range });
}
