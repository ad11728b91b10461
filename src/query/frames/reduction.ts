import { extremesOf, sumOf } from '../../series/block-summary.ts';
import { indexAtOrAfter, type Series } from '../../series/series.ts';
import type { TimeRange } from '../../series/time-range.ts';

/** M4 keeps up to this many points for each pixel, so a series with no more than that is left whole. */
export const POINTS_PER_PIXEL = 4;

/** The whole milliseconds that each pixel covers, counted from the start of the range. */
export function pixelWidth({ start, end }: TimeRange, pixels: number): number {
  return Math.ceil((end - start) / pixels);
}

/**
 * The indexes of the first, last, lowest and highest point in each pixel's stretch of the range. A line through them
 * covers the same pixels as one through all the points. A NaN breaks a line, so a pixel that has any keeps one.
 */
export function pointsToDraw(series: Series, range: TimeRange, pixels: number): number[] {
  const { times, values } = series;
  const width = pixelWidth(range, pixels);
  const kept: number[] = [];
  for (let from = 0, to = 0; from < times.length; from = to) {
    const pixel = Math.floor((times[from] - range.start) / width);
    to = indexAtOrAfter(times, range.start + (pixel + 1) * width, from + 1);
    const { lowest, highest } = extremesOf(series, from, to);
    const gap = Number.isNaN(sumOf(series, from, to)) ? values.subarray(from, to).findIndex(Number.isNaN) : -1;
    for (const index of [from, lowest, highest, from + gap, to - 1].sort((a, b) => a - b)) {
      if (index >= from && index !== kept[kept.length - 1]) {
        kept.push(index);
      }
    }
  }
  return kept;
}
