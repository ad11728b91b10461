import { BATCH_ROWS } from '../../kernels/batches.ts';
import { combineMasks, countMask, fillMask, keepMasked, maskFound, maskWithin } from '../../kernels/masks.ts';
import { evenRanges } from '../../kernels/ranges.ts';
import { allocate, withScratch } from '../../kernels/scratch.ts';
import type { Budget } from '../../limits/budget.ts';
import { locateTimes, sameTimes } from '../../series/join.ts';
import { peaksOfRanges } from '../../series/ranges.ts';
import type { Series } from '../../series/series.ts';
import type { BoundExpression, Interval } from '../plan/bound-expression.ts';
import { runProgram } from './program.ts';
import type { Scan } from './scan.ts';

/** The rows that pass a condition. Series with different times can each ask which of their own times pass. */
export class RowFilter {
  private readonly times: Float64Array;
  private readonly masks = new Map<Float64Array, Uint8Array>();
  private readonly passingTimes = new Map<Float64Array, Float64Array>();

  /** Each conjunct is tested only on the rows that passed those before it, so it cannot fail on the others. */
  constructor(condition: BoundExpression, { times, seriesOf }: Scan, budget: Budget) {
    const mask = fillMask(new Uint8Array(times.length), 1);
    for (const interval of intervalsOf(condition)) {
      const series = seriesOf(interval.of);
      if (series?.summary && sameTimes(series.times, times)) {
        skipByZoneMap(series, interval, mask);
      }
      narrow(mask, interval, { times, mask, seriesOf }, budget);
      budget.checkpoint();
    }
    this.times = times;
    this.masks.set(times, mask);
  }

  /** 1 for each of the times that passes. */
  maskOf(times: Float64Array): Uint8Array {
    let mask = this.masks.get(sameTimes(times, this.times) ? this.times : times);
    if (!mask) {
      mask = maskFound(locateTimes(times, this.passing(this.times)));
      this.masks.set(times, mask);
    }
    return mask;
  }

  /** The times that pass. The same array gives the same result, so series that needed no join still need none. */
  passing(times: Float64Array): Float64Array {
    let passing = this.passingTimes.get(times);
    if (!passing) {
      const mask = this.maskOf(times);
      passing = countMask(mask) === times.length ? times : keepMasked(mask, times);
      this.passingTimes.set(times, passing);
    }
    return passing;
  }
}

/**
 * Each conjunct as an interval in which an expression must lie. `x > 5` puts x above 5, and any other condition must
 * itself be 1. Comparisons of stored series come first, as they are cheap and cannot fail.
 */
function intervalsOf(condition: BoundExpression): Interval[] {
  const isConjunction = condition.kind === 'row' && condition.needs === 'all' && condition.syntax.kind === 'and';
  const intervals = (isConjunction ? condition.inputs : [condition]).map(
    (conjunct) => (conjunct.kind === 'row' ? conjunct.interval : undefined) ?? { of: conjunct, low: 1, high: 1 }
  );
  const isStored = ({ of }: Interval): boolean => of.kind === 'series';
  return [...intervals.filter(isStored), ...intervals.filter((interval) => !isStored(interval))];
}

/** Clears the mask in the rows where the expression is null or lies outside the interval. */
function narrow(mask: Uint8Array, { of, low, high }: Interval, scan: Scan, budget: Budget): void {
  withScratch(() => {
    const within = allocate(Uint8Array, BATCH_ROWS);
    runProgram([of], scan, budget, ({ from, count }, [{ values, validity }]) => {
      maskWithin(values, low, high, within, count);
      if (validity) {
        combineMasks('and', within, validity, within, count);
      }
      mask.set(within.subarray(0, count), from);
    });
  });
}

/** Clears the mask for the batches whose values all lie on one side of the interval, without reading those values. */
function skipByZoneMap(series: Series, { low, high }: Interval, mask: Uint8Array): void {
  const batches = evenRanges(Math.floor(mask.length / BATCH_ROWS), 0, BATCH_ROWS);
  const highest = low > -Infinity ? peaksOfRanges(series, batches, 1) : undefined;
  const lowest = high < Infinity ? peaksOfRanges(series, batches, -1) : undefined;
  batches.from.forEach((from, batch) => {
    const isBelow = highest && series.values[highest[batch]] < low;
    const isAbove = lowest && series.values[lowest[batch]] > high;
    if (isBelow || isAbove) {
      fillMask(mask.subarray(from, from + BATCH_ROWS), 0);
    }
  });
}
