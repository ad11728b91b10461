import type { Series } from './series.ts';

const BLOCK_BITS = 6;
export const BLOCK_SIZE = 1 << BLOCK_BITS;

/** Where a stretch of values is lowest and highest: the earliest such indexes, or -1 if it holds only NaN. */
export interface Extremes {
  lowest: number;
  highest: number;
}

/**
 * The sum and the extremes of each full block of a stored column. A block is summarised when first asked for, so a
 * short window of a long series costs no more than the window.
 */
export class BlockSummary {
  readonly values: Float64Array;
  private readonly known: Uint8Array;
  private readonly sums: Float64Array;
  private readonly minimums: Float64Array;
  private readonly maximums: Float64Array;

  constructor(values: Float64Array) {
    const blocks = values.length >>> BLOCK_BITS;
    this.values = values;
    this.known = new Uint8Array(blocks);
    this.sums = new Float64Array(blocks);
    this.minimums = new Float64Array(blocks);
    this.maximums = new Float64Array(blocks);
  }

  sum(from: number, to: number): number {
    const first = (from + BLOCK_SIZE - 1) >>> BLOCK_BITS;
    const last = to >>> BLOCK_BITS;
    this.summarise(first, last);
    return (
      addUp(this.values, from, first << BLOCK_BITS) +
      addUp(this.sums, first, last) +
      addUp(this.values, last << BLOCK_BITS, to)
    );
  }

  extremes(from: number, to: number): Extremes {
    const first = (from + BLOCK_SIZE - 1) >>> BLOCK_BITS;
    const last = to >>> BLOCK_BITS;
    this.summarise(first, last);
    const found = { lowest: -1, highest: -1 };
    const lowBlock = scanExtremes(this.minimums, first, last, { lowest: -1, highest: -1 }).lowest;
    const highBlock = scanExtremes(this.maximums, first, last, { lowest: -1, highest: -1 }).highest;
    scanExtremes(this.values, from, first << BLOCK_BITS, found);
    if (lowBlock >= 0) {
      scanExtremes(this.values, lowBlock << BLOCK_BITS, (lowBlock + 1) << BLOCK_BITS, found);
      scanExtremes(this.values, highBlock << BLOCK_BITS, (highBlock + 1) << BLOCK_BITS, found);
    }
    return scanExtremes(this.values, last << BLOCK_BITS, to, found);
  }

  /** The highest value of each block from one up to another, or the lowest if `direction` is -1. */
  peaks(firstBlock: number, endBlock: number, direction: 1 | -1): Float64Array {
    this.summarise(firstBlock, endBlock);
    return (direction === 1 ? this.maximums : this.minimums).subarray(firstBlock, endBlock);
  }

  private summarise(firstBlock: number, endBlock: number): void {
    const { known, values } = this;
    for (let block = firstBlock; block < endBlock; block++) {
      if (known[block] === 0) {
        const from = block << BLOCK_BITS;
        const { lowest, highest } = scanExtremes(values, from, from + BLOCK_SIZE, { lowest: -1, highest: -1 });
        this.sums[block] = addUp(values, from, from + BLOCK_SIZE);
        this.minimums[block] = lowest < 0 ? NaN : values[lowest];
        this.maximums[block] = highest < 0 ? NaN : values[highest];
        known[block] = 1;
      }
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
  for (let i = from; i < to; i++) {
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
