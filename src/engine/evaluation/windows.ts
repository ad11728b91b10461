import type { Budget } from '../../limits/budget.ts';
import { addMonths, DAY } from '../../time/calendar.ts';
import { groupDigits, limitError } from '../../limits/limits.ts';
import { overlapOf, type TimeRange } from '../../time/time-range.ts';
import { addMonthsInZone, fromWallTime, toWallTime, type Zone } from '../../time/zone.ts';
import type { Windowing } from '../plan/plan.ts';
import { clockOf, type Period } from '../../time/clock.ts';
import type { Groups } from './groups.ts';

const AVERAGE_MONTH = (365.2425 / 12) * DAY;

type Emit = (start: number, end: number) => void;

/** The windows that reach into `visible`. It must be finite, unless the windows have bounds of their own. */
export function windowsOf(windowing: Windowing, visible: TimeRange, zone: Zone, budget: Budget): Groups {
  const { bounds, leftOpen, interval, step, source } = windowing;
  const reach = bounds ? overlapOf(bounds, { start: visible.start - lengthOf(interval), end: visible.end }) : visible;
  const expected = Math.max(0, Math.ceil((reach.end - reach.start) / lengthOf(step)));
  if (expected > budget.limits.windows) {
    throw limitError(budget.limits, 'windows', {
      found: `GROUP BY would make ${groupDigits(expected)} windows`,
      advice: 'Use a longer interval or a shorter time range',
      range: source,
    });
  }

  // The estimate falls short by a few windows at the edges, and by one for each change of the clocks.
  const capacity = expected + Math.ceil(expected / 100) + 4;
  const starts = new Float64Array(capacity);
  const ends = new Float64Array(capacity);
  let length = 0;
  const emit: Emit = (start, end) => {
    if (start < visible.end && (end > visible.start || !bounds)) {
      starts[length] = start;
      ends[length++] = end;
    }
  };
  if (bounds) {
    anchoredWindows(windowing, bounds, reach, zone, emit);
  } else if (visible.start < visible.end) {
    clockWindows(windowing, visible, zone, emit);
  }
  const groups = { starts: starts.subarray(0, length), ends: ends.subarray(0, length) };
  return { ...groups, labels: leftOpen ? groups.ends.map((end) => end - 1) : groups.starts };
}

function lengthOf({ months, milliseconds }: Period): number {
  return months * AVERAGE_MONTH + milliseconds;
}

/** Every boundary is counted from the start, months first, so that a start on the 31st returns to the 31st. */
function anchoredWindows(windowing: Windowing, bounds: TimeRange, reach: TimeRange, zone: Zone, emit: Emit): void {
  const { interval, step, leftOpen } = windowing;
  // The instants of (a, b] are those of [a + 1, b + 1), but the calendar counts from a.
  const shift = leftOpen ? 1 : 0;
  const anchor = bounds.start - shift;
  const after = (months: number, milliseconds: number): number =>
    addMonthsInZone(anchor, months, zone) + milliseconds + shift;
  const margin = step.months + interval.months > 0 ? 7 * DAY : 0;
  for (let i = Math.max(0, Math.floor((reach.start - margin - bounds.start) / lengthOf(step))); ; i++) {
    const start = after(i * step.months, i * step.milliseconds);
    if (!(start < reach.end)) {
      return;
    }
    const end = after(i * step.months + interval.months, i * step.milliseconds + interval.milliseconds);
    emit(start, end < bounds.end ? end : bounds.end);
  }
}

/** Windows that begin when the zone's clocks show a multiple of the step, so that days begin at midnight all year. */
function clockWindows({ interval, step, offset }: Windowing, visible: TimeRange, zone: Zone, emit: Emit): void {
  const clock = clockOf(step, zone, offset);
  const tumbling = interval.months === step.months && interval.milliseconds === step.milliseconds;
  const followsCalendar = interval.milliseconds % DAY === 0;
  for (let start = clock(visible.start, 0); start < visible.end;) {
    const next = clock(start, 1);
    if (tumbling) {
      emit(start, next);
    } else if (followsCalendar) {
      emit(start, fromWallTime(addMonths(toWallTime(start, zone), interval.months) + interval.milliseconds, zone));
    } else {
      emit(start, start + interval.milliseconds);
    }
    start = next;
  }
}
