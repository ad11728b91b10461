// A summary describes a run of points in eleven doubles. The summaries of windows lie one after another in one array.
import { stage } from './batches.ts';
import { kernels } from './instance.ts';
import { allocate, withScratch } from './scratch.ts';
import { indexAtOrAfter } from './search.ts';

/** Where each field lies in a summary. The others mean nothing while the count is 0. */
export const SUMMARY = {
  count: 0,
  sum: 1,
  firstTime: 2,
  first: 3,
  lastTime: 4,
  last: 5,
  /** The extremes are the earliest such points. They are NaN only if every value is. */
  minTime: 6,
  min: 7,
  maxTime: 8,
  max: 9,
  /** The time of the first NaN, or Infinity. */
  nanTime: 10,
} as const;

export const SUMMARY_FIELDS = 11;

/** The most windows whose summaries fit in scratch memory beside a segment. */
export const MAX_SUMMARY_WINDOWS = 100_000;

const POINTS_PER_CALL = 1 << 16;

/** Ranges of time in ascending order that do not overlap. Each runs from its start up to, and without, its end. */
export interface Windows {
  readonly starts: Float64Array;
  readonly ends: Float64Array;
}

export interface WindowSummaries extends Windows {
  readonly summaries: Float64Array;
}

export function emptySummaries({ starts, ends }: Windows): WindowSummaries {
  return { starts, ends, summaries: new Float64Array(starts.length * SUMMARY_FIELDS) };
}

/** The parts of the windows that lie from `start` to `end`. Their summaries are a view of those of the whole windows. */
export function clipWindows(windows: WindowSummaries, start: number, end: number): WindowSummaries {
  const from = indexAtOrAfter(windows.ends, start + 1);
  const to = indexAtOrAfter(windows.starts, end, from);
  const starts = windows.starts.slice(from, to);
  const ends = windows.ends.slice(from, to);
  if (from < to) {
    starts[0] = Math.max(starts[0], start);
    ends[to - from - 1] = Math.min(ends[to - from - 1], end);
  }
  return { starts, ends, summaries: windows.summaries.subarray(from * SUMMARY_FIELDS, to * SUMMARY_FIELDS) };
}

/** Adds points to the windows that they lie in. They must be later than all that was added before. */
export function summarizePoints(times: Float64Array, values: Float64Array, windows: WindowSummaries): void {
  for (let from = 0, count = times.length; from < count; from += POINTS_PER_CALL) {
    const to = Math.min(count, from + POINTS_PER_CALL);
    updateSummaries(clipWindows(windows, times[from], times[to - 1] + 1), (starts, ends, length, summaries) => {
      const spare = allocate(Float64Array, SUMMARY_FIELDS).byteOffset;
      const points = [stage(times, from, to), stage(values, from, to), to - from] as const;
      kernels().summarizePoints(...points, starts, ends, length, summaries, spare);
    });
  }
}

/** Calls `update` with the addresses of the windows in scratch memory, and copies their summaries back. */
export function updateSummaries<T>(
  { starts, ends, summaries }: WindowSummaries,
  update: (starts: number, ends: number, count: number, summaries: number) => T
): T {
  return withScratch(() => {
    const copy = allocate(Float64Array, summaries.length);
    copy.set(summaries);
    const result = update(stage(starts), stage(ends), starts.length, copy.byteOffset);
    summaries.set(copy);
    return result;
  });
}
