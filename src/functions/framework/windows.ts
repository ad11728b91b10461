import type { Budget } from '../../limits/budget.ts';
import { indexAtOrAfter } from '../../series/series.ts';
import { misuse } from './definition.ts';

const POINTS_PER_CHECKPOINT = 50_000;

/** Gets the points from index `from` up to, and without, `to`. */
export type WindowVisitor = (from: number, to: number) => void;

interface Stride {
  readonly length: number;
  readonly step: number;
}

interface TimeStride extends Stride {
  /** By default the first point's time. */
  readonly begin?: number;
  /** The first time that no window includes. */
  readonly end?: number;
  /** Whether to pass over a window that holds the same points as the one before. */
  readonly distinct?: boolean;
}

/** Windows of `length` points that start every `step` points. The last ones may be short. */
export function sizeWindows(count: number, { length, step }: Stride, visit: WindowVisitor): void {
  for (let from = 0; from < count; from += step) {
    visit(from, Math.min(from + length, count));
  }
}

/**
 * Visits the windows of `length` milliseconds that start every `step`. It jumps over empty ones without any work for
 * each.
 */
export function timeWindows(
  times: Float64Array,
  { length, step, begin = times[0], end = Infinity, distinct }: TimeStride,
  visit: (from: number, to: number, start: number) => void
): void {
  const count = indexAtOrAfter(times, end);
  // It works with remainders, which stay exact even if `begin` is the lowest INT64.
  const firstStartAfter = (time: number): number => {
    const past = ((time % step) - (begin % step)) % step;
    return time - past + (past < 0 ? 0 : step);
  };
  let start = begin;
  let from = indexAtOrAfter(times, start, 0, count);
  while (from < count) {
    const to = indexAtOrAfter(times, start + length, from, count);
    if (to > from) {
      visit(from, to, start);
    }
    const changesAfter = distinct ? times[from] : start;
    const losesPointAfter = to === from ? Infinity : changesAfter;
    const gainsPointAfter = to === count ? Infinity : times[to] - length;
    const next = firstStartAfter(Math.max(start, Math.min(losesPointAfter, gainsPointAfter)));
    if (next <= start) {
      throw misuse('windows that begin so far off cannot be placed to the millisecond. Begin nearer to the points.');
    }
    start = next;
    from = indexAtOrAfter(times, start, from, count);
  }
}

/** The same visitor, with a checkpoint each time that it has been given enough points. */
export function paced(budget: Budget, visit: WindowVisitor): WindowVisitor {
  let points = 0;
  return (from, to) => {
    visit(from, to);
    points += to - from;
    if (points > POINTS_PER_CHECKPOINT) {
      points = 0;
      budget.checkpoint();
    }
  };
}
