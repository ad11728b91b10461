import { extremesOf } from '../../series/ranges.ts';
import { takeValues } from '../../series/column.ts';
import { emptySeries } from '../../series/series.ts';
import { integer, optional } from '../framework/attributes.ts';
import { misuse, sequenceFunction } from '../framework/definition.ts';
import { finite } from '../framework/common-attributes.ts';
import { finitePoints, ONE_NUMERIC, ONE_OF_ANY_TYPE } from '../framework/inputs.ts';
import { firstAppearances } from '../numerics/first-appearances.ts';
import { progression } from '../framework/outputs.ts';
import { reserveGrid } from '../framework/step-counter.ts';

export const histogram = sequenceFunction({
  name: 'histogram',
  help: 'How many values fall into each of some equal bins, the end bins taking those outside.',
  example: "select histogram(wind_speed, 'min'='0', 'max'='16', 'count'='16') from root.plant.weather",
  inputs: ONE_NUMERIC,
  attributes: {
    min: optional(finite({ help: 'Where the first bin starts; by default at the least value', sample: 0 })),
    max: optional(finite({ help: 'Where the last bin ends; by default at the greatest value', sample: 100 })),
    count: integer({ help: 'The number of bins', default: 1, min: 1 }),
  },
  returns: 'INT32',
  axis: { index: 'Bin' },
  prepare({ attributes: { min, max, count }, budget }) {
    if (min !== undefined && max !== undefined && min > max) {
      throw misuse("'min' must not be greater than 'max'.");
    }
    return ([input]) => {
      const points = finitePoints(input);
      const { values } = points;
      if (values.length === 0) {
        return emptySeries('INT32');
      }
      reserveGrid(budget, count, "Choose a smaller 'count'");
      const { lowest, highest } = extremesOf(points, 0, values.length);
      const low = min ?? Math.min(values[lowest], max ?? Infinity);
      const width = ((max ?? Math.max(values[highest], low)) - low) / count;
      const counts = new Float64Array(count);
      for (let i = 0; i < values.length; i++) {
        const bin = Math.floor((values[i] - low) / width);
        counts[bin > 0 ? Math.min(bin, count - 1) : 0]++;
      }
      return { type: 'INT32', times: progression(count), values: counts, positions: progression(count, low, width) };
    };
  },
});

export const distinct = sequenceFunction({
  name: 'distinct',
  help: 'Each value once, in order of first appearance.',
  example: 'select distinct(state) from root.plant.pump1',
  inputs: ONE_OF_ANY_TYPE,
  returns: 'same',
  axis: { index: 'Index' },
  keepsUnit: true,
  prepare() {
    return ([input]) => {
      const firsts = firstAppearances(input);
      return { ...takeValues(input, firsts), times: progression(firsts.length) };
    };
  },
});
