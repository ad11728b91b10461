import { unionOfTimes } from '../../series/join.ts';
import type { Series } from '../../series/series.ts';
import { type BoundExpression, isMissing, subexpressionsOf } from '../plan/bound-expression.ts';

/** The points of an expression that a program reads, or nothing for one that it must compute. */
export type SeriesLookup = (expr: BoundExpression) => Series | undefined;

/** The rows that a program runs over, and the series that it reads there. */
export interface Scan {
  readonly times: Float64Array;
  /** 1 for each row that passes the filter. Without a mask, all rows do. */
  readonly mask?: Uint8Array;
  readonly seriesOf: SeriesLookup;
}

const NO_TIMES = new Float64Array(0);

/**
 * Times that include all those at which a row expression has a value. For `a + b` they are the times of the series with
 * fewer points. An expression that can have a value in any row, such as `a is null`, has no candidates.
 */
export function candidateTimes(root: BoundExpression, seriesOf: SeriesLookup): Float64Array | undefined {
  const candidates = new Map<BoundExpression, Float64Array | undefined>();
  for (const expr of subexpressionsOf([root], (inner) => !seriesOf(inner))) {
    const series = seriesOf(expr);
    if (series || expr.kind !== 'row') {
      candidates.set(expr, isMissing(expr) ? NO_TIMES : series?.times);
      continue;
    }
    const known = expr.inputs.map((input) => candidates.get(input)).filter((times) => times !== undefined);
    if (expr.needs === 'all' && known.length > 0) {
      const fewest = known.reduce((a, b) => (b.length < a.length ? b : a));
      candidates.set(expr, fewest);
    } else if (expr.needs === 'any' && known.length === expr.inputs.length) {
      candidates.set(expr, unionOfTimes(known));
    }
  }
  return candidates.get(root);
}
