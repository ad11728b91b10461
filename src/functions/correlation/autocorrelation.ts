import type { Budget } from '../../limits/budget.ts';
import { QueryError } from '../../diagnostics/errors.ts';
import type { Series } from '../../series/series.ts';
import { integer, optional } from '../framework/attributes.ts';
import { sequenceFunction } from '../framework/definition.ts';
import { finiteOrZero, finitePoints, ONE_NUMERIC } from '../framework/inputs.ts';
import { chiSquareTail } from '../numerics/chi-square.ts';
import { lagProducts } from '../numerics/convolution.ts';
import { differences } from '../numerics/differences.ts';
import { centred } from '../numerics/moments.ts';
import { commonest } from '../numerics/order-statistics.ts';
import { yuleWalker } from '../numerics/yule-walker.ts';
import { doubles, NO_POINTS, progression } from '../framework/outputs.ts';
import { reserveGrid, StepCounter } from '../framework/step-counter.ts';
import { crossCorrelation, LAG_AXIS } from './correlation.ts';

export const acf = sequenceFunction({
  name: 'acf',
  help: 'The correlation of a series with itself at every lag, in points, with no mean removed.',
  example: 'select acf(zscore(s1)) from root.sg.d1',
  inputs: ONE_NUMERIC,
  returns: 'DOUBLE',
  axis: LAG_AXIS,
  prepare({ budget }) {
    return ([input]) => {
      const values = finiteOrZero(input.values);
      return crossCorrelation(values, values, budget);
    };
  },
});

export const pacf = sequenceFunction({
  name: 'pacf',
  help: 'The partial autocorrelation at each lag: what that lag explains beyond the shorter ones.',
  example: "select pacf(s2, 'lag'='10') from root.sg.d1",
  inputs: ONE_NUMERIC,
  attributes: {
    lag: optional(integer({ help: 'The last lag, in points; by default 10 log₁₀ of their number', sample: 10 })),
  },
  returns: 'DOUBLE',
  axis: LAG_AXIS,
  prepare({ attributes: { lag = -1 }, budget }) {
    return ([{ times, values }]) => {
      const { length } = values;
      if (length < 2) {
        return NO_POINTS;
      }
      // In some hosts the logarithm of a power of ten is not exactly a whole number.
      const last = lag >= 0 && lag < length ? lag : Math.min(Math.floor(10 * Math.log10(length) + 1e-12), length - 1);
      const r = meanLagProducts(centred(finiteOrZero(values)), last, budget);
      const { partials } = yuleWalker(r, new StepCounter(budget, "Choose a smaller 'lag'"));
      return { ...doubles(times.subarray(0, last + 1), partials), positions: progression(last + 1) };
    };
  },
});

export const qlb = sequenceFunction({
  name: 'qlb',
  help: "The p-value of Ljung and Box's test up to each lag: near 0 if the series is more than noise.",
  example: "select qlb(difference(s2), 'lag'='10') from root.sg.d1",
  inputs: ONE_NUMERIC,
  attributes: {
    lag: integer({ help: 'The last lag, in points; 0 for two less than their number', default: 0, min: 0 }),
  },
  returns: 'DOUBLE',
  axis: LAG_AXIS,
  prepare({ attributes: { lag }, budget }) {
    return ([{ values }]) => {
      const { length } = values;
      const last = lag > 0 && lag < length ? lag : length - 2;
      if (last < 1) {
        return NO_POINTS;
      }
      const products = lagProducts(centred(finiteOrZero(values)), last, budget);
      const lags = progression(last, 1);
      const counter = new StepCounter(budget);
      let sum = 0;
      const chances = lags.map((k) => {
        counter.spend(10);
        const correlation = products[k] / products[0];
        sum += (correlation * correlation) / (length - k);
        return chiSquareTail(length * (length + 2) * sum, k);
      });
      return doubles(lags, chances);
    };
  },
});

export const ar = sequenceFunction({
  name: 'ar',
  help: 'The coefficients that best predict each value from the p before it, with gaps bridged and no mean removed.',
  example: "select ar(zscore(s1), 'p'='3') from root.sg.d1",
  inputs: ONE_NUMERIC,
  attributes: { p: integer({ help: 'The number of coefficients', default: 1, min: 1 }) },
  returns: 'DOUBLE',
  axis: LAG_AXIS,
  prepare({ attributes: { p }, budget }) {
    return ([input]) => {
      const points = finitePoints(input);
      const { length } = points.values;
      if (length === 0) {
        return NO_POINTS;
      }
      if (p >= length) {
        throw new QueryError('data', `'p' must be less than the number of points, which is ${length}.`);
      }
      const r = meanLagProducts(withGapsFilled(points, budget), p, budget);
      return doubles(progression(p, 1), yuleWalker(r, new StepCounter(budget, "Choose a smaller 'p'")).coefficients);
    };
  },
});

function meanLagProducts(values: Float64Array, lastLag: number, budget: Budget): Float64Array {
  return lagProducts(values, lastLag, budget).map((sum, lag) => sum / (values.length - lag));
}

/** Fills gaps with interpolated values, so that the values lie one usual interval apart. */
function withGapsFilled({ times, values }: Series, budget: Budget): Float64Array {
  const intervals = differences(times);
  const usual = commonest(intervals, 'smallest');
  const steps = intervals.map((interval) => Math.max(1, Math.floor(interval / usual)));
  const length = steps.reduce((sum, count) => sum + count, 1);
  reserveGrid(budget, length - values.length, 'Narrow the time range to leave out the long gaps');
  const filled = new Float64Array(length);
  for (let i = 0, next = 0; i < steps.length; i++) {
    for (let step = 0; step < steps[i]; step++) {
      filled[next++] = values[i] + ((values[i + 1] - values[i]) * step) / steps[i];
    }
  }
  filled[length - 1] = values[values.length - 1];
  return filled;
}
