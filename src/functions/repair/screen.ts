import { differences, speeds } from '../numerics/differences.ts';
import { quantileInPlace, robustSpread, selectInPlace } from '../numerics/order-statistics.ts';
import type { StepCounter } from '../framework/step-counter.ts';

/** A multiple of the median interval. */
const LOOK_AHEAD = 5;

/** The speeds are changes of value per millisecond. */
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
 * Repairs values in place with the SCREEN method. A value becomes the median of itself and of the lowest and highest
 * value that the next few points allow. It is then limited to what the speed bounds allow from the value before it.
 */
export function screen(
  times: Float64Array,
  values: Float64Array,
  { min, max }: SpeedBounds,
  isChosen: (value: number) => boolean,
  counter: StepCounter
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
    counter.spend(8 * (j - i));
    const previous = i > 0 ? values[i - 1] : NaN;
    values[i] = count === 0 ? previous : selectInPlace(candidates, count >>> 1, count);
    if (count > 0 && Number.isFinite(previous)) {
      const elapsed = times[i] - times[i - 1];
      values[i] = Math.min(Math.max(values[i], previous + min * elapsed), previous + max * elapsed);
    }
  }
}
