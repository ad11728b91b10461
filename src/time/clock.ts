import { DAY, startOfDate } from './calendar.ts';
import { fromWallTime, toWallTime, type Zone } from './zone.ts';

const WEEK = 7 * DAY;
const FIRST_MONDAY = 4 * DAY;

/** A length of time whose months depend on where it begins. */
export interface Period {
  readonly months: number;
  readonly milliseconds: number;
}

/** The last tick at or before a time, or with `ahead` of 1 the first after it. */
export type Clock = (time: number, ahead: 0 | 1) => number;

const NO_OFFSET: Period = { months: 0, milliseconds: 0 };

/**
 * Ticks when the zone's clocks show a multiple of the step, plus the offset. Without an offset, weeks begin on Monday, and
 * months on the first.
 */
export function clockOf({ months, milliseconds }: Period, zone: Zone, offset = NO_OFFSET): Clock {
  if (months > 0) {
    return monthlyClock(months, zone, offset);
  }
  return (milliseconds < DAY ? shortClock : dailyClock)(milliseconds, zone, offset.milliseconds);
}

function monthlyClock(months: number, zone: Zone, offset: Period): Clock {
  return (time, ahead) => {
    const date = new Date(toWallTime(time, zone) - offset.milliseconds);
    const period = Math.floor((date.getUTCFullYear() * 12 + date.getUTCMonth() - offset.months) / months);
    return fromWallTime(startOfDate(0, (period + ahead) * months + offset.months + 1, 1) + offset.milliseconds, zone);
  };
}

/** A day ticks once, even where the clocks repeat or skip its midnight. */
function dailyClock(step: number, zone: Zone, offset: number): Clock {
  const origin = offset + (step % WEEK === 0 ? FIRST_MONDAY : 0);
  return (time, ahead) => {
    const period = Math.floor((toWallTime(time, zone) - origin) / step);
    return fromWallTime((period + ahead) * step + origin, zone);
  };
}

/** An hour that the clocks repeat has ticks of its own, and one that they skip has none. */
function shortClock(step: number, zone: Zone, origin: number): Clock {
  return (time, ahead) => {
    const tickAt = (offset: number): number =>
      (Math.floor((time + offset - origin) / step) + ahead) * step + origin - offset;
    const offset = zone.offsetAt(time);
    const beyondChange = zone.offsetAt(tickAt(offset));
    const tick = tickAt(beyondChange);
    return beyondChange === offset || zone.offsetAt(tick) === beyondChange ? tick : tick + (ahead ? step : -step);
  };
}
