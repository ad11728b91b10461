import { bestIndexes } from '../../kernels/best-indexes.ts';
import { indexProgression } from '../../kernels/elementwise.ts';
import type { Direction } from '../../kernels/ranges.ts';
import { BLOCK_SIZE } from '../../series/block-summary.ts';
import { peaksOfBlocks } from '../../series/ranges.ts';
import { gather } from '../../series/column.ts';
import { NUMERIC_TYPES } from '../../series/data-type.ts';
import { type Series, takePoints } from '../../series/series.ts';
import { integer } from '../framework/attributes.ts';
import { type SequenceFunction, sequenceFunction } from '../framework/definition.ts';
import { sortKeys } from './sort-keys.ts';

export const TOP_K = selector('top_k', 'highest', 1);
export const BOTTOM_K = selector('bottom_k', 'lowest', -1);

function selector(name: string, quality: string, direction: Direction): SequenceFunction {
  return sequenceFunction({
    name,
    help: `The k points with the ${quality} values, in time order; a tie goes to the earlier point.`,
    example: `select ${name}(pressure, 'k'='5') from root.plant.pump1`,
    inputs: [{ name: 'x', types: [...NUMERIC_TYPES, 'TEXT'] }],
    attributes: { k: integer({ help: 'How many points to keep', sample: 5, min: 1, max: 1000 }) },
    returns: 'same',
    keepsUnit: true,
    runsAsKernel: true,
    prepare({ attributes }) {
      return ([series]) => takePoints(series, bestPoints(series, attributes.k, direction));
    },
  });
}

/** The k best points lie in the k blocks with the best peaks, or at the ragged ends, so the rest need not be read. */
function bestPoints(series: Series, k: number, direction: Direction): Int32Array {
  const keys = sortKeys(series);
  const blocks = keys === series.values ? peaksOfBlocks(series, direction) : undefined;
  if (!blocks || blocks.peaks.length < 4 * k) {
    return bestIndexes(keys, k, direction);
  }
  const { start, peaks } = blocks;
  const candidates = new Int32Array((k + 2) * BLOCK_SIZE);
  let length = 0;
  const include = (from: number, count: number): void => {
    candidates.set(indexProgression(count, from), length);
    length += count;
  };
  include(0, start);
  bestIndexes(peaks, k, direction).forEach((block) => include(start + block * BLOCK_SIZE, BLOCK_SIZE));
  const end = start + peaks.length * BLOCK_SIZE;
  include(end, keys.length - end);
  return bestIndexes(gather(keys, candidates.subarray(0, length)), k, direction).map((best) => candidates[best]);
}
