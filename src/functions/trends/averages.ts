import type { Series } from '../../series/series.ts';
import { decimal, duration, optional } from '../framework/attributes.ts';
import { misuse, sequenceFunction } from '../framework/definition.ts';
import { span } from '../framework/common-attributes.ts';
import { finitePoints, ONE_NUMERIC } from '../framework/inputs.ts';
import { SlidingSum } from '../numerics/sliding.ts';
import { doubles } from '../framework/outputs.ts';

export const mvavg = sequenceFunction({
  name: 'mvavg',
  help: 'The moving average of the last so many points, or of the points within a duration.',
  example: "select flow, mvavg(flow, 'window'='15m') from root.plant.pump1",
  inputs: ONE_NUMERIC,
  attributes: {
    window: span({ help: 'How far back it reaches; a number of points gives nothing until it is full', default: 10 }),
  },
  returns: 'DOUBLE',
  keepsUnit: true,
  prepare({ attributes: { window } }) {
    return ([input]) =>
      'points' in window
        ? meanOfLastPoints(finitePoints(input), window.points)
        : meanWithinDuration(finitePoints(input), window.duration);
  },
});

export const ema = sequenceFunction({
  name: 'ema',
  help: 'The exponential moving average, which starts at the first value and forgets by point or by time.',
  example: "select power, ema(power, 'halflife'='10m') from root.plant.turbine1",
  inputs: ONE_NUMERIC,
  attributes: {
    alpha: decimal({ help: 'The weight of each new point', default: 0.1, above: 0, max: 1 }),
    halflife: optional(
      duration({ help: 'Instead of alpha: the time in which old values lose half their weight', sample: '10m' })
    ),
  },
  returns: 'DOUBLE',
  keepsUnit: true,
  prepare({ attributes: { alpha, halflife }, written }) {
    if (halflife !== undefined && written.has('alpha')) {
      throw misuse("give either 'alpha' or 'halflife', not both.");
    }
    return ([input]) => {
      const { times, values } = finitePoints(input);
      const averages = values.slice();
      let weight = alpha;
      let weighedInterval = 0;
      for (let i = 1, { length } = averages; i < length; i++) {
        if (halflife !== undefined && times[i] - times[i - 1] !== weighedInterval) {
          weighedInterval = times[i] - times[i - 1];
          weight = -Math.expm1((-Math.LN2 * weighedInterval) / halflife);
        }
        averages[i] = averages[i - 1] + weight * (values[i] - averages[i - 1]);
      }
      return doubles(times, averages);
    };
  },
});

function meanOfLastPoints({ times, values }: Series, count: number): Series {
  const sums = new SlidingSum(values);
  const means = new Float64Array(Math.max(0, values.length - count + 1));
  for (let i = 0, { length } = means; i < length; i++) {
    means[i] = sums.over(i, i + count) / count;
  }
  return doubles(times.subarray(times.length - means.length), means);
}

/** A point exactly `length` old is outside the window. */
function meanWithinDuration({ times, values }: Series, length: number): Series {
  const sums = new SlidingSum(values);
  const means = new Float64Array(values.length);
  for (let i = 0, from = 0; i < means.length; i++) {
    while (times[i] - times[from] >= length) {
      from++;
    }
    means[i] = sums.over(from, i + 1) / (i + 1 - from);
  }
  return doubles(times, means);
}
