import { locateTimes, sameTimes } from '../../series/join.ts';
import type { Series } from '../../series/series.ts';
import type { StoreContext } from '../../store/store.ts';
import { seriesUnder, type BoundExpression } from '../plan/bound-expression.ts';

const MAX_COMPARED = 8;

/** Explains an empty result, if its cause is that two series which must meet in a row never do. */
export function warnIfDisjoint(
  exprs: readonly BoundExpression[],
  stored: ReadonlyMap<BoundExpression, Series>,
  context: StoreContext
): void {
  const operands = seriesUnder(exprs, (expr) => expr.kind === 'row' && expr.needs === 'all')
    .slice(0, MAX_COMPARED)
    .map((expr) => ({ id: expr.info.id, times: stored.get(expr)?.times ?? new Float64Array(0) }))
    .filter(({ times }) => times.length > 0);
  for (const [index, first] of operands.entries()) {
    const second = operands.slice(index + 1).find(({ times }) => !meet(first.times, times));
    if (second) {
      context.notify({
        severity: 'warning',
        topic: 'disjoint operands',
        text:
          `${first.id} and ${second.id} share no timestamp, so no row has both. Bring them to the same times with ` +
          'GROUP BY, as in avg(a) - avg(b) ... GROUP BY(1m), or select them side by side with FILL(PREVIOUS).',
        range: exprs[0].syntax.range,
      });
      return;
    }
  }
}

function meet(a: Float64Array, b: Float64Array): boolean {
  return sameTimes(a, b) || locateTimes(a, b).some((index) => index >= 0);
}
