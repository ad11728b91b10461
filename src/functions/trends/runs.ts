import { DATA_TYPES, NUMERIC_TYPES } from '../../series/data-type.ts';
import { SeriesBuilder } from '../../series/series-builder.ts';
import { type Series, takePoints } from '../../series/series.ts';
import { integer, optional } from '../framework/attributes.ts';
import type { Category } from '../catalog.ts';
import { misuse, type SequenceFunction, sequenceFunction } from '../framework/definition.ts';

interface Measure {
  readonly name: string;
  readonly description: string;
  readonly least: number;
  of(times: Float64Array, first: number, last: number): number;
}

const DURATION: Measure = {
  name: 'duration',
  description: 'milliseconds from the first to the last point',
  least: 0,
  of: (times, first, last) => times[last] - times[first],
};

const COUNT: Measure = {
  name: 'count',
  description: 'number of points',
  least: 1,
  of: (_times, first, last) => last - first + 1,
};

const CHANGE_POINTS = sequenceFunction({
  name: 'change_points',
  help: 'The first point, and each point that differs from the one before.',
  example: 'select change_points(state) from root.plant.pump1',
  inputs: [{ name: 'x', types: DATA_TYPES }],
  returns: 'same',
  keepsUnit: true,
  followsScanOrder: true,
  prepare() {
    return ([series]) => takePoints(series, changeIndexes(series));
  },
});

export const RUNS: Category = {
  title: 'Runs',
  functions: [
    runFunction(true, DURATION),
    runFunction(false, DURATION),
    runFunction(true, COUNT),
    runFunction(false, COUNT),
    CHANGE_POINTS,
  ],
};

function runFunction(zero: boolean, measure: Measure): SequenceFunction {
  const name = `${zero ? 'zero' : 'non_zero'}_${measure.name}`;
  return sequenceFunction({
    name,
    help: `At the start of each run of ${zero ? 'zero or false' : 'non-zero or true'} values, its ${measure.description}.`,
    example: `select ${name}(running) from root.plant.pump1`,
    inputs: [{ name: 'x', types: [...NUMERIC_TYPES, 'BOOLEAN'] }],
    attributes: {
      min: integer({ help: `The smallest ${measure.name} to report`, default: measure.least, min: measure.least }),
      max: optional(integer({ help: `The largest ${measure.name} to report`, sample: 100, min: measure.least })),
    },
    returns: 'INT64',
    prepare({ attributes: { min, max = Infinity } }) {
      if (max < min) {
        throw misuse(`'max' (${max}) must not be below 'min' (${min}).`);
      }
      return ([{ times, values }]) => {
        const { length } = values;
        const runs = new SeriesBuilder('INT64');
        for (let first = 0, end = 0; first < length; first = end) {
          const isZero = values[first] === 0;
          while (end < length && (values[end] === 0) === isZero) {
            end++;
          }
          const size = measure.of(times, first, end - 1);
          if (isZero === zero && size >= min && size <= max) {
            runs.add(times[first], size);
          }
        }
        return runs.build();
      };
    },
  });
}

function changeIndexes({ values, exact }: Series): Int32Array {
  const { length } = values;
  const indexes = new Int32Array(length);
  let count = Math.min(length, 1);
  for (let i = 1; i < length; i++) {
    if (values[i] !== values[i - 1] || (exact !== undefined && exact[i] !== exact[i - 1])) {
      indexes[count++] = i;
    }
  }
  return indexes.subarray(0, count);
}
