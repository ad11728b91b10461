import { scale } from '../../kernels/elementwise.ts';
import { correctRestarts, differences, divideByIntervals, runningSums } from '../../kernels/sequences.ts';
import type { Series } from '../../series/series.ts';
import { duration } from '../framework/attributes.ts';
import { sequenceFunction } from '../framework/definition.ts';
import { finitePoints, ONE_NUMERIC } from '../framework/inputs.ts';
import { doubles } from '../framework/outputs.ts';

export const runningSum = sequenceFunction({
  name: 'running_sum',
  help: 'The sum of all values up to each point.',
  example: 'select running_sum(counter_increase(energy)) from root.plant.meter1',
  inputs: ONE_NUMERIC,
  returns: 'DOUBLE',
  keepsUnit: true,
  summedUpBy: 'last_value',
  prepare() {
    return ([input]) => {
      const { times, values } = finitePoints(input);
      return doubles(times, runningSums(values));
    };
  },
});

export const counterIncrease = sequenceFunction({
  name: 'counter_increase',
  help: 'How much a counter has grown since its previous point, taking a fall for a restart from zero.',
  example: 'select sum(counter_increase(energy)) from root.plant.meter1 group by ([now() - 1d, now()), 1h)',
  inputs: ONE_NUMERIC,
  returns: 'DOUBLE',
  keepsUnit: true,
  pairwise: true,
  summedUpBy: 'sum',
  prepare() {
    return ([input]) => increases(finitePoints(input));
  },
});

export const counterRate = sequenceFunction({
  name: 'counter_rate',
  help: 'How fast a counter has grown since its previous point, taking a fall for a restart from zero.',
  example: "select counter_rate(energy, 'unit'='1h') from root.plant.meter1",
  inputs: ONE_NUMERIC,
  attributes: { unit: duration({ help: 'The time that the rate is per', default: '1s' }) },
  returns: 'DOUBLE',
  pairwise: true,
  prepare({ attributes: { unit } }) {
    return ([input]) => {
      const counter = finitePoints(input);
      const { times, values } = increases(counter);
      return doubles(times, divideByIntervals(scale(values, { factor: unit }, values), counter.times));
    };
  },
});

function increases({ times, values, exact }: Series): Series {
  const changes = differences(values);
  if (exact) {
    changes.forEach((_, i) => {
      changes[i] = Number(exact[i + 1] - exact[i]);
    });
  }
  return doubles(times.subarray(1), correctRestarts(changes, values));
}
