import { choice, decimal, optional } from '../framework/attributes.ts';
import { misuse, sequenceFunction } from '../framework/definition.ts';
import { finite, requireOrder } from '../framework/common-attributes.ts';
import { ONE_NUMERIC } from '../framework/inputs.ts';
import { bridged, differences, speeds } from '../numerics/differences.ts';
import { robustSpread } from '../numerics/order-statistics.ts';
import { Ranking } from '../numerics/ranking.ts';
import { inType } from '../framework/outputs.ts';
import { StepCounter } from '../framework/step-counter.ts';
import { screen, type SpeedBounds, usualSpeeds } from './screen.ts';

/** A change of speed below this counts as zero. */
const NEGLIGIBLE = 1e-12;
const STEPS_FOR_EACH_MOVE = 60;

export const valuerepair = sequenceFunction({
  name: 'valuerepair',
  help: 'The series with its spikes pulled back to a believable speed (screen) or change of speed (lsgreedy).',
  example: 'select voltage, valuerepair(voltage) from root.plant.meter1',
  inputs: ONE_NUMERIC,
  attributes: {
    method: choice(['screen', 'lsgreedy'], { help: 'What is limited', default: 'screen' }),
    minSpeed: optional(
      finite({ help: 'For screen: the least change per millisecond; by default estimated', sample: -0.001 })
    ),
    maxSpeed: optional(
      finite({ help: 'For screen: the greatest change per millisecond; by default estimated', sample: 0.001 })
    ),
    center: finite({ help: 'For lsgreedy: the usual change of speed', default: 0 }),
    sigma: optional(
      decimal({ help: 'For lsgreedy: its standard deviation; by default estimated', sample: 0.001, above: 0 })
    ),
  },
  returns: 'same',
  keepsUnit: true,
  prepare({ attributes: { method, minSpeed, maxSpeed, center, sigma }, budget }) {
    requireOrder({ minSpeed, maxSpeed });
    return ([input]) => {
      const { type, times } = input;
      const values = bridged(times, input.values);
      if (method === 'screen' && values.length > 1) {
        screen(
          times,
          values,
          boundsOf(usualSpeeds(times, values), minSpeed, maxSpeed),
          () => true,
          new StepCounter(budget)
        );
      } else if (method === 'lsgreedy' && values.length > 2) {
        const deviation = sigma ?? robustSpread(differences(speeds(times, values))).sigma;
        straighten(
          times,
          values,
          center,
          deviation,
          new StepCounter(budget, "Narrow the time range, set a larger 'sigma'")
        );
      }
      return inType(type, times, values);
    };
  },
});

function boundsOf(usual: SpeedBounds, min = usual.min, max = usual.max): SpeedBounds {
  if (min > max) {
    throw misuse(`the speed cannot be at least ${min} and at most ${max}. Give both 'minSpeed' and 'maxSpeed'.`);
  }
  return { min, max };
}

/** Moves the inner point with the largest change of speed, in place, until no change is over three deviations. */
function straighten(
  times: Float64Array,
  values: Float64Array,
  center: number,
  sigma: number,
  counter: StepCounter
): void {
  const excessAt = (i: number): number =>
    (values[i + 1] - values[i]) / (times[i + 1] - times[i]) -
    (values[i] - values[i - 1]) / (times[i] - times[i - 1]) -
    center;
  const costAt = (i: number): number => (i > 0 && i < values.length - 1 ? -Math.abs(excessAt(i)) : 0);
  const ranking = new Ranking(values.map((_, i) => costAt(i)));
  const allowed = Math.max(3 * sigma, NEGLIGIBLE);
  for (let i = ranking.least(); -ranking.costOf(i) > allowed; i = ranking.least()) {
    counter.spend(STEPS_FOR_EACH_MOVE);
    const excess = excessAt(i);
    const removed = sigma < NEGLIGIBLE ? Math.abs(excess) : Math.max(sigma, Math.abs(excess) / 3);
    const before = times[i] - times[i - 1];
    const after = times[i + 1] - times[i];
    const move = (removed * before * after) / (before + after);
    if (move > 2 * Number.EPSILON * Math.abs(values[i])) {
      values[i] += Math.sign(excess) * move;
      for (let j = i - 1; j <= i + 1; j++) {
        ranking.set(j, costAt(j));
      }
    } else {
      // The remaining move is too small for a double.
      ranking.set(i, 0);
    }
  }
}
