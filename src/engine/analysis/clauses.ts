import { fixedLengthOf } from '../../language/durations.ts';
import type { Duration } from '../../language/expression.ts';
import type { Count, Fill, Grouping, Paging, TimeGrouping, WindowOffset } from '../../language/statement.ts';
import { QueryError, type SourceRange } from '../../diagnostics/errors.ts';
import type { QueryContext } from '../context.ts';
import type { Filling, RowGrouping, Windowing } from '../plan/plan.ts';
import type { Period } from '../../time/clock.ts';
import { foldConstant, numberOf } from './folding.ts';
import { durationLiteral } from './macros.ts';

/** Longer than this, a month cannot be placed on the calendar. */
const CALENDAR_REACH = 4e15;

export function planGrouping(grouping: Grouping, context: QueryContext): Windowing | RowGrouping {
  if (grouping.kind === 'time') {
    return planWindows(grouping, context);
  }
  if (grouping.kind === 'session') {
    return { kind: 'session', gap: fixedLength(grouping.gap, context), ignoreNull: false };
  }
  const ignoreNull = grouping.ignoreNull ?? true;
  switch (grouping.kind) {
    case 'variation':
      return { kind: 'variation', delta: grouping.delta ? numberOf(grouping.delta, context) : 0, ignoreNull };
    case 'condition': {
      const { operator = '>=', count } = grouping.keep;
      return { kind: 'condition', operator, length: numberOf(count, context), ignoreNull };
    }
    case 'count':
      return { kind: 'count', size: positive(grouping.size, 'The size of a group', context), ignoreNull };
  }
}

export function planFill(fill: Fill, context: QueryContext): Filling {
  switch (fill.kind) {
    case 'previous': {
      const limit = fill.limit ? periodOf(fill.limit, context) : { months: 0, milliseconds: Infinity };
      return { kind: 'previous', limit, zone: context.zone };
    }
    case 'linear':
      return { kind: 'linear' };
    case 'constant':
      return { kind: 'constant', value: foldConstant(fill.value, context) };
  }
}

/** `clause` is LIMIT or SLIMIT. */
export function planPaging(
  { limit, offset }: Paging,
  clause: string,
  context: QueryContext
): { limit: number; offset: number } {
  return {
    limit: limit ? positive(limit, clause, context) : Infinity,
    offset: offset ? numberOf(offset, context) : 0,
  };
}

function planWindows(
  { bounds, interval, step = interval, offset, range }: TimeGrouping,
  context: QueryContext
): Windowing {
  const periods = { interval: windowPeriod(interval, context), step: windowPeriod(step, context) };
  const windowing: Windowing = { kind: 'time', ...periods, leftOpen: bounds?.leftOpen ?? false, source: range };
  const byMonths = Object.values(periods).filter(({ months }) => months > 0);
  if (!bounds) {
    if (byMonths.some(({ milliseconds }) => milliseconds > 0)) {
      throw refusal(
        'Windows that mix months with other units cannot follow the clock. Give them a range: GROUP BY([start, end), ...).',
        range
      );
    }
    return offset ? { ...windowing, offset: planOffset(offset, periods.step, context) } : windowing;
  }
  if (offset) {
    throw refusal(
      'Windows with a range are counted from its start. Move the start, and remove the offset.',
      offset.range
    );
  }
  const [start, end] = [numberOf(bounds.start, context), numberOf(bounds.end, context)];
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

function planOffset({ negative, duration, range }: WindowOffset, step: Period, context: QueryContext): Period {
  const { months, milliseconds } = periodOf(duration, context);
  if (months > 0 && step.months === 0) {
    throw refusal('An offset in months or years goes only with windows of months or years. Write it in days.', range);
  }
  if (fixedLength(duration, context) > CALENDAR_REACH) {
    throw refusal('This duration is longer than the calendar. Write a shorter one.', range);
  }
  return negative ? { months: -months, milliseconds: -milliseconds } : { months, milliseconds };
}

function windowPeriod(duration: Duration, context: QueryContext): Period {
  const { range } = duration;
  const length = fixedLength(duration, context);
  if (length < 1) {
    throw refusal('A window and its step must be at least 1ms long. Write a longer duration.', range);
  }
  if (length > CALENDAR_REACH) {
    throw refusal('This duration is longer than the calendar. Write a shorter one.', range);
  }
  return periodOf(duration, context);
}

function periodOf(duration: Duration, context: QueryContext): Period {
  const { years, months, milliseconds } = durationLiteral(duration, context);
  return { months: years * 12 + months, milliseconds };
}

function fixedLength(duration: Duration, context: QueryContext): number {
  return fixedLengthOf(durationLiteral(duration, context));
}

function positive(count: Count, subject: string, context: QueryContext): number {
  const value = numberOf(count, context);
  if (value < 1) {
    throw refusal(`${subject} must be at least 1. Write a larger number.`, count.range);
  }
  return value;
}

function refusal(message: string, range: SourceRange): QueryError {
  return new QueryError('statement', message, { range });
}
