import { extremesOf } from '../series/ranges.ts';
import { indexAtOrAfter, type Series } from '../series/series.ts';
import type { TimeRange } from '../time/time-range.ts';

const SLICES = 100;

/** A series, cut down to what a small graph shows. */
export interface Sparkline {
  readonly lowest: number;
  readonly highest: number;
  /** Pairs of a time and a value, each from 0 to 1. */
  readonly points: ReadonlyArray<readonly [number, number]>;
}

/** Keeps the extremes of each slice of the span, so that no peak is lost. */
export function sparklineOf(series: Series, { start, end }: TimeRange): Sparkline | undefined {
  const { times, values } = series;
  const bound = (slice: number): number => indexAtOrAfter(times, start + ((end - start) * slice) / SLICES);
  const kept = Array.from({ length: series.type === 'TEXT' ? 0 : SLICES }, (_, slice) => {
    const { lowest, highest } = extremesOf(series, bound(slice), bound(slice + 1));
    return [Math.min(lowest, highest), Math.max(lowest, highest)];
  })
    .flat()
    .filter((index) => Number.isFinite(values[index]));
  if (kept.length === 0) {
    return undefined;
  }
  const lowest = Math.min(...kept.map((index) => values[index]));
  const highest = Math.max(...kept.map((index) => values[index]));
  const share = (value: number, from: number, to: number): number => (to > from ? (value - from) / (to - from) : 0.5);
  return {
    lowest,
    highest,
    points: kept.map((index) => [share(times[index], start, end - 1), share(values[index], lowest, highest)]),
  };
}
