import { sumOf } from '../../series/ranges.ts';
import { DATA_TYPES, NUMERIC_TYPES } from '../../series/data-type.ts';
import { type Accumulator, type AggregateBody, aggregateFunction } from '../framework/definition.ts';
import { COUNT, MEAN, SUM } from './decompositions.ts';

const COUNTING: AggregateBody = {
  accumulator() {
    let count = 0;
    return {
      add: (_, from, to) => void (count += to - from),
      finish() {
        const total = count;
        count = 0;
        return total;
      },
    };
  },
};

function summing(conclude: (sum: number, count: number) => number): Accumulator {
  let sum = 0;
  let count = 0;
  return {
    add(series, from, to) {
      sum += sumOf(series, from, to);
      count += to - from;
    },
    finish() {
      const value = count === 0 ? null : conclude(sum, count);
      sum = count = 0;
      return value;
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
    prepare: () => ({ accumulator: () => summing((sum) => sum) }),
  }),
  aggregateFunction({
    name: 'avg',
    help: 'The mean of the values.',
    example: 'select avg(temperature) from root.plant.pump* group by(10m)',
    inputs: [{ name: 'x', types: NUMERIC_TYPES }],
    returns: 'DOUBLE',
    keepsUnit: true,
    decomposition: MEAN,
    prepare: () => ({ accumulator: () => summing((sum, count) => sum / count) }),
  }),
];
