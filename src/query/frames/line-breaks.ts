// The two ways to make Grafana break a line where data is missing: nulls among the values, or an interval on the time field.
import type { ResultSeries } from '../../engine/result.ts';
import { takeValues } from '../../series/column.ts';
import { findGaps, type GapOptions } from '../../series/gaps.ts';
import { locateTimes } from '../../series/join.ts';
import type { Series } from '../../series/series.ts';
import { extentOf, spanOf, type TimeRange } from '../../time/time-range.ts';

/** Grafana inserts a null for each interval without a point, all over the range, so a short interval would hang it. */
const MAX_INSERTED_NULLS = 10_000;

export interface SeriesWithNulls extends Series {
  readonly validity?: Uint8Array;
}

/** `drawn` holds the series' points, or those that downsampling kept of them. */
export function withNulls(series: ResultSeries, drawn: Series, options: GapOptions): SeriesWithNulls {
  const windows = windowsWithHoles(series, options);
  return windows ? withEmptyWindows(series.points, drawn, windows) : withGapRows(drawn, findGaps(drawn, options));
}

/**
 * For frames that an expression may read, where a null would turn a sum into NaN. Grafana's panels break a line at each
 * step that is longer than this, and its expressions ignore it. There is none if the line has no breaks.
 */
export function breakInterval(
  series: ResultSeries,
  drawn: Series,
  options: GapOptions,
  range: TimeRange
): number | undefined {
  const windows = windowsWithHoles(series, options);
  const gaps = windows ? [] : findGaps(drawn, options);
  const span = spanOf([range, extentOf(drawn.times)]);
  if (!span || (!windows && gaps.length === 0)) {
    return undefined;
  }
  const longest = longestStep(windows ?? drawn.times, gaps);
  return Math.ceil(Math.max(longest, options.grid?.width ?? 0, (span.end - span.start) / MAX_INSERTED_NULLS));
}

/** Empty windows say exactly where data is missing, unless the query has a rule of its own. */
function windowsWithHoles({ points, windows }: ResultSeries, { maxStep }: GapOptions): Float64Array | undefined {
  return maxStep === undefined && windows && windows.length > points.times.length ? windows : undefined;
}

/** Every empty window becomes a null, or in a downsampled series the first of each run of them. */
function withEmptyWindows(points: Series, drawn: Series, windows: Float64Array): SeriesWithNulls {
  const inPoints = locateTimes(windows, points.times);
  const inDrawn = locateTimes(windows, drawn.times);
  const isShown = (row: number): boolean =>
    drawn === points || inDrawn[row] >= 0 || (inPoints[row] < 0 && inDrawn[row - 1] >= 0);
  return rowsOf(
    drawn,
    inDrawn.filter((_, row) => isShown(row)),
    windows.filter((_, row) => isShown(row))
  );
}

/** A null stands where the first missing point was due, so that a timeline shows the last state for one more step. */
function withGapRows(drawn: Series, gaps: readonly number[]): SeriesWithNulls {
  if (gaps.length === 0) {
    return drawn;
  }
  const { times } = drawn;
  const indexes = new Int32Array(times.length + gaps.length);
  const rowTimes = new Float64Array(indexes.length);
  for (let point = 0, gap = 0, count = times.length; point < count; point++) {
    if (point === gaps[gap]) {
      const stepBefore = point > 1 ? times[point - 1] - times[point - 2] : 1;
      indexes[point + gap] = -1;
      rowTimes[point + gap] = times[point - 1] + Math.min(stepBefore, (times[point] - times[point - 1]) / 2);
      gap++;
    }
    indexes[point + gap] = point;
    rowTimes[point + gap] = times[point];
  }
  return rowsOf(drawn, indexes, rowTimes);
}

/** An index of -1 gives a null. */
function rowsOf(points: Series, indexes: Int32Array, times: Float64Array): SeriesWithNulls {
  const values = takeValues(
    points,
    indexes.map((index) => Math.max(0, index))
  );
  return { ...values, times, validity: Uint8Array.from(indexes, (index) => Number(index >= 0)) };
}

function longestStep(times: Float64Array, gaps: readonly number[]): number {
  let longest = 0;
  for (let i = 1, gap = 0, count = times.length; i < count; i++) {
    if (i === gaps[gap]) {
      gap++;
    } else {
      longest = Math.max(longest, times[i] - times[i - 1]);
    }
  }
  return longest;
}
