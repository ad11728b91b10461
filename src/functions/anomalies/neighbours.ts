import { SECOND } from '../../time/calendar.ts';
import { decimal, integer } from '../framework/attributes.ts';
import { sequenceFunction } from '../framework/definition.ts';
import { finitePoints, ONE_NUMERIC, pointsWhere } from '../framework/inputs.ts';
import { SlidingSum } from '../numerics/sliding.ts';
import { StepCounter } from '../framework/step-counter.ts';

export const outlier = sequenceFunction({
  name: 'outlier',
  help: 'The points that have too few similar values in some sliding window.',
  example: "select pressure, outlier(pressure, 'r'='0.5', 'k'='3', 'w'='240', 's'='120') from root.plant.pump1",
  inputs: ONE_NUMERIC,
  attributes: {
    r: decimal({ help: 'How far apart similar values may be', default: 5, min: 0 }),
    k: integer({ help: 'How many similar values a point needs, its own included', default: 3, min: 1 }),
    w: integer({ help: 'The number of points in a window', default: 1000, min: 1 }),
    s: integer({ help: 'The number of points from one window to the next', default: 500, min: 1 }),
  },
  returns: 'same',
  keepsUnit: true,
  prepare({ attributes: { r, k, w, s }, budget }) {
    return ([input]) => {
      const points = finitePoints(input);
      const { values } = points;
      const size = Math.min(w, values.length);
      const lastStart = values.length - size;
      const stepsToSort = size * Math.log2(size + 1);
      const counter = new StepCounter(budget, "Narrow the time range, choose a larger 's' or a smaller 'w'");
      counter.expect((lastStart / s + 1) * stepsToSort);
      const isOutlier = new Uint8Array(values.length);
      for (let next = 0, start = -1; start < lastStart; next += s) {
        counter.spend(stepsToSort);
        start = Math.min(next, lastStart);
        const lonely = lonelyValues(values.slice(start, start + size).sort(), r, k);
        for (let i = start; lonely.size > 0 && i < start + size; i++) {
          isOutlier[i] |= Number(lonely.has(values[i]));
        }
      }
      return pointsWhere(points, (i) => isOutlier[i] === 1);
    };
  },
});

export const twosidedfilter = sequenceFunction({
  name: 'twosidedfilter',
  help: 'The series without the points that differ from both sides; meant for positive values one second apart.',
  example:
    "select twosidedfilter(resample(vibration, 'every'='1s', 'interp'='linear')) from root.plant.pump1 where time >= now() - 10m",
  inputs: ONE_NUMERIC,
  attributes: {
    len: integer({ help: 'How many points, and how many seconds, each side reaches', default: 5, min: 1 }),
    threshold: decimal({ help: 'The relative difference from a side that is too much', default: 0.3 }),
  },
  returns: 'same',
  keepsUnit: true,
  prepare({ attributes: { len, threshold } }) {
    const resembles = (value: number, sum: number): boolean =>
      Number.isFinite(value + sum) && Math.abs(sum / len - value) / (Math.max(sum / len, value) + 1) < threshold;
    return ([input]) => {
      const { times, values } = input;
      const before = new SlidingSum(values);
      const after = new SlidingSum(values);
      let from = 0;
      let to = 0;
      return pointsWhere(input, (i) => {
        while (i - from > len || times[i] - times[from] > len * SECOND) {
          from++;
        }
        while (to < times.length && to - i <= len && times[to] - times[i] <= len * SECOND) {
          to++;
        }
        return resembles(values[i], before.over(from, i)) || resembles(values[i], after.over(i + 1, to));
      });
    };
  },
});

/** The values that have fewer than `needed` neighbours within the radius. */
function lonelyValues(sorted: Float64Array, radius: number, needed: number): Set<number> {
  const lonely = new Set<number>();
  for (let i = 0, from = 0, to = 0; i < sorted.length; i++) {
    while (sorted[i] - sorted[from] > radius) {
      from++;
    }
    while (to < sorted.length && sorted[to] - sorted[i] <= radius) {
      to++;
    }
    if (to - from < needed) {
      lonely.add(sorted[i]);
    }
  }
  return lonely;
}
