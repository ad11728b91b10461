import type { Expression } from './expression.ts';
import type { Select } from './statement.ts';

/** The expressions directly inside one, from left to right. IN items, patterns and attributes are not among them. */
export function operandsOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case 'negate':
    case 'not':
    case 'like':
    case 'regexp':
    case 'isNull':
    case 'in':
    case 'cast':
      return [expression.operand];
    case 'arithmetic':
    case 'and':
    case 'or':
      return expression.operands;
    case 'comparison':
      return [expression.left, expression.right];
    case 'between':
      return [expression.operand, expression.low, expression.high];
    case 'call':
      return expression.args;
    case 'case': {
      const { subject, branches, otherwise } = expression;
      const parts = [subject, ...branches.flatMap(({ when, then }) => [when, then]), otherwise];
      return parts.filter((part) => part !== undefined);
    }
    default:
      return [];
  }
}

/** A copy whose operands, in the order of `operandsOf`, are the given ones. */
export function withOperands(expression: Expression, operands: readonly Expression[]): Expression {
  switch (expression.kind) {
    case 'negate':
    case 'not':
    case 'like':
    case 'regexp':
    case 'isNull':
    case 'in':
    case 'cast':
      return { ...expression, operand: operands[0] };
    case 'arithmetic':
    case 'and':
    case 'or':
      return { ...expression, operands };
    case 'comparison':
      return { ...expression, left: operands[0], right: operands[1] };
    case 'between':
      return { ...expression, operand: operands[0], low: operands[1], high: operands[2] };
    case 'call':
      return { ...expression, args: operands };
    case 'case': {
      const first = expression.subject ? 1 : 0;
      return {
        ...expression,
        subject: expression.subject && operands[0],
        branches: expression.branches.map((_, i) => ({
          when: operands[first + 2 * i],
          then: operands[first + 2 * i + 1],
        })),
        otherwise: expression.otherwise && operands[operands.length - 1],
      };
    }
    default:
      return expression;
  }
}

/** Rewrites from the top down. Where `replace` gives nothing, it is asked about the operands instead. */
export function rewrite(expression: Expression, replace: (part: Expression) => Expression | undefined): Expression {
  return (
    replace(expression) ??
    withOperands(
      expression,
      operandsOf(expression).map((operand) => rewrite(operand, replace))
    )
  );
}

/** The expression and everything inside it, parents first and from left to right. */
export function partsOf(expression: Expression): Expression[] {
  const parts: Expression[] = [];
  const pending = [expression];
  for (let part = pending.pop(); part; part = pending.pop()) {
    parts.push(part);
    const operands = operandsOf(part);
    for (let i = operands.length - 1; i >= 0; i--) {
      pending.push(operands[i]);
    }
  }
  return parts;
}

/** Transforms the whole expressions of each clause. It does not enter a statement in FROM. */
export function mapExpressions(select: Select, transform: (expression: Expression) => Expression): Select {
  const { grouping, valueGrouping } = select;
  return {
    ...select,
    columns: select.columns.map((column) => ({ ...column, expression: transform(column.expression) })),
    where: select.where && transform(select.where),
    grouping: grouping && 'control' in grouping ? { ...grouping, control: transform(grouping.control) } : grouping,
    valueGrouping: valueGrouping && { ...valueGrouping, key: transform(valueGrouping.key) },
    having: select.having && transform(select.having),
    orderBy: select.orderBy.map((key) => ({ ...key, expression: transform(key.expression) })),
  };
}

/** The whole expressions of all a statement's clauses, in written order. */
export function expressionsOf({ columns, where, grouping, valueGrouping, having, orderBy }: Select): Expression[] {
  const control = grouping && 'control' in grouping ? grouping.control : undefined;
  const selected = columns.map(({ expression }) => expression);
  const sortKeys = orderBy.map(({ expression }) => expression);
  return [...selected, where, control, valueGrouping?.key, having, ...sortKeys].filter(
    (expression) => expression !== undefined
  );
}
