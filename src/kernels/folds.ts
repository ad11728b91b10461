import { inBatches } from './batches.ts';
import { kernels } from './instance.ts';

const FOLDS = ['sum', 'min', 'max', 'first'] as const;

export type Fold = (typeof FOLDS)[number];

export interface MaskedValues {
  readonly values: Float64Array;
  readonly validity: Uint8Array | undefined;
}

/**
 * Combines at least one vector row by row, skipping nulls. `counts` receives the number of values in each row, and `out`
 * is arbitrary where that is zero. NaN makes the sum, the minimum and the maximum NaN.
 */
export function foldRows(
  fold: Fold,
  vectors: readonly MaskedValues[],
  { out, counts }: { out: Float64Array; counts: Float64Array },
  count: number
): void {
  const operation = FOLDS.indexOf(fold);
  vectors.forEach(({ values, validity }, index) => {
    const reads = validity ? [out, counts, values, validity] : [out, counts, values];
    inBatches(count, { reads, writes: [out, counts] }, (rows, results, tallies, from, mask) =>
      kernels().foldValues(rows, results, tallies, from, validity ? mask : 0, operation, Number(index === 0))
    );
  });
}
