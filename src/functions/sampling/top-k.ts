import { NUMERIC_TYPES } from '../../series/data-type.ts';
import { takePoints } from '../../series/series.ts';
import { integer } from '../attributes.ts';
import { type SequenceFunction, sequenceFunction } from '../definition.ts';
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
    prepare({ attributes }) {
      return ([series]) => takePoints(series, bestIndexes(sortKeys(series), attributes.k, direction));
    },
  });
}
