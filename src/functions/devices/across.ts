// Analysis computes the one written input for each device, and gives these functions all of those as their inputs.

import { applyBinary } from '../../kernels/elementwise.ts';
import { foldRows } from '../../kernels/folds.ts';
import { allocate, withScratch } from '../../kernels/scratch.ts';
import { DATA_TYPES, NUMERIC_TYPES } from '../../series/data-type.ts';
import { type RowBody, rowFunction } from '../framework/definition.ts';
import { choosing, commonType } from '../framework/folding-rows.ts';

const SHARED = {
  inputs: [{ name: 'x', types: NUMERIC_TYPES }],
  sharesUnit: true,
  acrossDevices: true,
  acceptsNulls: true,
  skipsNulls: true,
} as const;

const SUM_ACROSS = rowFunction({
  ...SHARED,
  name: 'sum_across',
  help: "The sum of all the devices' values in each row, skipping nulls.",
  example: 'select sum_across(avg(power)) from root.plant.meter* group by (15m)',
  returns: 'DOUBLE',
  prepare: () => summing('sum'),
});

const AVG_ACROSS = rowFunction({
  ...SHARED,
  name: 'avg_across',
  help: "The mean of all the devices' values in each row, skipping nulls.",
  example: 'select avg_across(avg(temperature)) from root.plant.pump* group by (15m)',
  returns: 'DOUBLE',
  prepare: () => summing('mean'),
});

const MIN_ACROSS = rowFunction({
  ...SHARED,
  name: 'min_across',
  help: "The lowest of all the devices' values in each row, skipping nulls.",
  example: 'select min_across(min(temperature)) from root.plant.pump* group by (15m)',
  returns: ({ types }) => commonType(types),
  prepare: () => choosing('min'),
});

const MAX_ACROSS = rowFunction({
  ...SHARED,
  name: 'max_across',
  help: "The highest of all the devices' values in each row, skipping nulls.",
  example: 'select max_across(max(temperature)) from root.plant.pump* group by (15m)',
  returns: ({ types }) => commonType(types),
  prepare: () => choosing('max'),
});

const COUNT_ACROSS = rowFunction({
  ...SHARED,
  name: 'count_across',
  help: 'How many devices have a value in each row, which may be 0.',
  example: 'select count_across(last_value(temperature)) from root.plant.pump* group by (15m)',
  inputs: [{ name: 'x', types: DATA_TYPES }],
  returns: 'INT64',
  sharesUnit: false,
  neverNull: true,
  prepare: () => summing('count'),
});

export const ACROSS = [SUM_ACROSS, AVG_ACROSS, MIN_ACROSS, MAX_ACROSS, COUNT_ACROSS];

function summing(result: 'sum' | 'mean' | 'count'): RowBody {
  return (inputs, { values }, count) =>
    withScratch(() => {
      const spare = allocate(Float64Array, count);
      foldRows(
        'sum',
        inputs,
        result === 'count' ? { out: spare, counts: values } : { out: values, counts: spare },
        count
      );
      if (result === 'mean') {
        applyBinary('divideValues', values, spare, values, count);
      }
    });
}
