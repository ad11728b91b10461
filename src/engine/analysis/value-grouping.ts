import { QueryError } from '../../diagnostics/errors.ts';
import type { Expression } from '../../language/expression.ts';
import { printExpression } from '../../language/print.ts';
import type { ResultColumn, Select } from '../../language/statement.ts';
import { rewrite } from '../../language/traversal.ts';
import type { QueryContext } from '../context.ts';
import { hasAggregate } from './bind-call.ts';
import { inlineFormulas } from './inlining.ts';
import { bareName } from './patterns.ts';

/** Makes sure that the key of GROUP BY VALUE is among the columns: one that is not selected becomes the first. */
export function withKeyColumn(select: Select, context: QueryContext): Select {
  const { valueGrouping, columns } = select;
  if (!valueGrouping) {
    return select;
  }
  const isAggregate = (expression: Expression): boolean => hasAggregate(inlineFormulas(expression, context), context);
  // In `avg(power) AS power ... VALUE(round(power))` the name is the series.
  const aliased = columns.filter(({ alias, expression }) => alias !== undefined && !isAggregate(expression));
  const isSelected = columns.some(({ expression }) => sameExpression(expression, valueGrouping.key));
  const resolve = (part: Expression): Expression | undefined =>
    part.kind === 'path' ? aliased.find(({ alias }) => alias === bareName(part))?.expression : undefined;
  const key = isSelected ? valueGrouping.key : rewrite(valueGrouping.key, resolve);
  if (isAggregate(key)) {
    const message =
      'GROUP BY VALUE groups rows, so it cannot hold an aggregate. Compute the aggregate in a statement in FROM, and group by its name.';
    throw new QueryError('statement', message, { range: valueGrouping.key.range });
  }
  const keyed = { ...select, valueGrouping: { ...valueGrouping, key } };
  return keyColumnOf(keyed) ? keyed : { ...keyed, columns: [{ expression: key, range: key.range }, ...columns] };
}

export function keyColumnOf({ columns, valueGrouping }: Select): ResultColumn | undefined {
  return valueGrouping && columns.find(({ expression }) => sameExpression(expression, valueGrouping.key));
}

/** Whether two expressions are written alike, but for spacing and the case of function names. */
export function sameExpression(a: Expression, b: Expression): boolean {
  return a.kind === b.kind && printExpression(inLowerCase(a)) === printExpression(inLowerCase(b));
}

function inLowerCase(expression: Expression): Expression {
  return rewrite(expression, (part) =>
    part.kind === 'call' ? { ...part, name: part.name.toLowerCase(), args: part.args.map(inLowerCase) } : undefined
  );
}
