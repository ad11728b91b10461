import { indexAtOrAfter, type Series, slicePoints } from '../../series/series.ts';
import { SeriesBuilder } from '../../series/series-builder.ts';
import { flag, optional } from '../framework/attributes.ts';
import { type Call, type SequenceBody, sequenceFunction } from '../framework/definition.ts';
import { span } from '../framework/common-attributes.ts';
import { finitePoints, ONE_NUMERIC } from '../framework/inputs.ts';
import { bridged, differences, speeds } from '../numerics/differences.ts';
import { robustSpread } from '../numerics/order-statistics.ts';
import { findTimingFaults } from './timing-faults.ts';

const MIN_POINTS = 11;

const WINDOWED = {
  window: optional(
    span({
      help: 'The size of the windows, which need over ten points each; by default the whole series',
      sample: '1h',
    })
  ),
};

export const completeness = sequenceFunction({
  name: 'completeness',
  help: 'From 0 to 1: the share of the expected points that are there and are not NaN.',
  example: "select completeness(flow, 'window'='2h') from root.plant.pump1",
  inputs: ONE_NUMERIC,
  attributes: {
    ...WINDOWED,
    downtime: flag({ help: 'Whether a gap of over nine intervals is excused as downtime', default: false }),
  },
  returns: 'DOUBLE',
  prepare: (call) =>
    scoring(call, (points) => {
      const { missing } = findTimingFaults(points.times, call.attributes.downtime);
      return finitePoints(points).times.length / (points.times.length + missing);
    }),
});

export const consistency = sequenceFunction({
  name: 'consistency',
  help: 'From 0 to 1: the share of the points that do not crowd in on the one before.',
  example: "select consistency(flow, 'window'='2h') from root.plant.pump1",
  inputs: ONE_NUMERIC,
  attributes: WINDOWED,
  returns: 'DOUBLE',
  prepare: (call) => scoring(call, ({ times }) => 1 - findTimingFaults(times, true).redundant / times.length),
});

export const timeliness = sequenceFunction({
  name: 'timeliness',
  help: 'From 0 to 1: the share of the points that did not arrive late, in a burst after a gap.',
  example: "select timeliness(flow, 'window'='2h') from root.plant.pump1",
  inputs: ONE_NUMERIC,
  attributes: WINDOWED,
  returns: 'DOUBLE',
  prepare: (call) => scoring(call, ({ times }) => 1 - findTimingFaults(times, true).late / times.length),
});

export const validity = sequenceFunction({
  name: 'validity',
  help: 'From 0 to 1: the share of the values, changes, speeds and changes of speed that are not outliers.',
  example: "select validity(pressure, 'window'='2h') from root.plant.pump1",
  inputs: ONE_NUMERIC,
  attributes: WINDOWED,
  returns: 'DOUBLE',
  prepare: (call) =>
    scoring(call, (points) => {
      const values = bridged(points.times, points.values);
      const slopes = speeds(points.times, values);
      const lists = [values, differences(values), slopes, differences(slopes)];
      return 1 - lists.reduce((sum, list) => sum + countOutliers(list), 0) / (lists.length * values.length);
    }),
});

/** Scores consecutive windows, starting at the first point. Each score has the time of its window's first point. */
function scoring({ attributes, budget }: Call<typeof WINDOWED>, score: (points: Series) => number): SequenceBody {
  const { window = { points: Infinity } } = attributes;
  return ([input]) => {
    const { times } = input;
    const scores = new SeriesBuilder('DOUBLE');
    for (let from = 0, to = 0; from < times.length; from = to) {
      if ('points' in window) {
        to = Math.min(times.length, from + window.points);
      } else {
        const start = times[from] - ((times[from] - times[0]) % window.duration);
        to = indexAtOrAfter(times, start + window.duration, from);
      }
      if (to - from >= MIN_POINTS) {
        budget.checkpoint();
        scores.add(times[from], score(slicePoints(input, from, to)));
      }
    }
    return scores.build();
  };
}

function countOutliers(values: Float64Array): number {
  const { median, sigma } = robustSpread(values);
  let count = 0;
  for (let i = 0, { length } = values; i < length; i++) {
    count += Number(Math.abs(values[i] - median) > 3 * sigma);
  }
  return count;
}
