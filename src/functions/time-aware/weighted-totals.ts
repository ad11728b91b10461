import { weighPairs, type WeightedWindows, type Weighting } from '../../kernels/time-weights.ts';
import type { Budget } from '../../limits/budget.ts';
import type { Series } from '../../series/series.ts';

/** Adds up the area or the increase of a series in each of some windows, given its points one run after another. */
export class WeightedTotals {
  readonly windows: WeightedWindows;
  private readonly weighting: Weighting;
  private readonly checkpoint: () => void;
  private last: { readonly time: number; readonly value: number } | undefined;

  constructor(weighting: Weighting, windows: Pick<WeightedWindows, 'starts' | 'ends' | 'clip'>, budget: Budget) {
    const { length } = windows.starts;
    this.weighting = weighting;
    this.windows = { ...windows, totals: new Float64Array(length), covered: new Float64Array(length) };
    this.checkpoint = () => budget.checkpoint();
  }

  /** The points must all be later than those before them, to which they are joined. */
  add(points: Pick<Series, 'times' | 'values'>): void {
    const { times, values } = points;
    if (times.length === 0) {
      return;
    }
    this.joinTo(times[0], values[0]);
    weighPairs(points, this.weighting, this.windows, this.checkpoint);
    this.last = { time: times[times.length - 1], value: values[times.length - 1] };
  }

  /** Ends a series, so that the next points are not joined to it. If it is read as steps, the last one lasts until `stepEnd`. */
  endSeries(stepEnd = -Infinity): void {
    if (this.weighting.method === 'step' && this.last && stepEnd > this.last.time) {
      this.joinTo(stepEnd, NaN);
    }
    this.last = undefined;
  }

  private joinTo(time: number, value: number): void {
    if (this.last) {
      const pair = { times: Float64Array.of(this.last.time, time), values: Float64Array.of(this.last.value, value) };
      weighPairs(pair, this.weighting, this.windows, this.checkpoint);
    }
  }
}
