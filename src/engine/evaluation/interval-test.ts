import { BLOCK_SIZE } from '../../series/block-summary.ts';
import { peaksOfBlocks as peaksOf } from '../../series/ranges.ts';
import type { Series } from '../../series/series.ts';
import type { Interval } from '../plan/bound-expression.ts';

const STRETCH_ROWS = 4 * BLOCK_SIZE;

/**
 * The indexes of the rows that pass all the tests. It goes by short stretches, so that any
 * test's summary can rule one out unread, and the later tests find its picks in the cache.
 */
export function pickWithinIntervals(tests: readonly IntervalTest[], rows: number): Int32Array {
  let picks = new Int32Array(Math.min(rows, STRETCH_ROWS));
  let length = 0;
  for (let from = 0; from < rows; from += STRETCH_ROWS) {
    const to = Math.min(rows, from + STRETCH_ROWS);
    if (!tests.some((test) => test.rulesOut(from, to))) {
      const first = length;
      if (first + to - from > picks.length) {
        const earlier = picks;
        (picks = new Int32Array(Math.min(rows, 4 * earlier.length))).set(earlier);
      }
      length = tests[0].pick(from, to, picks, first);
      for (let i = 1; i < tests.length; i++) {
        length = tests[i].narrow(picks, first, length);
      }
    }
  }
  return picks.subarray(0, length);
}

/**
 * Whether a series that has a point in every row lies in an interval. Its loops always write, and move on only if the
 * row passed: there is no branch for the processor to mispredict.
 */
export class IntervalTest {
  private readonly low: number;
  private readonly high: number;
  private readonly values: Float64Array;
  private readonly lowest: ReturnType<typeof peaksOf>;
  private readonly highest: ReturnType<typeof peaksOf>;

  constructor({ low, high }: Interval, series: Series) {
    this.low = low;
    this.high = high;
    this.values = series.values;
    this.lowest = peaksOf(series, -1);
    this.highest = peaksOf(series, 1);
  }

  rulesOut(from: number, to: number): boolean {
    const { lowest, highest } = this;
    if (!lowest || !highest || from < lowest.start || to > lowest.start + lowest.peaks.length * BLOCK_SIZE) {
      return false;
    }
    for (let block = Math.floor((from - lowest.start) / BLOCK_SIZE); lowest.start + block * BLOCK_SIZE < to; block++) {
      if (highest.peaks[block] >= this.low && lowest.peaks[block] <= this.high) {
        return false;
      }
    }
    return true;
  }

  /** Writes the rows that pass from `picks[first]` on, and returns where they end. */
  pick(from: number, to: number, picks: Int32Array, first: number): number {
    const { values, low, high } = this;
    let end = first;
    for (let row = from; row < to; row++) {
      const value = values[row];
      picks[end] = row;
      end += +(value >= low) & +(value <= high);
    }
    return end;
  }

  /** Keeps the picks that pass among those from `first` up to `before`, and returns where they end. */
  narrow(picks: Int32Array, first: number, before: number): number {
    const { values, low, high } = this;
    let end = first;
    for (let i = first; i < before; i++) {
      const row = picks[i];
      const value = values[row];
      picks[end] = row;
      end += +(value >= low) & +(value <= high);
    }
    return end;
  }
}
