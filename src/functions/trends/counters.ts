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
  prepare() {
    return ([input]) => {
      const { times, values } = finitePoints(input);
      const sums = new Float64Array(values.length);
      // What each addition rounds away is carried along, so that the error does not grow with the series.
      for (let i = 0, sum = 0, lost = 0, { length } = sums; i < length; i++) {
        const value = values[i];
        const next = sum + value;
        lost += Math.abs(sum) >= Math.abs(value) ? sum - next + value : value - next + sum;
        sum = next;
        sums[i] = Number.isFinite(sum) ? sum + lost : sum;
      }
      return doubles(times, sums);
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
  prepare({ attributes: { unit } }) {
    return ([input]) => {
      const counter = finitePoints(input);
      const { times, values } = increases(counter);
      for (let i = 0, { length } = values; i < length; i++) {
        values[i] = (values[i] * unit) / (times[i] - counter.times[i]);
      }
      return doubles(times, values);
    };
  },
});

function increases({ times, values, exact }: Series): Series {
  const result = new Float64Array(Math.max(0, values.length - 1));
  for (let i = 0, { length } = result; i < length; i++) {
    const change = exact ? Number(exact[i + 1] - exact[i]) : values[i + 1] - values[i];
    result[i] = change >= 0 ? change : Math.max(0, values[i + 1]);
  }
  return doubles(times.subarray(times.length - result.length), result);
}
