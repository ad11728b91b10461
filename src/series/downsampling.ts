import { combineMasks, invertMask, maskWithin, selectionOf } from '../kernels/masks.ts';
import { listCorners, type Ranges } from '../kernels/ranges.ts';
import { peaksOfRanges, sumOf } from './ranges.ts';
import { indexAtOrAfter, type Series } from './series.ts';

/**
 * M4: the indexes of the first, last, lowest and highest point of each range, in ascending order. A NaN breaks a line,
 * so a range that has any also keeps its first one. The ranges must not overlap.
 */
export function cornersOfRanges(series: Series, ranges: Ranges): Int32Array {
  if (series.dictionary) {
    const second = ranges.from.map((from, range) => nextText(series, from, from, ranges.to[range]));
    const third = ranges.from.map((from, range) => nextText(series, from, second[range], ranges.to[range]));
    return listCorners(ranges, second, third);
  }
  const lowest = peaksOfRanges(series, ranges, -1);
  const highest = peaksOfRanges(series, ranges, 1);
  return listCorners(ranges, lowest, highest, firstNaNs(series, ranges));
}

/** For each range, the index of the first NaN at or after its start. Nothing if the series has no NaN. */
function firstNaNs(series: Series, { from }: Ranges): Int32Array | undefined {
  const { values } = series;
  if (!Number.isNaN(sumOf(series, 0, values.length))) {
    return undefined;
  }
  const isNumber = maskWithin(values, -Infinity, Infinity);
  const gaps = selectionOf(invertMask(isNumber));
  return from.map((start) => gaps[indexAtOrAfter(gaps, start)] ?? -1);
}

/** Texts have no peaks, so a range keeps the beginning of its second and third distinct text instead. */
function nextText({ values }: Series, first: number, last: number, to: number): number {
  const rest = values.subarray(last, to);
  const isFirst = maskWithin(rest, values[first], values[first]);
  const isKnown = combineMasks('or', isFirst, maskWithin(rest, values[last], values[last]));
  const found = isKnown.indexOf(0);
  return found < 0 ? last : last + found;
}
