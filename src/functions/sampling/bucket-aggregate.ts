import { extremesOf, sumOf } from '../../series/ranges.ts';
import { integerAt, valueAt } from '../../series/column.ts';
import type { Value } from '../../series/data-type.ts';
import { SeriesBuilder } from '../../series/series-builder.ts';
import type { Series } from '../../series/series.ts';
import { choice } from '../framework/attributes.ts';
import { sequenceFunction } from '../framework/definition.ts';
import { paced, sizeWindows } from '../framework/windows.ts';
import { BUCKET_INPUTS, bucketSize, PROPORTION } from './buckets.ts';

type Reduction = (series: Series, from: number, to: number) => Value;

const TYPES = ['avg', 'max', 'min', 'sum', 'extreme', 'variance'] as const;

const REDUCTIONS: Readonly<Record<(typeof TYPES)[number], Reduction>> = {
  avg: meanOf,
  max: (series, from, to) => valueAt(series, extremeIndex(series, from, to, 'highest')),
  min: (series, from, to) => valueAt(series, extremeIndex(series, from, to, 'lowest')),
  sum: sumInOwnType,
  extreme: largestMagnitude,
  variance: varianceOf,
};

export const AGG_SAMPLE = sequenceFunction({
  name: 'equal_size_bucket_agg_sample',
  help: 'One figure for each bucket of 1 / proportion points, at the time of its first.',
  example: "select equal_size_bucket_agg_sample(temperature, 'type'='max', 'proportion'='0.1') from root.ln.wf01.wt01",
  inputs: BUCKET_INPUTS,
  attributes: {
    type: choice(TYPES, { help: 'The figure; extreme is the value furthest from zero', default: 'avg' }),
    proportion: PROPORTION,
  },
  returns: ({ types, attributes }) => (keepsType(attributes.type) ? types[0] : 'DOUBLE'),
  prepare({ attributes: { type, proportion }, budget }) {
    const size = bucketSize(proportion);
    const reduce = REDUCTIONS[type];
    return ([series]) => {
      const { times } = series;
      const figures = new SeriesBuilder(keepsType(type) ? series.type : 'DOUBLE', Math.ceil(times.length / size));
      const add = paced(budget, (from, to) => figures.add(times[from], reduce(series, from, to)));
      sizeWindows(times.length, { length: size, step: size }, add);
      return figures.build();
    };
  },
});

function keepsType(reduction: string): boolean {
  return reduction !== 'avg' && reduction !== 'variance';
}

function meanOf(series: Series, from: number, to: number): number {
  return sumOf(series, from, to) / (to - from);
}

function varianceOf(series: Series, from: number, to: number): number {
  const { values } = series;
  const mean = meanOf(series, from, to);
  let squares = 0;
  for (let i = from; i < to; i++) {
    squares += (values[i] - mean) * (values[i] - mean);
  }
  return squares / (to - from);
}

/** As in IoTDB, a NaN counts only as the first value of a bucket, where nothing compares better. */
function extremeIndex(series: Series, from: number, to: number, end: 'lowest' | 'highest'): number {
  return Number.isNaN(series.values[from]) ? from : extremesOf(series, from, to)[end];
}

/** The positive value wins a tie, as in the aggregate `extreme`. */
function largestMagnitude(series: Series, from: number, to: number): Value {
  const { lowest, highest } = extremesOf(series, from, to);
  if (lowest < 0) {
    return NaN;
  }
  const numbers = series.exact ?? series.values;
  return valueAt(series, -numbers[lowest] > numbers[highest] ? lowest : highest);
}

/** Integers wrap around, and a FLOAT is rounded at each step. */
function sumInOwnType(series: Series, from: number, to: number): Value {
  const { type, values } = series;
  if (type === 'INT64') {
    let total = 0n;
    for (let i = from; i < to; i++) {
      total += integerAt(series, i);
    }
    return BigInt.asIntN(64, total);
  }
  let sum = 0;
  for (let i = from; i < to; i++) {
    sum += values[i];
    if (type === 'INT32') {
      sum |= 0;
    } else if (type === 'FLOAT') {
      sum = Math.fround(sum);
    }
  }
  return sum;
}
