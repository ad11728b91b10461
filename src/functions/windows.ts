import { indexAtOrAfter } from '../series/series.ts';

/** Gets the points from index `from` up to, and without, `to`. A time window also gives its start. */
export type WindowVisitor = (from: number, to: number, start?: number) => void;

interface Stride {
  readonly length: number;
  readonly step: number;
}

interface TimeStride extends Stride {
  /** By default the first point's time. */
  readonly begin?: number;
  /** The first time that no window includes. */
  readonly end?: number;
}

/** Windows of `length` points that start every `step` points. The last ones may be short. */
export function sizeWindows(count: number, { length, step }: Stride, visit: WindowVisitor): void {
  for (let from = 0; from < count; from += step) {
    visit(from, Math.min(from + length, count));
  }
}

/**
 * Windows of `length` milliseconds that start every `step`. Those that are empty, or hold the same points as the one
 * before, cost nothing and are skipped, so the work depends on the points and not on the time that they span.
 */
export function timeWindows(times: Float64Array, stride: TimeStride, visit: WindowVisitor): void {
  const { length, step, end = Infinity } = stride;
  const count = indexAtOrAfter(times, end);
  // A begin far before the data, such as the lowest INT64, would cost the arithmetic below its precision.
  const begin = stride.begin === undefined ? times[0] : nearBegin(stride.begin, times[0] - length, step);
  const firstStartAfter = (time: number): number => begin + (Math.floor((time - begin) / step) + 1) * step;
  for (let start = begin, from = 0; start < end;) {
    from = indexAtOrAfter(times, start, from, count);
    if (from === count) {
      return;
    }
    const to = indexAtOrAfter(times, start + length, from, count);
    if (to > from) {
      visit(from, to, start);
    }
    const nextChange = Math.min(to > from ? times[from] : Infinity, to < count ? times[to] - length : Infinity);
    start = firstStartAfter(Math.max(nextChange, start));
  }
}

function nearBegin(begin: number, earliest: number, step: number): number {
  return begin >= earliest ? begin : earliest - (((earliest % step) - (begin % step) + 2 * step) % step);
}
