import { isNumeric } from '../../series/data-type.ts';
import { type Series, takePoints } from '../../series/series.ts';
import { choice, integer } from '../framework/attributes.ts';
import { misuse, sequenceFunction } from '../framework/definition.ts';
import { indexesWhere, ONE_OF_ANY_TYPE } from '../framework/inputs.ts';

/** Each gives k ascending indexes of a series with more than k points. */
const METHODS = { reservoir: atRandom, isometric: evenly, triangle: byTriangles };

export const sample = sequenceFunction({
  name: 'sample',
  help: 'A given number of the points: at random (the same each time), evenly, or those that keep the shape.',
  example: "select sample(power, 'method'='triangle', 'k'='100') from root.plant.turbine1",
  inputs: ONE_OF_ANY_TYPE,
  attributes: {
    method: choice(['reservoir', 'isometric', 'triangle'], { help: 'How they are picked', default: 'reservoir' }),
    k: integer({ help: 'The number of points', default: 1, min: 1 }),
  },
  returns: 'same',
  keepsUnit: true,
  prepare({ attributes: { method, k }, types: [type] }) {
    if (method === 'triangle' && !isNumeric(type)) {
      throw misuse(`'method'='triangle' needs numbers, not ${type}. Use 'method'='isometric'.`);
    }
    return ([input]) => (k >= input.times.length ? input : takePoints(input, METHODS[method](input, k)));
  },
});

/** Takes each point with the chance that leaves all sets of k equally likely. The seed is fixed, so panels stay still. */
function atRandom({ times: { length } }: Series, k: number): Int32Array {
  let state = 0x2545f491;
  let wanted = k;
  return indexesWhere(length, (i) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    const isTaken = ((state >>> 0) / 0x100000000) * (length - i) < wanted;
    wanted -= Number(isTaken);
    return isTaken;
  });
}

function evenly({ times }: Series, k: number): Int32Array {
  return new Int32Array(k).map((_, i) => Math.floor((i * times.length) / k));
}

/** As IoTDB does it. Unlike the textbook method, it ignores which point the previous bucket gave. */
function byTriangles({ times, values }: Series, k: number): Int32Array {
  const inner = times.length - 2;
  const size = Math.floor(inner / (k - 2));
  // Bucket 0 is the first point, and bucket k - 1 the last.
  const startOf = (bucket: number): number =>
    bucket === 0 ? 0 : Math.min(times.length, 1 + (bucket - 1) * size + Math.min(bucket - 1, inner % (k - 2)));
  return new Int32Array(k).map((_, bucket) => {
    if (bucket === 0 || bucket === k - 1) {
      return bucket === 0 ? 0 : times.length - 1;
    }
    const anchor = startOf(bucket - 1);
    const next = startOf(bucket + 1);
    const nextLast = startOf(bucket + 2) - 1;
    const run = Math.floor((times[next] + times[nextLast]) / 2) - times[anchor];
    const rise = (values[next] + values[nextLast]) / 2 - values[anchor];
    let best = startOf(bucket);
    for (let i = best, largest = -1; i < next; i++) {
      const area = Math.abs(run * (values[i] - values[anchor]) - rise * (times[i] - times[anchor]));
      if (area > largest) {
        largest = area;
        best = i;
      }
    }
    return best;
  });
}
