import type { FunctionCatalog } from '../../functions/catalog.ts';
import type { Expression } from '../../language/expression.ts';
import type { Select } from '../../language/statement.ts';
import { rewrite } from '../../language/traversal.ts';
import { QueryError } from '../../diagnostics/errors.ts';
import { bareName } from './patterns.ts';

/** Replaces the aliases in HAVING and ORDER BY. Inside an aggregate a name is always a series. */
export function resolveAliases(select: Select, functions: FunctionCatalog): Select {
  const aliased = new Map<string | undefined, Expression>();
  for (const { alias, expression, range } of select.last ? [] : select.columns) {
    if (aliased.has(alias)) {
      throw new QueryError('statement', `Two columns have the alias "${alias}". Give one another name.`, { range });
    }
    if (alias !== undefined) {
      aliased.set(alias, expression);
    }
  }
  const resolve = (expression: Expression): Expression =>
    rewrite(expression, (part) => {
      if (part.kind === 'call') {
        return functions.resolve(part)?.kind === 'aggregate' ? part : undefined;
      }
      return part.kind === 'path' ? aliased.get(bareName(part)) : undefined;
    });
  return {
    ...select,
    having: select.having && resolve(select.having),
    orderBy: select.orderBy.map((key) => ({ ...key, expression: resolve(key.expression) })),
  };
}
