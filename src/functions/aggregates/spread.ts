import { applyBinary, applyUnary, scale } from '../../kernels/elementwise.ts';
import { maskWithin } from '../../kernels/masks.ts';
import { foldMoments } from '../../kernels/ranges.ts';
import { NUMERIC_TYPES } from '../../series/data-type.ts';
import { type AggregateFunction, aggregateFunction, type PartialAggregates } from '../framework/definition.ts';
import { fromVariance } from './decompositions.ts';

/** `lost` is the degrees of freedom that the divisor gives up. */
function measuringSpread(groupCount: number, lost: number, takesRoot: boolean): PartialAggregates {
  const counts = new Float64Array(groupCount);
  const means = new Float64Array(groupCount);
  const squares = new Float64Array(groupCount);
  return {
    add({ values }, ranges, first) {
      const moments = {
        counts: counts.subarray(first),
        means: means.subarray(first),
        squares: squares.subarray(first),
      };
      foldMoments(values, ranges, moments);
    },
    finish() {
      const variances = applyBinary('divideValues', squares, scale(counts, { offset: -lost }));
      const values = takesRoot ? applyUnary('sqrtValues', variances) : variances;
      return { type: 'DOUBLE', values, validity: maskWithin(counts, lost + 1, Infinity) };
    },
  };
}

function spread(
  name: string,
  measure: 'variance' | 'standard deviation',
  of: 'sample' | 'population'
): AggregateFunction {
  const lost = of === 'sample' ? 1 : 0;
  return aggregateFunction({
    name,
    help: `The ${measure} of a ${of}, which divides by ${of === 'sample' ? 'n - 1' : 'n'}.`,
    example: `select ${name}(vibration) from root.plant.pump1 group by(10m)`,
    inputs: [{ name: 'x', types: NUMERIC_TYPES }],
    returns: 'DOUBLE',
    keepsUnit: measure !== 'variance',
    decomposition: fromVariance(lost, measure === 'variance' ? Number : Math.sqrt),
    prepare: () => ({ partials: (groupCount) => measuringSpread(groupCount, lost, measure !== 'variance') }),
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
