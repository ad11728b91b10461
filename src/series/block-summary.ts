import type { Series } from './series.ts';

const BLOCK_BITS = 6;
export const BLOCK_SIZE = 1 << BLOCK_BITS;

/** Where a stretch of values is lowest and highest: the earliest such indexes, or -1 if it holds only NaN. */
export interface Extremes {
  lowest: number;
  highest: number;
}

/**
 * The sum and the extremes of each full block of a stored column. Blocks are summarised when first asked for, so the
 * first short window of a long series costs no more than the window.
 */
export class BlockSummary {
  readonly values: Float64Array;
  private readonly sums: Float64Array;
  private readonly minimums: Float64Array;
  private readonly maximums: Float64Array;
  /** Where in each block its minimum and its maximum lie, in pairs. */
  private readonly places: Uint8Array;
  /** The blocks that have been summarised: one stretch, which grows to cover each request. */
  private known = { first: 0, end: 0 };

  constructor(values: Float64Array) {
    const blocks = values.length >>> BLOCK_BITS;
    this.values = values;
    this.sums = new Float64Array(blocks);
    this.minimums = new Float64Array(blocks);
    this.maximums = new Float64Array(blocks);
    this.places = new Uint8Array(2 * blocks);
  }

  sum(from: number, to: number): number {
    const first = (from + BLOCK_SIZE - 1) >>> BLOCK_BITS;
    const end = to >>> BLOCK_BITS;
    this.cover(first, end);
    return (
      addUp(this.values, from, first << BLOCK_BITS) +
      addUp(this.sums, first, end) +
      addUp(this.values, end << BLOCK_BITS, to)
    );
  }

  extremes(from: number, to: number): Extremes {
    const first = (from + BLOCK_SIZE - 1) >>> BLOCK_BITS;
    const end = to >>> BLOCK_BITS;
    this.cover(first, end);
    const { values, minimums, maximums, places } = this;
    const found = scanExtremes(values, from, first << BLOCK_BITS, { lowest: -1, highest: -1 });
    // A comparison with NaN is false, so the first block that holds a number replaces a NaN here.
    let low = found.lowest < 0 ? NaN : values[found.lowest];
    let high = found.lowest < 0 ? NaN : values[found.highest];
    for (let block = first; block < end; block++) {
      const minimum = minimums[block];
      if (!(minimum >= low) && !Number.isNaN(minimum)) {
        low = minimum;
        found.lowest = (block << BLOCK_BITS) + places[2 * block];
      }
      if (!(maximums[block] <= high) && !Number.isNaN(minimum)) {
        high = maximums[block];
        found.highest = (block << BLOCK_BITS) + places[2 * block + 1];
      }
    }
    return scanExtremes(values, end << BLOCK_BITS, to, found);
  }

  /** The highest value of each block from one up to another, or the lowest if `direction` is -1. */
  peaks(first: number, end: number, direction: 1 | -1): Float64Array {
    this.cover(first, end);
    return (direction === 1 ? this.maximums : this.minimums).subarray(first, end);
  }

  private cover(first: number, end: number): void {
    const known = this.known.first < this.known.end ? this.known : { first, end: first };
    if (first < known.first || end > known.end) {
      this.summarise(first, known.first);
      this.summarise(known.end, end);
      this.known = { first: Math.min(first, known.first), end: Math.max(end, known.end) };
    }
  }

  private summarise(first: number, end: number): void {
    const { values } = this;
    for (let block = first; block < end; block++) {
      const from = block << BLOCK_BITS;
      const { lowest, highest } = scanExtremes(values, from, from + BLOCK_SIZE, { lowest: -1, highest: -1 });
      this.sums[block] = addUp(values, from, from + BLOCK_SIZE);
      this.minimums[block] = lowest < 0 ? NaN : values[lowest];
      this.maximums[block] = lowest < 0 ? NaN : values[highest];
      this.places[2 * block] = lowest - from;
      this.places[2 * block + 1] = highest - from;
    }
  }
}

export function sumOf(series: Series, from: number, to: number): number {
  const offset = summaryOffset(series, to - from);
  return series.summary && offset >= 0
    ? series.summary.sum(from + offset, to + offset)
    : addUp(series.values, from, to);
}

/** Compares the doubles, so a caller that needs INT64 exactly must look at `exact` itself. */
export function extremesOf(series: Series, from: number, to: number): Extremes {
  const offset = summaryOffset(series, to - from);
  if (!series.summary || offset < 0) {
    return scanExtremes(series.values, from, to, { lowest: -1, highest: -1 });
  }
  const found = series.summary.extremes(from + offset, to + offset);
  return found.lowest < 0 ? found : { lowest: found.lowest - offset, highest: found.highest - offset };
}

/** The peaks of the full blocks of a summarised series, and the index at which the first of them begins. */
export function peaksOf(series: Series, direction: 1 | -1): { start: number; peaks: Float64Array } | undefined {
  const { values, summary } = series;
  const offset = summaryOffset(series, values.length);
  if (!summary || offset < 0) {
    return undefined;
  }
  const first = (offset + BLOCK_SIZE - 1) >>> BLOCK_BITS;
  const peaks = summary.peaks(first, (offset + values.length) >>> BLOCK_BITS, direction);
  return { start: (first << BLOCK_BITS) - offset, peaks };
}

/** Where the series' view begins in the summarised array, or -1 if the summary is of no use. */
function summaryOffset({ values, summary }: Series, length: number): number {
  if (length < 4 * BLOCK_SIZE || summary?.values.buffer !== values.buffer) {
    return -1;
  }
  return (values.byteOffset - summary.values.byteOffset) / Float64Array.BYTES_PER_ELEMENT;
}

function addUp(values: Float64Array, from: number, to: number): number {
  let sum = 0;
  let i = from;
  if (to - from > BLOCK_SIZE) {
    // In fours, fewer additions wait for the one before. A short sum is taken in order, and so rounds as IoTDB's does.
    for (; i + 3 < to; i += 4) {
      sum += values[i] + values[i + 1] + (values[i + 2] + values[i + 3]);
    }
  }
  for (; i < to; i++) {
    sum += values[i];
  }
  return sum;
}

/** Improves on `found`. Only a strictly better value replaces an earlier one. */
function scanExtremes(values: Float64Array, from: number, to: number, found: Extremes): Extremes {
  let { lowest, highest } = found;
  let i = from;
  if (lowest < 0) {
    while (i < to && Number.isNaN(values[i])) {
      i++;
    }
    if (i === to) {
      return found;
    }
    lowest = highest = i;
  }
  let low = values[lowest];
  let high = values[highest];
  for (; i < to; i++) {
    const value = values[i];
    if (value < low) {
      low = value;
      lowest = i;
    } else if (value > high) {
      high = value;
      highest = i;
    }
  }
  found.lowest = lowest;
  found.highest = highest;
  return found;
}
