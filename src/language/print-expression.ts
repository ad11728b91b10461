import { printStep } from '../paths/pattern.ts';
import type { Arithmetic, Call, Case, Expression, Instant, PathExpression } from './expression.ts';
import { CONTINUING_WORDS } from './lexer/lookahead.ts';
import { looksLikeDuration } from './lexer/matchers.ts';
import { PRECEDENCE, precedenceOf } from './precedence.ts';
import { quote } from './quote.ts';

const OPERAND_WORDS = new Set(['TRUE', 'FALSE', 'NULL', 'NAN', '__ENDTIME', 'CASE', 'LAST']);

/** Text that parses to the same tree, here and on an IoTDB server. */
export function printExpression(expression: Expression): string {
  const inner = (operand: Expression): string => printAbove(operand, precedenceOf(expression) - 1);
  const not = 'negated' in expression && expression.negated ? 'NOT ' : '';
  switch (expression.kind) {
    case 'path':
      return printOperandPath(expression);
    case 'number':
    case 'variable':
      return expression.text;
    case 'string':
      return quote(expression.value);
    case 'boolean':
      return String(expression.value);
    case 'instant':
      return printInstant(expression);
    case 'time':
      return 'time';
    case 'endTime':
      return '__endTime';
    case 'negate':
      return `-${printPrefixed(expression.operand)}`;
    case 'not':
      return `NOT ${printPrefixed(expression.operand)}`;
    case 'arithmetic':
      return printArithmetic(expression);
    case 'and':
    case 'or':
      return expression.operands
        .map((operand) => printAbove(operand, operand.kind === 'between' ? Infinity : precedenceOf(expression)))
        .join(` ${expression.kind.toUpperCase()} `);
    case 'comparison':
      return `${inner(expression.left)} ${expression.operator} ${printAbove(expression.right, PRECEDENCE.comparison)}`;
    case 'like':
    case 'regexp': {
      const escape = expression.escape ? ` ESCAPE ${quote(expression.escape.value)}` : '';
      const pattern = printExpression(expression.pattern) + escape;
      return `${inner(expression.operand)} ${not}${expression.kind.toUpperCase()} ${pattern}`;
    }
    case 'between': {
      const [low, high] = [expression.low, expression.high].map((bound) => printAbove(bound, PRECEDENCE.between));
      return `${inner(expression.operand)} ${not}BETWEEN ${low} AND ${high}`;
    }
    case 'isNull':
      return `${inner(expression.operand)} IS ${not}NULL`;
    case 'in':
      return `${inner(expression.operand)} ${not}IN (${expression.items.map(printExpression).join(', ')})`;
    case 'case':
      return printCase(expression);
    case 'cast':
      return `CAST(${printExpression(expression.operand)} AS ${expression.typeName})`;
    case 'call':
      return printCall(expression);
  }
}

export function printPathExpression({ absolute, steps }: PathExpression): string {
  const levels = steps.map((step) => (step.kind === 'variable' ? step.text : printStep(step)));
  return (absolute ? ['root', ...levels] : levels).join('.');
}

/** Whether a name that stands alone could be read as a keyword or a duration. */
export function readsAsKeyword(name: string): boolean {
  const word = name.toUpperCase();
  return OPERAND_WORDS.has(word) || CONTINUING_WORDS.has(word) || looksLikeDuration(name);
}

function printOperandPath(path: PathExpression): string {
  const text = printPathExpression(path);
  return readsAsKeyword(text) && !path.duration ? quote(text, '`') : text;
}

/** In parentheses, unless it binds more tightly than `precedence`. */
function printAbove(expression: Expression, precedence: number): string {
  const text = printExpression(expression);
  return precedenceOf(expression) > precedence ? text : `(${text})`;
}

/** A sign would merge with a number, and two of them look like a comment. */
function printPrefixed(operand: Expression): string {
  return printAbove(operand, operand.kind === 'number' ? Infinity : PRECEDENCE.negate);
}

function printArithmetic(expression: Arithmetic): string {
  const precedence = precedenceOf(expression);
  const texts = expression.operands.map((operand) => printAbove(operand, precedence));
  return texts
    .map((text, i) => {
      if (i === 0) {
        return text;
      }
      const readsAsShift = precedence === PRECEDENCE.sum && beginsWithVariable(expression.operands[i]);
      const guarded = readsAsShift && endsWithInstant(expression.operands[i - 1], text) ? `(${text})` : text;
      return `${expression.operators[i - 1]} ${guarded}`;
    })
    .join(' ');
}

function beginsWithVariable(expression: Expression): boolean {
  const first = expression.kind === 'arithmetic' ? expression.operands[0] : expression;
  return first.kind === 'variable' || (first.kind === 'instant' && first.base.kind === 'variable');
}

/** Whether `next`, which begins with a variable, would be taken for a duration that shifts the expression's end. */
function endsWithInstant(expression: Expression, next: string): boolean {
  switch (expression.kind) {
    case 'arithmetic':
      return endsWithInstant(expression.operands[expression.operands.length - 1], next);
    case 'negate':
    case 'not':
      return endsWithInstant(expression.operand, next);
    default:
      return expression.kind === 'instant' || (expression.kind === 'variable' && next.includes('__interval'));
  }
}

function printInstant({ base, shifts }: Instant): string {
  const start = base.kind === 'now' ? 'now()' : base.text;
  return start + shifts.map(({ sign, duration }) => ` ${sign} ${duration.text}`).join('');
}

function printCase({ subject, branches, otherwise }: Case): string {
  const parts = branches.map(({ when, then }) => `WHEN ${printExpression(when)} THEN ${printExpression(then)}`);
  const ending = otherwise ? `ELSE ${printExpression(otherwise)} END` : 'END';
  return `CASE ${subject ? `${printExpression(subject)} ` : ''}${parts.join(' ')} ${ending}`;
}

/** For `EXTRACT(hour FROM t)`, the word `hour`. */
export function extractedField({ name, args: [, field], keywordForm }: Call): string | undefined {
  return keywordForm && name.toUpperCase() === 'EXTRACT' && field.kind === 'string' ? field.value : undefined;
}

function printCall(call: Call): string {
  const { name, attributes, keywordForm } = call;
  const args = call.writtenArgs ?? call.args;
  const texts = args.map((arg) => {
    const readsAsAttribute = arg.kind === 'comparison' && arg.left.kind === 'string';
    return printAbove(arg, readsAsAttribute ? Infinity : 0);
  });
  const field = extractedField(call);
  if (field !== undefined) {
    return `${name}(${field} FROM ${printExpression(args[0])})`;
  }
  if (keywordForm) {
    return `${name}(${texts[0]} FROM ${texts.slice(1).join(' FOR ')})`;
  }
  const pairs = attributes.map(({ key, value }) => `${quote(key.value)}=${printExpression(value)}`);
  return `${name}(${[...texts, ...pairs].join(', ')})`;
}
