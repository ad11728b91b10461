import type { Downsampler } from '../../engine/context.ts';
import { extremesOf, sumOf } from '../../series/block-summary.ts';
import { indexAtOrAfter, type Series } from '../../series/series.ts';
import type { TimeRange } from '../../time/time-range.ts';

/** M4 keeps up to this many points for each pixel, so a series with no more than that is left whole. */
export const POINTS_PER_PIXEL = 4;

/** The whole milliseconds that each pixel covers, counted from the start of the range. */
export function pixelWidth({ start, end }: TimeRange, pixels: number): number {
  return Math.ceil((end - start) / pixels);
}

/**
 * The indexes of the first, last, lowest and highest point in each pixel's stretch of the range. A line through them
 * covers the same pixels as one through all the points.
 */
export function pointsToDraw(series: Series, range: TimeRange, pixels: number): number[] {
  const { times } = series;
  const width = pixelWidth(range, pixels);
  const kept: number[] = [];
  for (let from = 0, to = 0; from < times.length; from = to) {
    const pixel = Math.floor((times[from] - range.start) / width);
    to = indexAtOrAfter(times, range.start + (pixel + 1) * width, from + 1);
    const inner = series.dictionary ? firstChanges(series, from, to) : peaksAndGap(series, from, to);
    for (const index of [from, ...inner, to - 1].sort((a, b) => a - b)) {
      if (index >= from && index !== kept[kept.length - 1]) {
        kept.push(index);
      }
    }
  }
  return kept;
}

/** Reducing the parts of a series first changes nothing in its reduction. This counts the points that are dropped early. */
export class StreamingDownsampler implements Downsampler {
  readonly keptWhole: number;
  dropped = 0;
  readonly choose: Downsampler['choose'];

  constructor(range: TimeRange, pixels: number) {
    this.keptWhole = POINTS_PER_PIXEL * pixels;
    this.choose = (points) => {
      const kept = pointsToDraw(points, range, pixels);
      this.dropped += points.times.length - kept.length;
      return kept;
    };
  }
}

/** A NaN breaks a line, so a pixel that has any keeps one. An index before `from` stands for none. */
function peaksAndGap(series: Series, from: number, to: number): number[] {
  const { lowest, highest } = extremesOf(series, from, to);
  const gap = Number.isNaN(sumOf(series, from, to)) ? series.values.subarray(from, to).findIndex(Number.isNaN) : -1;
  return [lowest, highest, from + gap];
}

/** Texts have no peaks, so a pixel keeps the beginning of its second and third distinct text instead. */
function firstChanges({ values }: Series, from: number, to: number): number[] {
  const found = [from];
  for (let i = from + 1; i < to && found.length < 3; i++) {
    if (values[i] !== values[from] && values[i] !== values[found[found.length - 1]]) {
      found.push(i);
    }
  }
  return found;
}
