import type { ComparisonOperator } from '../../series/comparison.ts';
import type { Interval, BoundExpression } from '../plan/bound-expression.ts';

/** The values of an expression that compare so with a constant, if they make one interval and doubles can tell them. */
export function intervalOf(
  of: BoundExpression,
  operator: ComparisonOperator,
  bound: BoundExpression
): Interval | undefined {
  const value = bound.kind === 'constant' && typeof bound.value === 'number' ? bound.value : NaN;
  if (operator === '!=' || !(Math.abs(value) < Number.MAX_SAFE_INTEGER)) {
    return undefined;
  }
  switch (operator) {
    case '=':
      return { of, low: value, high: value };
    case '<':
      return { of, low: -Infinity, high: -nextAbove(-value) };
    case '<=':
      return { of, low: -Infinity, high: value };
    case '>':
      return { of, low: nextAbove(value), high: Infinity };
    case '>=':
      return { of, low: value, high: Infinity };
  }
}

/** The bits of a double count upwards with its magnitude. */
function nextAbove(value: number): number {
  if (value === 0) {
    return Number.MIN_VALUE;
  }
  const double = Float64Array.of(value);
  new BigInt64Array(double.buffer)[0] += value > 0 ? 1n : -1n;
  return double[0];
}
