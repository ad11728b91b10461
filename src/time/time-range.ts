/** Epoch milliseconds from `start` up to, and without, `end`. Either may be infinite. */
export interface TimeRange {
  readonly start: number;
  readonly end: number;
}

export const ALL_TIME: TimeRange = { start: -Infinity, end: Infinity };

export function overlapOf(a: TimeRange, b: TimeRange): TimeRange {
  return { start: Math.max(a.start, b.start), end: Math.min(a.end, b.end) };
}

export function movedRange({ start, end }: TimeRange, offset: number): TimeRange {
  return { start: start + offset, end: end + offset };
}

/** The shortest range that holds them all, or nothing if none holds an instant. */
export function spanOf(ranges: ReadonlyArray<TimeRange | undefined>): TimeRange | undefined {
  let start = Infinity;
  let end = -Infinity;
  for (const range of ranges) {
    if (range && range.start < range.end) {
      start = Math.min(start, range.start);
      end = Math.max(end, range.end);
    }
  }
  return start < end ? { start, end } : undefined;
}

export function extentOf(times: Float64Array): TimeRange | undefined {
  return times.length > 0 ? { start: times[0], end: times[times.length - 1] + 1 } : undefined;
}
