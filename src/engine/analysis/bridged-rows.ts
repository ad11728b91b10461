import type { StoreContext } from '../../store/store.ts';
import { type BoundAggregate, type BoundExpression, leavesUnder, subexpressionsOf } from '../plan/bound-expression.ts';
import { quoted } from './binding.ts';

/**
 * Warns where WHERE chooses periods for an aggregate that joins points, which then counts the time between the periods
 * too. A filter on the aggregate's own series only drops bad readings, and joining the rest is what its writer wants.
 */
export function warnOfBridgedRows(
  aggregates: readonly BoundAggregate[],
  filter: BoundExpression,
  context: StoreContext
): void {
  const tested = subexpressionsOf([filter]).filter(({ kind }) => ['series', 'lookup', 'time'].includes(kind));
  for (const { body, inputs, syntax } of aggregates) {
    const { timeWeighting } = body;
    if (!timeWeighting || timeWeighting.holdsEachSeries || timeWeighting.gap < Infinity) {
      continue;
    }
    const own = new Set<BoundExpression>(leavesUnder(inputs));
    if (tested.every((expr) => own.has(expr))) {
      continue;
    }
    context.notify({
      severity: 'warning',
      topic: 'bridged rows',
      text: `${quoted(syntax)} joins the points that WHERE keeps, so the time between them counts too. To leave it out, add a 'gap' a little longer than the time between two readings, such as 'gap'='5m'.`,
      range: syntax.range,
    });
  }
}
