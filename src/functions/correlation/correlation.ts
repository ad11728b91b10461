import type { Budget } from '../../limits/budget.ts';
import { type SequenceOutput, sequenceFunction } from '../framework/definition.ts';
import { allRows, completeRows, finiteOrZero, twoNumeric } from '../framework/inputs.ts';
import { correlate } from '../numerics/convolution.ts';
import { centred, dotProduct } from '../numerics/moments.ts';
import { indexed, progression, single } from '../framework/outputs.ts';

export const LAG_AXIS = { index: 'Lag' };

export const cov = sequenceFunction({
  name: 'cov',
  help: 'The population covariance of two series, over the times that they share.',
  example: 'select cov(wind_speed, power) from root.plant.turbine1',
  inputs: twoNumeric('x', 'y'),
  returns: 'DOUBLE',
  axis: 'single',
  prepare() {
    return (inputs) => {
      const [x, y] = completeRows(inputs).columns.map(centred);
      return single(dotProduct(x, y) / x.length);
    };
  },
});

export const pearson = sequenceFunction({
  name: 'pearson',
  help: 'The correlation coefficient of two series, from -1 to 1, over the times that they share.',
  example: 'select pearson(wind_speed, power) from root.plant.turbine1',
  inputs: twoNumeric('x', 'y'),
  returns: 'DOUBLE',
  axis: 'single',
  prepare() {
    return (inputs) => {
      const [x, y] = completeRows(inputs).columns.map(centred);
      return single(coefficientOf(dotProduct(x, y), dotProduct(x, x), dotProduct(y, y)));
    };
  },
});

export const xcorr = sequenceFunction({
  name: 'xcorr',
  help: 'The cross-correlation of two series at every lag, in rows, with no mean removed and a null counting as 0.',
  example: 'select xcorr(zscore(flow), zscore(temperature)) from root.plant.pump1',
  inputs: twoNumeric('x', 'y'),
  returns: 'DOUBLE',
  axis: LAG_AXIS,
  prepare({ budget }) {
    return (inputs) => {
      const [x, y] = allRows(inputs).columns.map(finiteOrZero);
      return crossCorrelation(x, y, budget);
    };
  },
});

/** Pearson's coefficient from the sums of centred products and squares. NaN if a side is constant. */
export function coefficientOf(products: number, xSquares: number, ySquares: number): number {
  const scale = xSquares === ySquares ? xSquares : Math.sqrt(xSquares) * Math.sqrt(ySquares);
  return scale === 0 ? NaN : Math.max(-1, Math.min(1, products / scale));
}

export function crossCorrelation(x: Float64Array, y: Float64Array, budget: Budget): SequenceOutput {
  const means = correlate(x, y, budget).map((sum) => sum / x.length);
  return { ...indexed(means), positions: progression(means.length, 1 - x.length) };
}
