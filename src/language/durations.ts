import type { Notice, SourceRange } from '../diagnostics/errors.ts';
import { replacement } from '../diagnostics/fixes.ts';
import { DAY, HOUR, MINUTE, SECOND } from '../time/calendar.ts';
import type { DurationLiteral } from './expression.ts';
import { durationParts } from './lexer/matchers.ts';

export const DURATION_ADVICE = 'A duration is a whole number with a unit right after it: ms, s, m, h, d, w, mo or y.';

const MILLISECONDS = { w: 7 * DAY, d: DAY, h: HOUR, m: MINUTE, s: SECOND, ms: 1 };
const PER_MILLISECOND = { us: 1e3, ns: 1e6 };
/** Units ignore case, as in IoTDB, so this is a minute. In Grafana it is a month. */
const CAPITAL_M = /(\d)M(?![A-Za-z])/g;

/** `text` must be a duration, such as `1h30m`. */
export function readDuration(text: string, range: SourceRange): DurationLiteral {
  const length = { months: 0, years: 0, milliseconds: 0 };
  for (const { count, unit } of durationParts(text) ?? []) {
    if (unit === 'y') {
      length.years += count;
    } else if (unit === 'mo') {
      length.months += count;
    } else if (unit === 'us' || unit === 'ns') {
      length.milliseconds += Math.trunc(count / PER_MILLISECOND[unit]);
    } else {
      length.milliseconds += count * MILLISECONDS[unit];
    }
  }
  return { kind: 'duration', text, ...length, range };
}

/** In milliseconds. With no date to count from, a month is 30 days and a year 365. */
export function fixedLengthOf({ years, months, milliseconds }: DurationLiteral): number {
  return (years * 365 + months * 30) * DAY + milliseconds;
}

/** Rewrites text from one of Grafana's own fields, where `1M` is a month, so that the language reads it the same way. */
export function withGrafanaMonths(text: string): string {
  return text.replace(CAPITAL_M, '$1mo');
}

/** A warning if the duration probably does not mean what its author thinks. */
export function durationWarning({ text, milliseconds, range }: DurationLiteral): Notice | undefined {
  const asMonths = withGrafanaMonths(text);
  if (asMonths !== text) {
    const advice = `Write ${text.toLowerCase()} for minutes, or ${asMonths} for months.`;
    const message = `In ${text}, M means minutes, because units ignore case here. ${advice}`;
    return { severity: 'warning', text: message, range, fix: replacement(range, asMonths) };
  }
  const isTruncated = durationParts(text)?.some(
    ({ count, unit }) => (unit === 'us' || unit === 'ns') && count % PER_MILLISECOND[unit] !== 0
  );
  if (isTruncated) {
    const message = `Time is kept in whole milliseconds, so the part of ${text} that is finer is dropped, leaving ${milliseconds}ms. Write a whole number of milliseconds.`;
    return { severity: 'warning', text: message, range };
  }
  return undefined;
}
