import { HOUR, isRealDate, MINUTE, SECOND, startOfDate } from '../../time/calendar.ts';
import { fromWallTime, UTC } from '../../time/zone.ts';
import { type Attribute, attribute, type AttributeOptions, choice, decimal, duration, optional } from './attributes.ts';
import { misuse } from './definition.ts';

const DATE = /^(\d{4})-(\d\d)-(\d\d)(?:[ T]([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?)?$/;

/** A number of points, or of milliseconds. */
export type Span = { readonly points: number } | { readonly duration: number };

export const COMPUTE = choice(['batch', 'stream'], {
  help: 'Whether the statistics come from the series (batch) or from the other attributes (stream)',
  default: 'batch',
});

export const GAP = optional(
  timeStep({ help: 'The longest that a point counts for; by default until the next point', sample: '15m' })
);

export function finite(options: AttributeOptions): Attribute<number> {
  const { parse } = decimal({ ...options, above: -Infinity, below: Infinity });
  return attribute(options, 'a number', parse);
}

/** A duration that can separate two times, which are whole milliseconds. */
export function timeStep(options: AttributeOptions): Attribute<number> {
  return attribute(options, 'a duration in whole milliseconds, such as 500ms, 30s, 5m, 1.5h or 1d', readTimeStep);
}

export function span(options: AttributeOptions): Attribute<Span> {
  return attribute<Span>(options, 'a number of points such as 100, or a duration such as 5m', (written) => {
    if (/^\d+$/.test(written)) {
      return Number(written) > 0 ? { points: Number(written) } : undefined;
    }
    const length = readTimeStep(written);
    return length === undefined ? undefined : { duration: length };
  });
}

/** In the query's zone. Epoch milliseconds are taken too, so that `${__from}` works. */
export function date(options: AttributeOptions): Attribute<number> {
  return attribute(options, 'a date such as 2024-03-01 08:00:00, or epoch milliseconds', (written, zone) => {
    if (/^-?\d{1,15}$/.test(written)) {
      return Number(written);
    }
    const parts = (DATE.exec(written.trim()) ?? []).slice(1).map((part) => Number(part ?? 0));
    const [year, month, day, hour, minute, second] = parts;
    return isRealDate(year, month, day)
      ? fromWallTime(startOfDate(year, month, day) + hour * HOUR + minute * MINUTE + second * SECOND, zone)
      : undefined;
  });
}

export function readTimeStep(written: string): number | undefined {
  const length = duration({ help: '' }).parse(written, UTC) ?? NaN;
  const whole = Math.round(length);
  // 1.1s is 1100.0000000000002 ms.
  return Number.isSafeInteger(whole) && whole > 0 && Math.abs(length - whole) < 1e-6 ? whole : undefined;
}

/** The value of an attribute that is optional except under `'compute'='stream'`. */
export function neededForStream(key: string, value: number | undefined): number {
  if (value === undefined) {
    throw misuse(`'compute'='stream' needs the attribute '${key}'. Add it, or leave out 'compute'.`);
  }
  return value;
}

/** Refuses two attributes that are both given and not in ascending order. */
export function requireOrder(pair: Readonly<Record<string, number | undefined>>): void {
  const [[lowKey, low], [highKey, high]] = Object.entries(pair);
  if (low !== undefined && high !== undefined && low >= high) {
    throw misuse(`'${lowKey}' must be less than '${highKey}'.`);
  }
}
