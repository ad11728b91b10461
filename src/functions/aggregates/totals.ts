import { applyBinary } from '../../kernels/elementwise.ts';
import { maskWithin } from '../../kernels/masks.ts';
import { foldCounts } from '../../kernels/ranges.ts';
import { DATA_TYPES, NUMERIC_TYPES } from '../../series/data-type.ts';
import { sumsOfRanges } from '../../series/ranges.ts';
import { type AggregateBody, aggregateFunction } from '../framework/definition.ts';
import { COUNT, MEAN, SUM } from './decompositions.ts';

const COUNTING: AggregateBody = {
  partials(groupCount) {
    const counts = new Float64Array(groupCount);
    return {
      add: (_, ranges, first) => foldCounts(ranges, counts.subarray(first)),
      finish: () => ({ type: 'INT64', values: counts, validity: undefined }),
    };
  },
};

function summing(result: 'sum' | 'mean'): AggregateBody {
  return {
    partials(groupCount) {
      const sums = new Float64Array(groupCount);
      const counts = new Float64Array(groupCount);
      return {
        add(series, ranges, first) {
          sumsOfRanges(series, ranges, sums.subarray(first));
          foldCounts(ranges, counts.subarray(first));
        },
        finish() {
          const values = result === 'sum' ? sums : applyBinary('divideValues', sums, counts);
          return { type: 'DOUBLE', values, validity: maskWithin(counts, 1, Infinity) };
        },
      };
    },
  };
}

export const TOTALS = [
  aggregateFunction({
    name: 'count',
    growsWithWindow: true,
    help: 'The number of points.',
    example: 'select count(pressure) from root.plant.pump* group by(1h)',
    inputs: [{ name: 'x', types: DATA_TYPES }],
    returns: 'INT64',
    decomposition: COUNT,
    prepare: () => COUNTING,
  }),
  aggregateFunction({
    name: 'count_time',
    growsWithWindow: true,
    help: 'The number of distinct timestamps among all the series under FROM. Its input is always a star.',
    example: 'select count_time(*) from root.plant.pump1 group by(1h)',
    inputs: [{ name: '*', types: DATA_TYPES }],
    returns: 'INT64',
    prepare: () => COUNTING,
  }),
  aggregateFunction({
    name: 'sum',
    growsWithWindow: true,
    help: 'The sum of the values.',
    example: 'select sum(power) from root.plant.meter1 group by(1h)',
    inputs: [{ name: 'x', types: NUMERIC_TYPES }],
    returns: 'DOUBLE',
    keepsUnit: true,
    decomposition: SUM,
    prepare: () => summing('sum'),
  }),
  aggregateFunction({
    name: 'avg',
    help: 'The mean of the values.',
    example: 'select avg(temperature) from root.plant.pump* group by(10m)',
    inputs: [{ name: 'x', types: NUMERIC_TYPES }],
    returns: 'DOUBLE',
    keepsUnit: true,
    decomposition: MEAN,
    prepare: () => summing('mean'),
  }),
];
