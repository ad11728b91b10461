import { extremesOf } from '../../series/ranges.ts';
import type { Series } from '../../series/series.ts';
import { decimal, optional } from '../framework/attributes.ts';
import { sequenceFunction } from '../framework/definition.ts';
import { COMPUTE, finite, neededForStream, requireOrder } from '../framework/common-attributes.ts';
import { finitePoints, ONE_NUMERIC } from '../framework/inputs.ts';
import { centred, dotProduct, meanOf } from '../numerics/moments.ts';
import { doubles, NO_POINTS } from '../framework/outputs.ts';

export const zscore = sequenceFunction({
  name: 'zscore',
  help: 'How many standard deviations each value lies above the mean.',
  example: 'select zscore(voltage) from root.plant.meter1',
  inputs: ONE_NUMERIC,
  attributes: {
    compute: COMPUTE,
    avg: optional(finite({ help: 'For stream: the mean', sample: 0 })),
    sd: optional(decimal({ help: 'For stream: the standard deviation', sample: 1, above: 0 })),
  },
  returns: 'DOUBLE',
  prepare({ attributes: { compute, avg, sd } }) {
    if (compute === 'stream') {
      const [mean, deviation] = [neededForStream('avg', avg), neededForStream('sd', sd)];
      return ([input]) => rescaled(input, mean, deviation);
    }
    return ([input]) => {
      const points = finitePoints(input);
      const distances = centred(points.values);
      return rescaled(points, meanOf(points.values), Math.sqrt(dotProduct(distances, distances) / distances.length));
    };
  },
});

export const minmax = sequenceFunction({
  name: 'minmax',
  help: 'The series rescaled to run from 0 at its least value to 1 at its greatest.',
  example: 'select minmax(flow), minmax(temperature) from root.plant.pump1',
  inputs: ONE_NUMERIC,
  attributes: {
    compute: COMPUTE,
    min: optional(finite({ help: 'For stream: the value that becomes 0', sample: 0 })),
    max: optional(finite({ help: 'For stream: the value that becomes 1', sample: 100 })),
  },
  returns: 'DOUBLE',
  prepare({ attributes: { compute, min, max } }) {
    if (compute === 'stream') {
      requireOrder({ min, max });
      const [low, high] = [neededForStream('min', min), neededForStream('max', max)];
      return ([input]) => rescaled(input, low, high - low);
    }
    return ([input]) => {
      const points = finitePoints(input);
      const { lowest, highest } = extremesOf(points, 0, points.values.length);
      const low = points.values[lowest];
      return lowest === highest ? NO_POINTS : rescaled(points, low, points.values[highest] - low);
    };
  },
});

function rescaled({ times, values }: Series, origin: number, scale: number): Series {
  const result = new Float64Array(values.length);
  for (let i = 0, { length } = result; i < length; i++) {
    result[i] = (values[i] - origin) / scale;
  }
  return doubles(times, result);
}
