// Builds the nodes for operators and calls from parts that the grammar has read.

import { type IToken, tokenMatcher } from 'chevrotain';
import type { SourceRange } from '../../diagnostics/errors.ts';
import { DURATION_ADVICE } from '../durations.ts';
import type {
  ArithmeticOperator,
  Call,
  CallAttribute,
  ComparisonOperator,
  Expression,
  StringLiteral,
} from '../expression.ts';
import { durationParts, looksLikeDuration } from '../lexer/matchers.ts';
import { K, Negation, rangeOf } from '../lexer/token-types.ts';
import { PRECEDENCE, precedenceOf } from '../precedence.ts';
import { quote } from '../quote.ts';
import { syntaxError } from './syntax-error.ts';

const SPELLINGS: ReadonlyArray<[number, string]> = [
  [PRECEDENCE.product, '* / %'],
  [PRECEDENCE.sum, '+ -'],
  [PRECEDENCE.comparison, '= == != <> < <= > >='],
  [PRECEDENCE.like, 'LIKE REGEXP'],
  [PRECEDENCE.between, 'BETWEEN'],
  [PRECEDENCE.isNull, 'IS'],
  [PRECEDENCE.in, 'IN CONTAINS NOT'],
  [PRECEDENCE.and, 'AND & &&'],
  [PRECEDENCE.or, 'OR | ||'],
];

const BY_SPELLING = new Map(SPELLINGS.flatMap(([level, all]) => all.split(' ').map((text) => [text, level] as const)));

const COMPARATOR_SYNONYMS = new Map<string, ComparisonOperator>([
  ['==', '='],
  ['<>', '!='],
]);

/** The precedence of the operator or predicate that begins with these tokens, or 0 if none does. */
export function precedenceAt(token: IToken, next = token): number {
  const negated = token.tokenType === K.NOT ? BY_SPELLING.get(next.image.toUpperCase()) : undefined;
  return negated ?? BY_SPELLING.get(token.image.toUpperCase()) ?? 0;
}

export function comparatorOf({ image }: IToken): ComparisonOperator {
  return COMPARATOR_SYNONYMS.get(image) ?? (image as ComparisonOperator);
}

/** Takes over the lists of a `left` that is a run of the same precedence, so that a long run takes linear time. */
export function infixOf(left: Expression, token: IToken, right: Expression, range: SourceRange): Expression {
  const precedence = precedenceAt(token);
  if (precedence === PRECEDENCE.comparison) {
    return { kind: 'comparison', operator: comparatorOf(token), left, right, range };
  }
  if (precedence === PRECEDENCE.sum) {
    checkShift(left, right);
  }
  const run = 'operands' in left && precedenceOf(left) === precedence ? left : undefined;
  const operands = (run?.operands ?? [left]) as Expression[];
  operands.push(right);
  if (precedence <= PRECEDENCE.and) {
    return { kind: precedence === PRECEDENCE.and ? 'and' : 'or', operands, range };
  }
  const operators = (run?.kind === 'arithmetic' ? run.operators : []) as ArithmeticOperator[];
  operators.push(token.image as ArithmeticOperator);
  return { kind: 'arithmetic', operands, operators, range };
}

/** In `now - 1h` and `now() - 5min`, one of the operands would be a series that does not exist, and so null. */
function checkShift(left: Expression, right: Expression): void {
  const duration = bareName(right);
  if (!looksLikeDuration(duration)) {
    return;
  }
  if (bareName(left).toLowerCase() === 'now') {
    throw syntaxError('The present time is now(), with parentheses.', left.range, 'now()');
  }
  if ((left.kind === 'instant' || left.kind === 'time') && !durationParts(duration)) {
    throw syntaxError(DURATION_ADVICE, right.range);
  }
}

/** The name of a path of one level without backquotes; otherwise empty. */
function bareName(expression: Expression): string {
  const step = expression.kind === 'path' && expression.steps.length === 1 ? expression.steps[0] : undefined;
  return step?.kind === 'name' && step.name.length === expression.range.end - expression.range.start ? step.name : '';
}

export function prefixed(prefixes: readonly IToken[], operand: Expression, end: number): Expression {
  return prefixes.reduceRight((inner: Expression, prefix): Expression => {
    const kind = tokenMatcher(prefix, Negation) ? 'not' : 'negate';
    return prefix.image === '+' ? inner : { kind, operand: inner, range: { start: prefix.startOffset, end } };
  }, operand);
}

/** The word before FROM in `EXTRACT(hour FROM time)`, which has been read as an expression. */
export function fieldOf(expression: Expression): StringLiteral {
  const { range } = expression;
  const word = expression.kind === 'variable' ? expression.text : bareName(expression);
  if (word === '') {
    throw syntaxError('EXTRACT takes the name of a field before FROM, as in extract(hour from time).', range);
  }
  return { kind: 'string', value: word.toLowerCase(), range };
}

export interface Argument {
  readonly expression: Expression;
  /** It does not begin with a parenthesis, so `'key'='value'` is an attribute and not a comparison. */
  readonly bare: boolean;
}

export function callOf(name: IToken, written: readonly Argument[], range: SourceRange): Call {
  const args: Expression[] = [];
  const attributes: CallAttribute[] = [];
  for (const { expression, bare } of written) {
    const attribute = bare ? attributeOf(expression) : undefined;
    if (attribute) {
      attributes.push(attribute);
    } else {
      args.push(expression);
    }
  }
  return { kind: 'call', name: name.image.replaceAll('`', ''), nameRange: rangeOf(name), args, attributes, range };
}

function attributeOf(expression: Expression): CallAttribute | undefined {
  if (expression.kind !== 'comparison' || expression.operator !== '=' || expression.left.kind !== 'string') {
    return undefined;
  }
  const { left: key, right: value } = expression;
  if (value.kind === 'number' || value.kind === 'boolean') {
    const quoted = quote(value.kind === 'number' ? value.text : String(value.value));
    throw syntaxError(`An attribute's value goes in quotes: ${quote(key.value)}=${quoted}.`, value.range, quoted);
  }
  return value.kind === 'string' || value.kind === 'variable' ? { key, value } : undefined;
}
