import { bestIndexes } from '../../kernels/best-indexes.ts';
import { sumOf } from '../../series/ranges.ts';
import type { Series } from '../../series/series.ts';
import { choice, integer } from '../framework/attributes.ts';
import { sequenceFunction } from '../framework/definition.ts';
import { BUCKET_INPUTS, bucketSize, indexRange, PROPORTION, sampleBuckets } from './buckets.ts';

/** For one bucket, how far each point stands out. */
type Scoring = (series: Series, from: number, to: number) => (index: number) => number;

const TYPES = ['avg', 'stendis', 'cos', 'prenextdis'] as const;

const SCORINGS: Readonly<Record<(typeof TYPES)[number], Scoring>> = {
  avg(series, from, to) {
    const mean = sumOf(series, from, to) / (to - from);
    return (i) => Math.abs(series.values[i] - mean);
  },
  // The distance from the line, times a length that is the same for the whole bucket.
  stendis({ times, values }, from, to) {
    const run = times[to - 1] - times[from];
    const rise = values[to - 1] - values[from];
    return (i) => Math.abs(rise * (times[i] - times[from]) - run * (values[i] - values[from]));
  },
  cos: byNeighbours((x1, y1, x2, y2) => -(x1 * x2 + y1 * y2) / (lengthOf(x1, y1) * lengthOf(x2, y2))),
  prenextdis: byNeighbours((x1, y1, x2, y2) => Math.abs(x1) + Math.abs(y1) + Math.abs(x2) + Math.abs(y2)),
};

export const OUTLIER_SAMPLE = sequenceFunction({
  name: 'equal_size_bucket_outlier_sample',
  help: 'The points that stand out most in each bucket of number / proportion points.',
  example: "select equal_size_bucket_outlier_sample(pressure, 'type'='stendis', 'number'='2') from root.plant.pump1",
  inputs: BUCKET_INPUTS,
  attributes: {
    type: choice(TYPES, {
      help: 'What stands out: distance from the mean, distance from the line between the ends, a sharp turn, or distance from the neighbours',
      default: 'avg',
    }),
    number: integer({ help: 'How many points to keep from each bucket', default: 3, min: 1 }),
    proportion: PROPORTION,
  },
  returns: 'same',
  keepsUnit: true,
  prepare({ attributes: { type, number, proportion }, budget }) {
    // Only the distance from the mean is defined for the two ends of a bucket.
    const margin = type === 'avg' ? 0 : 1;
    return sampleBuckets(bucketSize(proportion, number), budget, (series, from, to) => {
      if (to - from <= number + margin) {
        return indexRange(from, Math.min(from + number, to));
      }
      const first = from + margin;
      const score = SCORINGS[type](series, from, to);
      const scores = new Float64Array(to - margin - first);
      for (let i = 0; first + i < to - margin; i++) {
        const value = score(first + i);
        scores[i] = Number.isNaN(value) ? -Infinity : value;
      }
      return bestIndexes(scores, number, 1).map((i) => first + i);
    });
  },
});

/** Scores a point by the step in time and value that leads to it, and the step that leaves it. */
function byNeighbours(score: (x1: number, y1: number, x2: number, y2: number) => number): Scoring {
  return ({ times, values }) =>
    (i) =>
      score(times[i] - times[i - 1], values[i] - values[i - 1], times[i + 1] - times[i], values[i + 1] - values[i]);
}

/** Unlike `Math.hypot`, the same in every host to the last digit, so that they all choose the same points. */
function lengthOf(x: number, y: number): number {
  return Math.sqrt(x * x + y * y);
}
