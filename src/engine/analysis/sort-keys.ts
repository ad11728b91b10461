import type { Expression } from '../../language/expression.ts';
import type { Select, SortKey } from '../../language/statement.ts';
import { QueryError } from '../../diagnostics/errors.ts';
import type { Ordering } from '../plan/plan.ts';
import { bareName } from './patterns.ts';

/** The columns of SELECT LAST, which are also its sort keys. */
export const LAST_COLUMNS = { Time: 'INT64', Timeseries: 'TEXT', Value: 'TEXT', DataType: 'TEXT' } as const;

/** The orderings, and the expressions that their numbered keys stand for. */
export function planOrder(select: Select): { order: Ordering[]; expressions: Expression[] } {
  const expressions: Expression[] = [];
  const keyOf = ({ expression }: SortKey): Ordering['key'] => {
    if (select.last) {
      return lastColumn(expression);
    }
    if (expression.kind === 'time') {
      return 'time';
    }
    return select.align === 'device' && wordOf(expression) === 'device' ? 'device' : expressions.push(expression) - 1;
  };
  const order = select.orderBy.map((sortKey) => ({
    key: keyOf(sortKey),
    descending: sortKey.direction === 'desc',
    nullsFirst: sortKey.nulls === 'first',
  }));
  // Each value's rows are evaluated apart, but are shown by window. Ties stay in the order of the values.
  const byWindow = select.grouping && select.valueGrouping ? (['device', 'time'] as const) : [];
  return { order: [...order, ...byWindow.map((key) => ({ key, descending: false, nullsFirst: false }))], expressions };
}

function lastColumn(expression: Expression): number {
  const index = Object.keys(LAST_COLUMNS).findIndex((name) => name.toLowerCase() === wordOf(expression));
  if (index < 0) {
    const message = 'SELECT LAST is sorted by its own columns. Use TIME, TIMESERIES, VALUE or DATATYPE.';
    throw new QueryError('statement', message, { range: expression.range });
  }
  return index;
}

function wordOf(expression: Expression): string | undefined {
  if (expression.kind === 'time') {
    return 'time';
  }
  return expression.kind === 'path' ? bareName(expression)?.toLowerCase() : undefined;
}
