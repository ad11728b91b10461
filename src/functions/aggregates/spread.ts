import { sumOf } from '../../series/ranges.ts';
import { NUMERIC_TYPES } from '../../series/data-type.ts';
import { type Accumulator, type AggregateFunction, aggregateFunction } from '../framework/definition.ts';
import { fromVariance } from './decompositions.ts';

/**
 * Takes each stretch in two passes and merges it by Chan's formula, which stays accurate where values lie far from
 * zero. `lost` is the degrees of freedom that the divisor gives up.
 */
function measuringSpread(lost: number, conclude: (variance: number) => number): Accumulator {
  let count = 0;
  let mean = 0;
  let squares = 0;
  return {
    add(series, from, to) {
      const { values } = series;
      const added = to - from;
      const rough = sumOf(series, from, to) / added;
      let offsets = 0;
      let offsetSquares = 0;
      for (let i = from; i < to; i++) {
        const offset = values[i] - rough;
        offsets += offset;
        offsetSquares += offset * offset;
      }
      const shift = rough + offsets / added - mean;
      const between = count === 0 ? 0 : (shift * shift * count * added) / (count + added);
      squares += Math.max(0, offsetSquares - (offsets * offsets) / added) + between;
      count += added;
      mean += shift * (added / count);
    },
    finish() {
      const value = count > lost ? conclude(squares / (count - lost)) : null;
      count = mean = squares = 0;
      return value;
    },
  };
}

function spread(
  name: string,
  measure: 'variance' | 'standard deviation',
  of: 'sample' | 'population'
): AggregateFunction {
  const conclude = measure === 'variance' ? Number : Math.sqrt;
  const lost = of === 'sample' ? 1 : 0;
  return aggregateFunction({
    name,
    help: `The ${measure} of a ${of}, which divides by ${of === 'sample' ? 'n - 1' : 'n'}.`,
    example: `select ${name}(vibration) from root.plant.pump1 group by(10m)`,
    inputs: [{ name: 'x', types: NUMERIC_TYPES }],
    returns: 'DOUBLE',
    keepsUnit: measure !== 'variance',
    decomposition: fromVariance(lost, conclude),
    prepare: () => ({ accumulator: () => measuringSpread(lost, conclude) }),
  });
}

export const SPREADS = [
  spread('stddev', 'standard deviation', 'sample'),
  spread('stddev_samp', 'standard deviation', 'sample'),
  spread('stddev_pop', 'standard deviation', 'population'),
  spread('variance', 'variance', 'sample'),
  spread('var_samp', 'variance', 'sample'),
  spread('var_pop', 'variance', 'population'),
];
