import { NUMERIC_TYPES } from '../../series/data-type.ts';
import { choice, readAttributes } from '../framework/attributes.ts';
import { misuse, type RankingFunction } from '../framework/definition.ts';

const ATTRIBUTES = {
  by: choice(['avg', 'max', 'min', 'last'], { help: 'What the series are compared by', default: 'avg' }),
};

export const RANKINGS = [rankingFunction('top_series', 'highest'), rankingFunction('bottom_series', 'lowest')];

function rankingFunction(name: string, best: 'highest' | 'lowest'): RankingFunction {
  return {
    kind: 'ranking',
    name,
    help: `The few series with the ${best} average, maximum, minimum or last value in the range, ${best} first and under their own names.`,
    example: `select ${name}(temperature, 2) from root.plant.pump*`,
    inputs: [
      { name: 'x', types: NUMERIC_TYPES },
      { name: 'count', types: ['INT32', 'INT64'], literal: true },
    ],
    attributes: ATTRIBUTES,
    returns: 'same',
    keepsUnit: true,
    bind({ literals, written, zone }) {
      const count = Number(literals[0]);
      if (count < 1) {
        throw misuse(`the count of series must be at least 1, not ${count}.`);
      }
      return { count, best, by: readAttributes(ATTRIBUTES, written, zone).by };
    },
  };
}
