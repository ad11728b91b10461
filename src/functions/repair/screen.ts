import { differences, speeds } from '../numerics/differences.ts';
import { quantileInPlace, robustSpread, selectInPlace } from '../numerics/order-statistics.ts';
import type { Work } from '../framework/work.ts';

/** In median intervals. */
const LOOK_AHEAD = 5;

/** Per millisecond. */
export interface SpeedBounds {
  readonly min: number;
  readonly max: number;
}

/** Three robust deviations either side of the median of the finite speeds. NaN if there are none. */
export function usualSpeeds(times: Float64Array, values: Float64Array): SpeedBounds {
  const { median, sigma } = robustSpread(speeds(times, values).filter(Number.isFinite));
  return { min: median - 3 * sigma, max: median + 3 * sigma };
}

/**
 * The SCREEN method, in place and in time order. A chosen value becomes the median of itself and of the extremes that
 * the next few points allow it, and is then brought within reach of the value before it.
 */
export function screen(
  times: Float64Array,
  values: Float64Array,
  { min, max }: SpeedBounds,
  isChosen: (value: number) => boolean,
  work: Work
): void {
  const horizon = LOOK_AHEAD * quantileInPlace(differences(times), 0.5);
  const candidates = new Float64Array(2 * values.length);
  for (let i = 0; i < values.length; i++) {
    if (!isChosen(values[i])) {
      continue;
    }
    let count = 0;
    let j = i + 1;
    if (Number.isFinite(values[i])) {
      candidates[count++] = values[i];
    }
    for (; j < values.length && times[j] - times[i] <= horizon; j++) {
      if (Number.isFinite(values[j]) && min <= max) {
        candidates[count++] = values[j] - min * (times[j] - times[i]);
        candidates[count++] = values[j] - max * (times[j] - times[i]);
      }
    }
    work.spend(8 * (j - i));
    const previous = i > 0 ? values[i - 1] : NaN;
    values[i] = count === 0 ? previous : selectInPlace(candidates, count >>> 1, count);
    if (count > 0 && Number.isFinite(previous)) {
      const elapsed = times[i] - times[i - 1];
      values[i] = Math.min(Math.max(values[i], previous + min * elapsed), previous + max * elapsed);
    }
  }
}
