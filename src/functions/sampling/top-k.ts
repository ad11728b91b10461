import { BLOCK_SIZE, peaksOf } from '../../series/block-summary.ts';
import { gather } from '../../series/column.ts';
import { NUMERIC_TYPES } from '../../series/data-type.ts';
import { type Series, takePoints } from '../../series/series.ts';
import { integer } from '../framework/attributes.ts';
import { type SequenceFunction, sequenceFunction } from '../framework/definition.ts';
import { bestIndexes } from './best-indexes.ts';
import { sortKeys } from './sort-keys.ts';

export const TOP_K = selector('top_k', 'highest', 1);
export const BOTTOM_K = selector('bottom_k', 'lowest', -1);

function selector(name: string, quality: string, direction: 1 | -1): SequenceFunction {
  return sequenceFunction({
    name,
    help: `The k points with the ${quality} values, in time order; a tie goes to the earlier point.`,
    example: `select ${name}(pressure, 'k'='5') from root.plant.pump1`,
    inputs: [{ name: 'x', types: [...NUMERIC_TYPES, 'TEXT'] }],
    attributes: { k: integer({ help: 'How many points to keep', sample: 5, min: 1, max: 1000 }) },
    returns: 'same',
    keepsUnit: true,
    sifts: true,
    prepare({ attributes }) {
      return ([series]) => takePoints(series, bestPoints(series, attributes.k, direction));
    },
  });
}

/** The k best points lie in the k blocks with the best peaks, or at the ragged ends, so the rest need not be read. */
function bestPoints(series: Series, k: number, direction: 1 | -1): Int32Array {
  const keys = sortKeys(series);
  const blocks = keys === series.values ? peaksOf(series, direction) : undefined;
  if (!blocks || blocks.peaks.length < 4 * k) {
    return bestIndexes(keys, k, direction);
  }
  const { start, peaks } = blocks;
  const candidates: number[] = [];
  const include = (from: number, to: number): void => {
    for (let i = from; i < to; i++) {
      candidates.push(i);
    }
  };
  include(0, start);
  for (const block of bestIndexes(peaks, k, direction)) {
    include(start + block * BLOCK_SIZE, start + (block + 1) * BLOCK_SIZE);
  }
  include(start + peaks.length * BLOCK_SIZE, keys.length);
  return bestIndexes(gather(keys, candidates), k, direction).map((position) => candidates[position]);
}
