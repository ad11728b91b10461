import { progression } from '../../kernels/elementwise.ts';
import { exponentialAverages, movingAverages } from '../../kernels/sequences.ts';
import type { Series } from '../../series/series.ts';
import { decimal, duration, optional } from '../framework/attributes.ts';
import { misuse, sequenceFunction } from '../framework/definition.ts';
import { span } from '../framework/common-attributes.ts';
import { finitePoints, ONE_NUMERIC } from '../framework/inputs.ts';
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
      return doubles(times, exponentialAverages(times, values, { alpha, halflife }));
    };
  },
});

function meanOfLastPoints({ times, values }: Series, count: number): Series {
  const means = movingAverages(progression(values.length), values, count);
  return doubles(times.subarray(count - 1), means.subarray(count - 1));
}

/** A point exactly `length` old is outside the window. */
function meanWithinDuration({ times, values }: Series, length: number): Series {
  return doubles(times, movingAverages(times, values, length));
}
