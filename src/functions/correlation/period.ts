import type { Budget } from '../../limits/budget.ts';
import { sequenceFunction } from '../framework/definition.ts';
import { ONE_NUMERIC } from '../framework/inputs.ts';
import { lagProducts } from '../numerics/convolution.ts';
import { differences } from '../numerics/differences.ts';
import { centred, RunningMoments } from '../numerics/moments.ts';
import { medianOf } from '../numerics/order-statistics.ts';
import { single } from '../framework/outputs.ts';
import { coefficientOf } from './correlation.ts';

/** The correlation that a peak must exceed. */
const STRONG = 0.5;
const MAX_WINDOW = 100;

export const period = sequenceFunction({
  name: 'period',
  help: 'The number of points after which the series repeats, or 0 if it does not.',
  example: 'select period(s1) from root.sg.d1',
  inputs: ONE_NUMERIC,
  returns: 'INT32',
  axis: 'single',
  prepare({ budget }) {
    return ([input]) => {
      const values = withNaNRepeatingPrevious(input.values);
      if (values.length === 0) {
        return single(null, 'INT32');
      }
      const distances = differences(peaksOf(correlationsByLag(centred(values), budget)));
      return single(distances.length === 0 ? 0 : Math.trunc(medianOf(distances)), 'INT32');
    };
  },
});

function withNaNRepeatingPrevious(values: Float64Array): Float64Array {
  const first = values.findIndex(Number.isFinite);
  const result = values.slice(first < 0 ? values.length : first);
  for (let i = 1; i < result.length; i++) {
    result[i] = Number.isFinite(result[i]) ? result[i] : result[i - 1];
  }
  return result;
}

/** For each lag k, the Pearson coefficient between the series and itself moved by k. */
function correlationsByLag(values: Float64Array, budget: Budget): Float64Array {
  const { length } = values;
  const result = lagProducts(values, length - 1, budget);
  const head = new RunningMoments();
  const tail = new RunningMoments();
  for (let lag = length - 1; lag >= 0; lag--) {
    head.add(values[length - 1 - lag]);
    tail.add(values[lag]);
    result[lag] = coefficientOf(result[lag] - head.count * head.mean * tail.mean, head.squares, tail.squares);
  }
  return result;
}

/**
 * The lags at which the correlation peaks, starting with lag 0. A lag is a peak if its correlation is above the
 * threshold and is the first maximum among its neighbours. The distance to the first peak sets how many neighbours
 * count.
 */
function peaksOf(c: Float64Array): Float64Array {
  const firstPeak = c
    .subarray(0, Math.min(c.length - 1, MAX_WINDOW))
    .findIndex((value, lag) => lag > 0 && value > STRONG && value > c[lag - 1] && value > c[lag + 1]);
  const width = firstPeak < 0 ? MAX_WINDOW : firstPeak;
  const before = Math.floor(width / 2);
  const after = width - 1 - before;
  const peaks = [0];
  for (let lag = Math.max(1, before); lag + after < c.length; lag++) {
    let isPeak = c[lag] > STRONG;
    for (let offset = 1; isPeak && offset <= before; offset++) {
      isPeak = !(c[lag - offset] >= c[lag] || (offset <= after && c[lag + offset] > c[lag]));
    }
    if (isPeak) {
      peaks.push(lag);
    }
  }
  return Float64Array.from(peaks);
}
