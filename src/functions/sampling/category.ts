import type { Category } from '../catalog.ts';
import { AGG_SAMPLE } from './bucket-aggregate.ts';
import { OUTLIER_SAMPLE } from './bucket-outliers.ts';
import { M4_SAMPLE, RANDOM_SAMPLE } from './buckets.ts';
import { M4 } from './m4.ts';
import { BOTTOM_K, TOP_K } from './top-k.ts';

export const SAMPLING: Category = {
  title: 'Selection and sampling',
  functions: [TOP_K, BOTTOM_K, M4, AGG_SAMPLE, M4_SAMPLE, OUTLIER_SAMPLE, RANDOM_SAMPLE],
};
