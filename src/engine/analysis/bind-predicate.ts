import type { RowBody } from '../../functions/framework/definition.ts';
import { compileJavaRegex } from '../../functions/regex/java-regex.ts';
import { eachText } from '../../functions/framework/row-bodies.ts';
import { compileLike } from '../../functions/text/like.ts';
import type { Between, Comparison, Expression, InList, IsNull, TextMatch } from '../../language/expression.ts';
import { MIRRORED } from '../../series/comparison.ts';
import { NUMERIC_TYPES } from '../../series/data-type.ts';
import { QueryError } from '../../diagnostics/errors.ts';
import { attributed } from '../plan/attribution.ts';
import * as kernels from '../operators/comparison.ts';
import { intervalOf } from '../operators/intervals.ts';
import { isNull } from '../operators/logic.ts';
import { isMissing, type BoundExpression } from '../plan/bound-expression.ts';
import { negated } from './bind-logic.ts';
import { bindAs, type Binding, familyOf, type BindContext, quoted } from './binding.ts';
import { foldConstant, textOf } from './folding.ts';
import { itemValue } from './literals.ts';

type Negatable = Between | InList | IsNull | TextMatch;

export function bindComparison(expression: Comparison, place: BindContext, binding: Binding): BoundExpression {
  const { operator } = expression;
  const operands = [expression.left, expression.right];
  const inputs = comparable(
    operands,
    operands.map((operand) => binding.bind(operand, place)),
    binding
  );
  const [left, right] = inputs;
  if (left.type === 'BOOLEAN' && !isMissing(left) && operator !== '=' && operator !== '!=') {
    const message = `BOOLEAN values have no order, so ${operator} cannot compare them. Use = or !=.`;
    throw new QueryError('statement', message, { range: expression.range });
  }

  const expr = { type: 'BOOLEAN', inputs, syntax: expression } as const;
  const [tested, turned, bound] =
    left.kind === 'constant' ? [right, MIRRORED[operator], left] : [left, operator, right];
  if (left.type !== 'TEXT') {
    const isPlain = isPlainFilter(inputs, place);
    const body = isPlain ? kernels.compareInFilter(operator) : kernels.compareNumbers(operator);
    return binding.exprs.row(isPlain ? `filter ${operator}` : operator, {
      ...expr,
      body,
      interval: intervalOf(tested, turned, bound),
    });
  }
  return bound.kind === 'constant' && typeof bound.value === 'string'
    ? binding.exprs.row(`${turned} text ${bound.value}`, {
        ...expr,
        inputs: [tested],
        body: kernels.compareWithText(turned, bound.value),
      })
    : binding.exprs.row(operator, { ...expr, body: kernels.compareValues(operator) });
}

export function bindBetween(expression: Between, place: BindContext, binding: Binding): BoundExpression {
  const operands = [expression.operand, expression.low, expression.high];
  const bound = operands.map((operand) => bindAs([...NUMERIC_TYPES, 'TEXT'], 'BETWEEN', operand, place, binding));
  const inputs = comparable(operands, bound, binding);
  const isHuge = (expr: BoundExpression): boolean => expr.kind === 'constant' && typeof expr.value === 'bigint';
  const isExact = isPlainFilter(inputs, place) && inputs.every(({ type }) => type === 'INT64') && inputs.some(isHuge);
  return isExact || inputs[0].type === 'TEXT'
    ? predicate(expression, 'between values', inputs, kernels.betweenValues(), binding)
    : predicate(expression, 'between', inputs, kernels.betweenNumbers, binding);
}

export function bindIn(expression: InList, place: BindContext, binding: Binding): BoundExpression {
  const operand = binding.bind(expression.operand, place);
  if (isMissing(operand)) {
    return binding.exprs.missing('BOOLEAN', expression);
  }
  const literals = expression.items.map((item) => foldConstant(item, binding.context));
  const texts = literals.map((literal) => (literal.kind === 'number' ? literal.text : String(literal.value)));
  const items = texts.map((text, index) => itemValue(text, operand.type, literals[index].range));
  return predicate(expression, `in ${JSON.stringify(texts)}`, [operand], kernels.membership(items), binding);
}

export function bindIsNull(expression: IsNull, place: BindContext, binding: Binding): BoundExpression {
  return predicate(expression, 'is null', [binding.bind(expression.operand, place)], isNull, binding);
}

export function bindTextMatch(expression: TextMatch, place: BindContext, binding: Binding): BoundExpression {
  const { kind, escape } = expression;
  const operand = bindAs(['TEXT'], kind.toUpperCase(), expression.operand, place, binding);
  const pattern = textOf(expression.pattern);
  const test = attributed(expression.pattern, () => {
    if (kind === 'like') {
      return compileLike(pattern, escape?.value);
    }
    const regex = compileJavaRegex(pattern, binding.context.budget);
    return (text: string) => regex.search(text);
  });
  return predicate(expression, JSON.stringify([kind, pattern, escape?.value]), [operand], eachText(test), binding);
}

function predicate(
  written: Negatable,
  operation: string,
  inputs: readonly BoundExpression[],
  body: RowBody,
  binding: Binding
): BoundExpression {
  const expression = { ...written, negated: false };
  const needs = written.kind === 'isNull' ? 'none' : 'all';
  const expr = binding.exprs.row(operation, { type: 'BOOLEAN', needs, inputs, syntax: expression, body });
  return written.negated ? negated(expr, written, binding) : expr;
}

/** Refuses a mix of families. Beside a FLOAT, a decimal literal becomes a FLOAT, so that a stored 0.1 equals `0.1`. */
function comparable(
  operands: readonly Expression[],
  inputs: readonly BoundExpression[],
  { exprs }: Binding
): readonly BoundExpression[] {
  const first = inputs.findIndex((expr) => !isMissing(expr));
  const odd = inputs.findIndex((expr) => !isMissing(expr) && !familyOf(inputs[first].type).includes(expr.type));
  if (odd >= 0) {
    const [a, b] = [first, odd].map((index) => `${quoted(operands[index])}, which is ${inputs[index].type}`);
    const message = `${a}, cannot be compared with ${b}. ${comparisonAdvice(operands)}`;
    throw new QueryError('statement', message, { range: operands[odd].range });
  }
  return inputs.map((expr, index) => {
    const partners = index === 0 ? inputs.slice(1) : [inputs[0]];
    const isDecimal = expr.kind === 'constant' && expr.type === 'DOUBLE' && typeof expr.value === 'number';
    const rounded = isDecimal && partners.every(({ type }) => type === 'FLOAT') ? Math.fround(Number(expr.value)) : NaN;
    return Number.isFinite(rounded) ? exprs.constant('FLOAT', rounded, expr.syntax) : expr;
  });
}

function comparisonAdvice(operands: readonly Expression[]): string {
  const has = (kind: Expression['kind']): boolean => operands.some((operand) => operand.kind === kind);
  if (has('time') && has('string')) {
    return 'A date takes no quotes, as in time > 2024-01-31T08:30:00.';
  }
  return has('comparison')
    ? 'Comparisons do not chain: join them with AND, or use BETWEEN.'
    : 'Write a value of the same kind, or CAST one side.';
}

/** Whether a stored series is compared with nothing but literals in WHERE, for which IoTDB has rules of its own. */
function isPlainFilter(inputs: readonly BoundExpression[], { name }: BindContext): boolean {
  const varying = inputs.filter(({ kind }) => kind !== 'constant');
  return name === 'WHERE' && varying.length === 1 && varying[0].kind === 'series';
}
