import type { Downsampler } from '../../engine/context.ts';
import { cornersOfRanges } from '../../series/downsampling.ts';
import type { PixelGrid } from '../../series/gaps.ts';
import { rangesOfSpans } from '../../series/ranges.ts';
import type { Series } from '../../series/series.ts';
import type { TimeRange } from '../../time/time-range.ts';

/** M4 keeps up to this many points for each pixel, so a series with no more than that is left whole. */
export const POINTS_PER_PIXEL = 4;

/** Where an expression may follow, a query with up to this many points is sent whole, however narrow its panel is. */
export const MAX_WHOLE_POINTS = 1_000_000;

/** The whole milliseconds that each pixel covers, counted from the start of the range. */
export function pixelWidth({ start, end }: TimeRange, pixels: number): number {
  return Math.ceil((end - start) / pixels);
}

export function pixelGrid(range: TimeRange, pixels: number): PixelGrid {
  return { start: range.start, width: pixelWidth(range, pixels) };
}

/**
 * The indexes of the first, last, lowest and highest point in each pixel's part of the range. A line through them
 * covers the same pixels as one through all the points.
 */
export function pointsToDraw(series: Series, range: TimeRange, pixels: number): Int32Array {
  return cornersOfRanges(series, rangesOfSpans(series.times, range.start, pixelWidth(range, pixels)));
}

/** Downsamples each batch as it is computed, which gives the same points in the end, and counts those that it drops. */
export class StreamingDownsampler implements Downsampler {
  readonly keptWhole: number;
  readonly visible: TimeRange;
  readonly pixelWidth: number;
  dropped = 0;

  constructor(visible: TimeRange, pixels: number) {
    this.keptWhole = POINTS_PER_PIXEL * pixels;
    this.visible = visible;
    this.pixelWidth = pixelWidth(visible, pixels);
  }

  choose(points: Series): Int32Array {
    const kept = cornersOfRanges(points, rangesOfSpans(points.times, this.visible.start, this.pixelWidth));
    this.countDropped(points.times.length - kept.length);
    return kept;
  }

  countDropped(points: number): void {
    this.dropped += points;
  }
}
