import type { Category } from '../catalog.ts';
import { ENDS } from './ends.ts';
import { EXTREMES } from './extremes.ts';
import { FREQUENCIES } from './frequencies.ts';
import { SPREADS } from './spread.ts';
import { TOTALS } from './totals.ts';

export const AGGREGATES: Category = {
  title: 'Aggregates',
  functions: [...TOTALS, ...EXTREMES, ...ENDS, ...SPREADS, ...FREQUENCIES],
};
