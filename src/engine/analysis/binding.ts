import type { Expression } from '../../language/expression.ts';
import { printExpression } from '../../language/print.ts';
import { type DataType, isNumeric, NUMERIC_TYPES } from '../../series/data-type.ts';
import { QueryError } from '../../diagnostics/errors.ts';
import { excerpt } from '../../diagnostics/excerpt.ts';
import type { QueryContext } from '../context.ts';
import { isMissing, type BoundExpression } from '../plan/bound-expression.ts';
import type { ExpressionTable } from './expression-table.ts';

/** Where an expression stands, which decides what it may hold and some of what it means. */
export interface BindContext {
  /** For messages: `WHERE`, `ORDER BY`, `another aggregate`. */
  readonly name: string;
  /** A row is a group, so series may appear only inside aggregates. */
  readonly overGroups?: boolean;
  /** Over groups: the column that this is part of, if it has no aggregate at all. */
  readonly unaggregated?: Expression;
  /** Over groups: the key of GROUP BY VALUE, which has one value in each group. */
  readonly groupKey?: { readonly syntax: Expression; readonly expr: BoundExpression };
  /** Whether the groups have times. */
  readonly timed?: boolean;
  /** AND and OR have three values. */
  readonly inCondition?: boolean;
  /** Names the clause that forbids sequence functions, if one does. */
  readonly rowsOnly?: string;
  /** The rows in which the value matters. A cast must not fail on the others. */
  guard?(): BoundExpression;
}

/** What the rules for each kind of expression work with. */
export interface Binding {
  readonly exprs: ExpressionTable;
  readonly context: QueryContext;
  bind(expression: Expression, place: BindContext): BoundExpression;
  /** A binding with a table of its own, whose series add no rows to this one's branch. */
  detached(): Binding;
}

/** Binds an operand, and refuses it unless it has one of the types. `user` is the operator or function that takes it. */
export function bindAs(
  types: readonly DataType[],
  user: string,
  operand: Expression,
  place: BindContext,
  binding: Binding
): BoundExpression {
  const expr = binding.bind(operand, place);
  if (isMissing(expr)) {
    return types.includes(expr.type) ? expr : binding.exprs.missing(types[0], operand);
  }
  if (!types.includes(expr.type)) {
    const message = `${user} needs ${describeTypes(types)}, but ${quoted(operand)} is ${expr.type}. ${conversionAdvice(types, expr.type)}`;
    throw new QueryError('statement', message, { range: operand.range });
  }
  return expr;
}

/** Types that may be compared or mixed with one another. */
export function familyOf(type: DataType): readonly DataType[] {
  return isNumeric(type) ? NUMERIC_TYPES : [type];
}

export function quoted(expression: Expression): string {
  return excerpt(printExpression(expression));
}

function describeTypes(types: readonly DataType[]): string {
  const takesNumbers = NUMERIC_TYPES.every((type) => types.includes(type));
  return (takesNumbers ? ['a number', ...types.filter((type) => !isNumeric(type))] : types).join(' or ');
}

function conversionAdvice(wanted: readonly DataType[], found: DataType): string {
  if (wanted.length === 1 && wanted[0] === 'BOOLEAN') {
    return `Compare it with something, as in ${found === 'TEXT' ? "x = 'on'" : 'x > 0'}.`;
  }
  return `Use another series, or convert it with CAST(x AS ${wanted.includes('DOUBLE') ? 'DOUBLE' : wanted[0]}).`;
}
