import { applyBinary, scale, testWithin } from '../../kernels/elementwise.ts';
import { gather } from '../../kernels/gather.ts';
import { combineMasks, keepMasked, maskWithin, selectionOf } from '../../kernels/masks.ts';
import { markDepartures } from '../../kernels/sequences.ts';
import { DATA_TYPES, NUMERIC_TYPES } from '../../series/data-type.ts';
import { type Series, takePoints } from '../../series/series.ts';
import { integer, optional } from '../framework/attributes.ts';
import type { Category } from '../catalog.ts';
import { misuse, type SequenceFunction, sequenceFunction } from '../framework/definition.ts';

interface Measure {
  readonly name: string;
  readonly description: string;
  readonly least: number;
  /** The size of each run, from the indexes of its first and its last point. */
  of(times: Float64Array, firsts: Int32Array, lasts: Int32Array): Float64Array;
}

const DURATION: Measure = {
  name: 'duration',
  description: 'milliseconds from the first to the last point',
  least: 0,
  of: (times, firsts, lasts) => applyBinary('subtractValues', gather(times, lasts), gather(times, firsts)),
};

const COUNT: Measure = {
  name: 'count',
  description: 'number of points',
  least: 1,
  of: (_times, firsts, lasts) =>
    scale(applyBinary('subtractValues', new Float64Array(lasts), new Float64Array(firsts)), { offset: 1 }),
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
        const isZero = new Float64Array(values.length);
        testWithin(values, 0, 0, isZero, values.length);
        const beginsRun = markDepartures(isZero, 0);
        const endsRun = new Uint8Array(values.length);
        endsRun.set(beginsRun.subarray(1));
        endsRun.fill(1, -1);
        const firsts = selectionOf(beginsRun);
        const sizes = measure.of(times, firsts, selectionOf(endsRun));
        const isWanted = maskWithin(gather(isZero, firsts), Number(zero), Number(zero));
        const kept = combineMasks('and', isWanted, maskWithin(sizes, min, max));
        return { type: 'INT64', times: keepMasked(kept, gather(times, firsts)), values: keepMasked(kept, sizes) };
      };
    },
  });
}

function changeIndexes({ values, exact }: Series): Int32Array {
  const changes = markDepartures(values, 0);
  exact?.forEach((value, i) => {
    changes[i] |= Number(value !== exact[i - 1]);
  });
  return selectionOf(changes);
}
