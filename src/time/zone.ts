import { addMonths, DAY, HOUR, MINUTE } from './calendar.ts';
import { QueryError } from '../diagnostics/errors.ts';
import type { Host } from '../host/host.ts';

export interface Zone {
  readonly name: string;
  /** Milliseconds by which the zone's clocks are ahead of UTC at an instant. */
  offsetAt(time: number): number;
}

export const UTC: Zone = { name: 'UTC', offsetAt: () => 0 };

const LAST_DATE = 8.6e15;
const REMEMBERED_DAYS = 50_000;

/** Reads `Z`, `+08:00`, `-0530` or `+8` as milliseconds ahead of UTC. */
export function parseOffset(text: string): number | undefined {
  if (/^(z|utc|gmt)$/i.test(text)) {
    return 0;
  }
  const [, sign, hours, minutes = '0'] = /^(?:utc|gmt)?([+-])(\d{1,2}):?([0-5]\d)?$/i.exec(text) ?? [];
  if (!sign || Number(hours) > 18) {
    return undefined;
  }
  return (sign === '-' ? -1 : 1) * (Number(hours) * HOUR + Number(minutes) * MINUTE);
}

/** Takes an offset or an IANA name. */
export function resolveZone(name: string, host: Pick<Host, 'zoneOffset'>): Zone {
  const fixed = parseOffset(name);
  if (fixed !== undefined) {
    return { name, offsetAt: () => fixed };
  }
  if (host.zoneOffset(name, 0) === undefined) {
    throw new QueryError(
      'statement',
      `"${name}" is not a time zone. Use a name such as Europe/Berlin, or an offset such as +08:00.`
    );
  }
  // Hosts answer slowly, so they are asked about single instants only on the days when the clocks change.
  const ask = (time: number): number => host.zoneOffset(name, Math.max(-LAST_DATE, Math.min(LAST_DATE, time))) ?? 0;
  const atMidnight = new Map<number, number>();
  const onDay = (day: number): number => {
    let offset = atMidnight.get(day);
    if (offset === undefined) {
      if (atMidnight.size >= REMEMBERED_DAYS) {
        atMidnight.clear();
      }
      offset = ask(day * DAY);
      atMidnight.set(day, offset);
    }
    return offset;
  };
  return {
    name,
    offsetAt(time) {
      const day = Math.floor(time / DAY);
      const offset = onDay(day);
      return offset === onDay(day + 1) ? offset : ask(time);
    },
  };
}

export function toWallTime(time: number, zone: Zone): number {
  return time + zone.offsetAt(time);
}

/**
 * The instant at which the zone's clocks show a wall time. One that occurs twice is its `repeated` occurrence; one that
 * the clocks skip moves forward by the length of the skip.
 */
export function fromWallTime(wallTime: number, zone: Zone, repeated: 'first' | 'second' = 'first'): number {
  const before = zone.offsetAt(wallTime - DAY);
  const after = zone.offsetAt(wallTime + DAY);
  if (before === after) {
    return wallTime - before;
  }
  const fitsBefore = zone.offsetAt(wallTime - before) === before;
  const fitsAfter = zone.offsetAt(wallTime - after) === after;
  return fitsAfter && (!fitsBefore || repeated === 'second') ? wallTime - after : wallTime - before;
}

/** Keeps the time of day on the zone's clocks. NaN beyond the calendar. */
export function addMonthsInZone(time: number, months: number, zone: Zone): number {
  if (months === 0) {
    return time;
  }
  const wallTime = addMonths(toWallTime(time, zone), months);
  return Number.isNaN(wallTime) ? NaN : fromWallTime(wallTime, zone);
}

/** ISO 8601 with milliseconds and the zone's offset. A time beyond the calendar prints as its number. */
export function formatTime(time: number, zone: Zone): string {
  if (!(Math.abs(time) < LAST_DATE)) {
    return String(time);
  }
  const offset = Math.trunc(zone.offsetAt(time) / MINUTE) * MINUTE;
  const iso = new Date(time + offset).toISOString();
  const hoursAndMinutes = new Date(Math.abs(offset)).toISOString().slice(11, 16);
  return offset === 0 ? iso : `${iso.slice(0, -1)}${offset < 0 ? '-' : '+'}${hoursAndMinutes}`;
}
