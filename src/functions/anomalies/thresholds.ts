import { emptySeries, type Series } from '../../series/series.ts';
import { choice, decimal, integer, optional } from '../framework/attributes.ts';
import { sequenceFunction } from '../framework/definition.ts';
import { COMPUTE, finite, neededForStream, requireOrder } from '../framework/common-attributes.ts';
import { finitePoints, ONE_NUMERIC, pointsWhere } from '../framework/inputs.ts';
import { quantileInPlace } from '../numerics/order-statistics.ts';
import { slidingMoments } from '../numerics/sliding.ts';
import { doubles } from '../framework/outputs.ts';

export const ksigma = sequenceFunction({
  name: 'ksigma',
  help: 'The points that lie more than k standard deviations from the mean of the window that ends with them.',
  example: "select voltage, ksigma(voltage, 'k'='4', 'window'='120') from root.plant.meter1",
  inputs: ONE_NUMERIC,
  attributes: {
    k: decimal({ help: 'The number of standard deviations', default: 3, above: 0 }),
    window: integer({ help: 'The number of points in a window', default: 10000, min: 1 }),
  },
  returns: 'same',
  keepsUnit: true,
  prepare({ attributes: { k, window } }) {
    return ([input]) => {
      const points = finitePoints(input);
      const { values } = points;
      const size = Math.min(window, values.length);
      if (size < 2) {
        return emptySeries(input.type);
      }
      const { means, squares } = slidingMoments(values, size);
      return pointsWhere(points, (i) => {
        const first = Math.max(0, i - size + 1);
        return Math.abs(values[i] - means[first]) > k * Math.sqrt(squares[first] / (size - 1));
      });
    };
  },
});

export const iqr = sequenceFunction({
  name: 'iqr',
  help: 'The points that lie more than 1.5 interquartile ranges outside the quartiles.',
  example: 'select voltage, iqr(voltage) from root.plant.meter1',
  inputs: ONE_NUMERIC,
  attributes: {
    compute: COMPUTE,
    method: optional(choice(['batch', 'stream'], { help: "Another name for compute, from IoTDB's manual" })),
    q1: optional(finite({ help: 'For stream: the lower quartile', sample: 25 })),
    q3: optional(finite({ help: 'For stream: the upper quartile', sample: 75 })),
  },
  returns: 'DOUBLE',
  keepsUnit: true,
  prepare({ attributes: { compute, method, q1, q3 } }) {
    if (compute === 'stream' || method === 'stream') {
      requireOrder({ q1, q3 });
      const [lower, upper] = [neededForStream('q1', q1), neededForStream('q3', q3)];
      return ([input]) => beyondFences(finitePoints(input), lower, upper);
    }
    return ([input]) => {
      const points = finitePoints(input);
      const scratch = points.values.slice();
      return beyondFences(points, quantileInPlace(scratch, 0.25), quantileInPlace(scratch, 0.75));
    };
  },
});

export const range = sequenceFunction({
  name: 'range',
  help: 'The points that lie outside two bounds; none unless the upper bound is above the lower.',
  example: "select range(temperature, 'lower_bound'='45', 'upper_bound'='75') from root.plant.pump1",
  inputs: ONE_NUMERIC,
  attributes: {
    lower_bound: decimal({ help: 'The least normal value', sample: 0 }),
    upper_bound: decimal({ help: 'The greatest normal value', sample: 100 }),
  },
  returns: 'same',
  keepsUnit: true,
  prepare({ attributes: { lower_bound: low, upper_bound: high } }) {
    return ([input]) => (high > low ? outside(input, low, high) : emptySeries(input.type));
  },
});

function beyondFences(points: Series, lower: number, upper: number): Series {
  const margin = 1.5 * (upper - lower);
  const { times, values } = outside(points, lower - margin, upper + margin);
  return doubles(times, values);
}

function outside(points: Series, low: number, high: number): Series {
  const { values } = points;
  return pointsWhere(points, (i) => values[i] < low || values[i] > high);
}
