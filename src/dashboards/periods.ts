import { DAY, HOUR, MINUTE, SECOND } from '../time/calendar.ts';

export interface Period {
  readonly ms: number;
  /** As a statement and Grafana write it. */
  readonly text: string;
  /** Completes "per …". */
  readonly name: string;
}

const PERIODS: readonly Period[] = [
  { ms: 1, text: '1ms', name: 'millisecond' },
  { ms: 10, text: '10ms', name: '10 ms' },
  { ms: 100, text: '100ms', name: '100 ms' },
  { ms: SECOND, text: '1s', name: 'second' },
  { ms: 10 * SECOND, text: '10s', name: '10 seconds' },
  { ms: MINUTE, text: '1m', name: 'minute' },
  { ms: 5 * MINUTE, text: '5m', name: '5 minutes' },
  { ms: 15 * MINUTE, text: '15m', name: '15 minutes' },
  { ms: HOUR, text: '1h', name: 'hour' },
  { ms: DAY, text: '1d', name: 'day' },
  { ms: 7 * DAY, text: '1w', name: 'week' },
  { ms: 30 * DAY, text: '1mo', name: 'month' },
  { ms: 365 * DAY, text: '1y', name: 'year' },
];

/** The shortest period of the clock or the calendar that is at least this long, and at most a year. */
export function periodOfAtLeast(ms: number): Period {
  return PERIODS.find((period) => period.ms >= ms) ?? PERIODS[PERIODS.length - 1];
}
