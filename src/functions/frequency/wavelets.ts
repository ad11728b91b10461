import { QueryError } from '../../diagnostics/errors.ts';
import { attribute, choice, integer, optional } from '../framework/attributes.ts';
import { type Call, type SequenceBody, sequenceFunction } from '../framework/definition.ts';
import { finite } from '../framework/common-attributes.ts';
import { ONE_NUMERIC } from '../framework/inputs.ts';
import { isPowerOfTwo, powerOfTwoFrom } from '../numerics/fourier.ts';
import { doubles, NO_POINTS } from '../framework/outputs.ts';
import { StepCounter } from '../framework/step-counter.ts';

const ROOT_3 = Math.sqrt(3);
const HAAR = [Math.SQRT1_2, Math.SQRT1_2];

/** Daubechies' filters, named by their length. */
const FILTERS = {
  Haar: HAAR,
  DB2: HAAR,
  DB4: [1 + ROOT_3, 3 + ROOT_3, 3 - ROOT_3, 1 - ROOT_3].map((tap) => tap / (4 * Math.SQRT2)),
  DB6: [0.33267055295, 0.806891509311, 0.459877502118, -0.13501102001, -0.085441273882, 0.035226291886],
  DB8: [
    0.230377813309, 0.714846570553, 0.63088076793, -0.027983769417, -0.187034811719, 0.030841381836, 0.032883011667,
    -0.010597401785,
  ],
};

const ATTRIBUTES = {
  method: optional(
    choice(['Haar', 'DB2', 'DB4', 'DB6', 'DB8'], { help: 'The wavelet; without it or coef there is no result' })
  ),
  coef: optional(
    attribute(
      { help: 'Instead of a method: a filter', sample: '0.5,0.5' },
      'numbers with commas between',
      (written, zone) => {
        const taps = written.split(',').map((tap) => finite({ help: '' }).parse(tap, zone));
        return taps.every((tap) => tap !== undefined) ? taps : undefined;
      }
    )
  ),
  layer: integer({ help: 'How many times the smooth half is split', default: 1, min: 1 }),
};

export const dwt = sequenceFunction({
  name: 'dwt',
  help: 'The discrete wavelet transform of a power of two of points: the smooth half, then the details.',
  example: "select dwt(sample(s1, 'method'='isometric', 'k'='32'), 'method'='DB4') from root.sg.d1",
  inputs: ONE_NUMERIC,
  attributes: ATTRIBUTES,
  returns: 'DOUBLE',
  prepare: (call) => waveletTransform(call, 'forward'),
});

export const idwt = sequenceFunction({
  name: 'idwt',
  help: 'Undoes dwt, given the same attributes.',
  example:
    "select idwt(dwt(sample(s1, 'method'='isometric', 'k'='32'), 'method'='DB4'), 'method'='DB4') from root.sg.d1",
  inputs: ONE_NUMERIC,
  attributes: ATTRIBUTES,
  returns: 'DOUBLE',
  prepare: (call) => waveletTransform(call, 'inverse'),
});

type Direction = 'forward' | 'inverse';

function waveletTransform({ attributes, budget }: Call<typeof ATTRIBUTES>, direction: Direction): SequenceBody {
  const filter = attributes.method ? FILTERS[attributes.method] : attributes.coef;
  return ([{ times, values }]) => {
    if (!filter || values.length === 0) {
      return NO_POINTS;
    }
    if (!isPowerOfTwo(values.length) || values.length < filter.length) {
      throw new QueryError(
        'data',
        `the number of points must be a power of 2 and at least ${filter.length}, but is ${values.length}. ` +
          `Pick that many with sample(x, 'method'='isometric', 'k'='${powerOfTwoFrom(Math.max(values.length / 2, filter.length))}').`
      );
    }
    const sizes: number[] = [];
    for (let size = values.length; sizes.length < attributes.layer && size >= Math.max(2, filter.length); size /= 2) {
      sizes.push(size);
    }
    const counter = new StepCounter(budget).expect(values.length * filter.length);
    const result = values.slice();
    for (const size of direction === 'forward' ? sizes : sizes.reverse()) {
      result.set(layer(result.subarray(0, size), filter, direction, counter));
    }
    return doubles(times, result);
  };
}

/**
 * One level of the transform, which splits a periodic signal into smooth values and details. The inverse is its
 * transpose.
 */
function layer(
  source: Float64Array,
  filter: readonly number[],
  direction: Direction,
  counter: StepCounter
): Float64Array {
  const { length } = source;
  const half = length / 2;
  const smoothing = Float64Array.from(filter);
  const detailing = smoothing.map((_, k) => ((filter.length - k) % 2 === 0 ? 1 : -1) * filter[filter.length - 1 - k]);
  const result = new Float64Array(length);
  for (let i = 0; i < half; i++) {
    counter.spend(filter.length);
    for (let k = 0; k < filter.length; k++) {
      const place = (2 * i + 1 + k - (filter.length >>> 1)) & (length - 1);
      if (direction === 'forward') {
        result[i] += smoothing[k] * source[place];
        result[half + i] += detailing[k] * source[place];
      } else {
        result[place] += smoothing[k] * source[i] + detailing[k] * source[half + i];
      }
    }
  }
  return result;
}
