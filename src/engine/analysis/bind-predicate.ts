import type { RowKernel } from '../../functions/definition.ts';
import { compileJavaRegex } from '../../functions/regex/java-regex.ts';
import { eachText } from '../../functions/row-kernels.ts';
import { compileLike } from '../../functions/text/like.ts';
import type { Between, Comparison, Expression, InList, IsNull, TextMatch } from '../../language/expression.ts';
import { MIRRORED } from '../../series/comparison.ts';
import { NUMERIC_TYPES } from '../../series/data-type.ts';
import { QueryError } from '../../series/errors.ts';
import { attributed } from '../attribution.ts';
import * as kernels from '../operators/comparison.ts';
import { intervalOf } from '../operators/intervals.ts';
import { isNull } from '../operators/logic.ts';
import { isMissing, type Term } from '../term.ts';
import { negated } from './bind-logic.ts';
import { bindAs, type Binding, familyOf, type Place, quoted } from './binding.ts';
import { foldConstant, textOf } from './folding.ts';
import { itemValue } from './literals.ts';

type Negatable = Between | InList | IsNull | TextMatch;

export function bindComparison(expression: Comparison, place: Place, binding: Binding): Term {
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

  const term = { type: 'BOOLEAN', inputs, expression } as const;
  const [tested, turned, bound] =
    left.kind === 'constant' ? [right, MIRRORED[operator], left] : [left, operator, right];
  if (left.type !== 'TEXT') {
    const isPlain = isPlainFilter(inputs, place);
    const kernel = isPlain ? kernels.compareInFilter(operator) : kernels.compareNumbers(operator);
    return binding.terms.row(isPlain ? `filter ${operator}` : operator, {
      ...term,
      kernel,
      interval: intervalOf(tested, turned, bound),
    });
  }
  return bound.kind === 'constant' && typeof bound.value === 'string'
    ? binding.terms.row(`${turned} text ${bound.value}`, {
        ...term,
        inputs: [tested],
        kernel: kernels.compareWithText(turned, bound.value),
      })
    : binding.terms.row(operator, { ...term, kernel: kernels.compareValues(operator) });
}

export function bindBetween(expression: Between, place: Place, binding: Binding): Term {
  const operands = [expression.operand, expression.low, expression.high];
  const bound = operands.map((operand) => bindAs([...NUMERIC_TYPES, 'TEXT'], 'BETWEEN', operand, place, binding));
  const inputs = comparable(operands, bound, binding);
  const isHuge = (term: Term): boolean => term.kind === 'constant' && typeof term.value === 'bigint';
  const isExact = isPlainFilter(inputs, place) && inputs.every(({ type }) => type === 'INT64') && inputs.some(isHuge);
  return isExact || inputs[0].type === 'TEXT'
    ? predicate(expression, 'between values', inputs, kernels.betweenValues(), binding)
    : predicate(expression, 'between', inputs, kernels.betweenNumbers, binding);
}

export function bindIn(expression: InList, place: Place, binding: Binding): Term {
  const operand = binding.bind(expression.operand, place);
  if (isMissing(operand)) {
    return binding.terms.missing('BOOLEAN', expression);
  }
  const literals = expression.items.map((item) => foldConstant(item, binding.environment));
  const texts = literals.map((literal) => (literal.kind === 'number' ? literal.text : String(literal.value)));
  const items = texts.map((text, index) => itemValue(text, operand.type, literals[index].range));
  return predicate(expression, `in ${JSON.stringify(texts)}`, [operand], kernels.membership(items), binding);
}

export function bindIsNull(expression: IsNull, place: Place, binding: Binding): Term {
  return predicate(expression, 'is null', [binding.bind(expression.operand, place)], isNull, binding);
}

export function bindTextMatch(expression: TextMatch, place: Place, binding: Binding): Term {
  const { kind, escape } = expression;
  const operand = bindAs(['TEXT'], kind.toUpperCase(), expression.operand, place, binding);
  const pattern = textOf(expression.pattern);
  const test = attributed(expression.pattern, () => {
    if (kind === 'like') {
      return compileLike(pattern, escape?.value);
    }
    const regex = compileJavaRegex(pattern, binding.environment.budget);
    return (text: string) => regex.search(text);
  });
  return predicate(expression, JSON.stringify([kind, pattern, escape?.value]), [operand], eachText(test), binding);
}

function predicate(
  written: Negatable,
  operation: string,
  inputs: readonly Term[],
  kernel: RowKernel,
  binding: Binding
): Term {
  const expression = { ...written, negated: false };
  const needs = written.kind === 'isNull' ? 'none' : 'all';
  const term = binding.terms.row(operation, { type: 'BOOLEAN', needs, inputs, expression, kernel });
  return written.negated ? negated(term, written, binding) : term;
}

/** Refuses a mix of families. Beside a FLOAT, a decimal literal becomes a FLOAT, so that a stored 0.1 equals `0.1`. */
function comparable(operands: readonly Expression[], inputs: readonly Term[], { terms }: Binding): readonly Term[] {
  const first = inputs.findIndex((term) => !isMissing(term));
  const odd = inputs.findIndex((term) => !isMissing(term) && !familyOf(inputs[first].type).includes(term.type));
  if (odd >= 0) {
    const [a, b] = [first, odd].map((index) => `${quoted(operands[index])}, which is ${inputs[index].type}`);
    const message = `${a}, cannot be compared with ${b}. ${comparisonAdvice(operands)}`;
    throw new QueryError('statement', message, { range: operands[odd].range });
  }
  return inputs.map((term, index) => {
    const partners = index === 0 ? inputs.slice(1) : [inputs[0]];
    const isDecimal = term.kind === 'constant' && term.type === 'DOUBLE' && typeof term.value === 'number';
    const rounded = isDecimal && partners.every(({ type }) => type === 'FLOAT') ? Math.fround(Number(term.value)) : NaN;
    return Number.isFinite(rounded) ? terms.constant('FLOAT', rounded, term.expression) : term;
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
function isPlainFilter(inputs: readonly Term[], { name }: Place): boolean {
  const varying = inputs.filter(({ kind }) => kind !== 'constant');
  return name === 'WHERE' && varying.length === 1 && varying[0].kind === 'series';
}
