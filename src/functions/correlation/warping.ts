import { decimal, integer, optional } from '../framework/attributes.ts';
import { sequenceFunction } from '../framework/definition.ts';
import { completeRows, finitePoints, ONE_NUMERIC, pointsWhere, twoNumeric } from '../framework/inputs.ts';
import { doubles, NO_POINTS, single } from '../framework/outputs.ts';
import { StepCounter } from '../framework/step-counter.ts';

export const dtw = sequenceFunction({
  name: 'dtw',
  help: 'The distance between two series when time may stretch (dynamic time warping), for up to some 27,000 rows.',
  example: 'select dtw(turbine1.power, turbine2.power) from root.plant',
  inputs: twoNumeric('x', 'y'),
  returns: 'DOUBLE',
  axis: 'single',
  prepare({ budget }) {
    return (inputs) => {
      const [x, y] = completeRows(inputs).columns;
      return single(warpingDistance(x, y, new StepCounter(budget).expect(x.length * y.length)));
    };
  },
});

export const ptnsym = sequenceFunction({
  name: 'ptnsym',
  help: 'How far each window of points is from being its own mirror image, at its start: 0 if it is symmetric.',
  example: "select ptnsym(s1, 'window'='20') from root.sg.d1",
  inputs: ONE_NUMERIC,
  attributes: {
    window: integer({ help: 'The number of points in a window', default: 10, min: 1 }),
    threshold: optional(decimal({ help: 'Only results up to this are given', sample: 1, min: 0 })),
  },
  returns: 'DOUBLE',
  prepare({ attributes: { window, threshold = Infinity }, budget }) {
    return ([input]) => {
      const { times, values } = finitePoints(input);
      if (values.length < window) {
        return NO_POINTS;
      }
      const counter = new StepCounter(budget, "Narrow the time range, choose a smaller 'window'").expect(
        values.length * window
      );
      const costs = asymmetries(values, window, counter);
      return pointsWhere(doubles(times.subarray(0, costs.length), costs), (i) => costs[i] <= threshold);
    };
  },
});

function warpingDistance(x: Float64Array, y: Float64Array, counter: StepCounter): number {
  // `costs[j + 1]` is the cost of the cheapest path that ends at the current x and at y[j].
  const costs = new Float64Array(y.length + 1).fill(Infinity, 1);
  for (let i = 0; i < x.length; i++) {
    counter.spend(y.length);
    let diagonal = costs[0];
    let left = Infinity;
    costs[0] = Infinity;
    for (let j = 0; j < y.length; j++) {
      const above = costs[j + 1];
      const earlier = above < diagonal ? above : diagonal;
      left = Math.abs(x[i] - y[j]) + (left < earlier ? left : earlier);
      costs[j + 1] = left;
      diagonal = above;
    }
  }
  return costs[y.length];
}

/**
 * Overlapping windows contain the same shorter ranges, so each range is costed once, from the shortest to the longest.
 */
function asymmetries(values: Float64Array, window: number, counter: StepCounter): Float64Array {
  let shorter = new Float64Array(values.length);
  let costs = new Float64Array(values.length);
  for (let reach = 1; reach < window; reach++) {
    counter.spend(values.length);
    // Each cost overwrites one that is two points shorter and is no longer needed.
    for (let i = 0; i + reach < values.length; i++) {
      const difference = values[i] - values[i + reach];
      shorter[i] = difference * difference + Math.min(costs[i], costs[i + 1], shorter[i + 1]);
    }
    [shorter, costs] = [costs, shorter];
  }
  return costs.subarray(0, values.length - window + 1);
}
