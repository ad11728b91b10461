import { gather, takeValues } from '../../series/column.ts';
import { isInteger } from '../../series/data-type.ts';
import type { Series } from '../../series/series.ts';
import { attribute, choice, optional } from '../framework/attributes.ts';
import { sequenceFunction } from '../framework/definition.ts';
import { readTimeStep } from '../framework/common-attributes.ts';
import { indexesWhere, ONE_NUMERIC } from '../framework/inputs.ts';
import { differences } from '../numerics/differences.ts';
import { commonest, medianOf } from '../numerics/order-statistics.ts';
import { progression } from '../framework/outputs.ts';
import { reserveGrid } from '../framework/step-counter.ts';
import { alignToSlots, EMPTY } from './slot-alignment.ts';

const MAX_CLUSTERING_ROUNDS = 100;

const ESTIMATES = {
  median: (intervals: Float64Array) => Math.floor(medianOf(intervals)),
  mode: (intervals: Float64Array) => commonest(intervals, 'first'),
  cluster: centreOfLargestCluster,
};

export const timestamprepair = sequenceFunction({
  name: 'timestamprepair',
  help: 'The points moved onto an even grid with the least change, and NaN where one is missing.',
  example: 'select timestamprepair(flow) from root.plant.pump1',
  inputs: ONE_NUMERIC,
  attributes: {
    interval: optional(
      attribute(
        { help: 'The step of the grid; by default estimated', sample: '30s' },
        'a number of milliseconds, or a duration such as 30s',
        (written) => readTimeStep(/^\d+$/.test(written) ? `${written}ms` : written)
      )
    ),
    method: choice(['median', 'mode', 'cluster'], { help: 'How the step is estimated', default: 'median' }),
  },
  returns: 'same',
  keepsUnit: true,
  prepare({ attributes: { interval, method }, budget }) {
    return ([input]) => {
      const { times } = input;
      if (times.length <= 2) {
        return input;
      }
      const step = interval ?? ESTIMATES[method](differences(times));
      const phases = times.map((time) => ((time % step) + step) % step);
      const start = times[0] - ((phases[0] - commonest(phases, 'first') + step) % step);
      const slots = Math.ceil((times[times.length - 1] - start) / step) + 1;
      reserveGrid(budget, slots, "Narrow the time range, set a longer 'interval'");
      return inSlots(input, progression(slots, start, step), alignToSlots(times, { start, step, slots }, budget));
    };
  },
});

/** An integer cannot be NaN, so there an empty slot has no point. */
function inSlots(input: Series, grid: Float64Array, points: Int32Array): Series {
  if (isInteger(input.type)) {
    const filled = indexesWhere(points.length, (slot) => points[slot] !== EMPTY);
    return {
      ...takeValues(
        input,
        filled.map((slot) => points[slot])
      ),
      times: gather(grid, filled),
    };
  }
  const values = grid.map((_, slot) => (points[slot] === EMPTY ? NaN : input.values[points[slot]]));
  return { type: input.type, times: grid, values };
}

/** Finds the usual interval by k-means, with three centres that are whole numbers. A tie goes to the lower cluster. */
function centreOfLargestCluster(intervals: Float64Array): number {
  const low = intervals.reduce((a, b) => Math.min(a, b));
  const high = intervals.reduce((a, b) => Math.max(a, b));
  let centres = [1, 2, 3].map((quarter) => low + Math.floor((quarter * (high - low)) / 4));
  for (let round = 1; ; round++) {
    const sums = [0, 0, 0];
    const sizes = [0, 0, 0];
    for (let i = 0; i < intervals.length; i++) {
      let nearest = 0;
      for (let other = 1; other < centres.length; other++) {
        nearest = Math.abs(intervals[i] - centres[other]) < Math.abs(intervals[i] - centres[nearest]) ? other : nearest;
      }
      sums[nearest] += intervals[i];
      sizes[nearest]++;
    }
    const means = centres.map((centre, c) => (sizes[c] === 0 ? centre : Math.floor(sums[c] / sizes[c])));
    if (round === MAX_CLUSTERING_ROUNDS || String(means) === String(centres)) {
      return means[sizes.indexOf(Math.max(...sizes))];
    }
    centres = means;
  }
}
