import { unionOfTimes } from '../../series/join.ts';
import type { Series } from '../../series/series.ts';
import { isMissing, type BoundExpression, subexpressionsOf } from '../plan/bound-expression.ts';

const NO_TIMES = new Float64Array(0);

/**
 * Times that include all those at which a row expression has a value, as few as can be had without a join. Nothing if it can
 * have a value in any row.
 */
export function domainOf(
  root: BoundExpression,
  seriesOf: (expr: BoundExpression) => Series | undefined
): Float64Array | undefined {
  const domains = new Map<BoundExpression, Float64Array | undefined>();
  for (const expr of subexpressionsOf([root], (inner) => !seriesOf(inner))) {
    const series = seriesOf(expr);
    if (series || expr.kind !== 'row') {
      domains.set(expr, isMissing(expr) ? NO_TIMES : series?.times);
      continue;
    }
    const bounded = expr.inputs.map((input) => domains.get(input)).filter((times) => times !== undefined);
    if (expr.needs === 'all' && bounded.length > 0) {
      const fewest = bounded.reduce((a, b) => (b.length < a.length ? b : a));
      domains.set(expr, fewest);
    } else if (expr.needs === 'any' && bounded.length === expr.inputs.length) {
      domains.set(expr, unionOfTimes(bounded));
    }
  }
  return domains.get(root);
}
