import type { Arithmetic, Call, Case, Expression, TextMatch } from './expression.ts';
import { PRECEDENCE, precedenceOf } from './precedence.ts';
import { extractedField, printExpression, printPathExpression } from './print-expression.ts';

/**
 * The heading that IoTDB gives the expression's column. It is for reading, and need not parse: quotes are not escaped,
 * and the text items of an IN list lose theirs.
 */
export function columnName(expression: Expression): string {
  const not = 'negated' in expression && expression.negated ? 'NOT ' : '';
  switch (expression.kind) {
    case 'path':
      return printPathExpression(expression);
    case 'number':
      return expression.duration ?? expression.text;
    case 'string':
      return `"${expression.value}"`;
    case 'time':
      return 'Time';
    case 'negate':
      return `-${nameUnlessSimple(expression.operand)}`;
    case 'not':
      return `!${nameUnlessSimple(expression.operand)}`;
    case 'arithmetic':
      return nameArithmetic(expression);
    case 'and':
    case 'or':
      return expression.operands
        .map((operand) => nameFrom(operand, precedenceOf(expression)))
        .join(expression.kind === 'and' ? ' & ' : ' | ');
    case 'comparison': {
      const { left, operator, right } = expression;
      return `${nameFrom(left, PRECEDENCE.comparison)} ${operator} ${nameFrom(right, PRECEDENCE.comparison + 1)}`;
    }
    case 'like':
    case 'regexp':
      return `${columnName(expression.operand)} ${not}${expression.kind.toUpperCase()} '${patternOf(expression)}'`;
    case 'between': {
      const [operand, low, high] = [expression.operand, expression.low, expression.high].map(columnName);
      return `${operand} ${not}BETWEEN ${low} AND ${high}`;
    }
    case 'isNull':
      return `${columnName(expression.operand)} IS ${not}NULL`;
    case 'in': {
      const operand = expression.operand.kind === 'time' ? 'Time' : nameUnlessSimple(expression.operand);
      return `${operand} ${not}IN (${[...new Set(expression.items.map(bareText))].join(',')})`;
    }
    case 'case':
      return nameCase(expression);
    case 'cast':
      return `CAST(${columnName(expression.operand)} AS ${expression.typeName})`;
    case 'call':
      return nameCall(expression);
    default:
      return printExpression(expression);
  }
}

function bareText(expression: Expression): string {
  return expression.kind === 'string' ? expression.value : columnName(expression);
}

/** In parentheses if it binds more loosely than `precedence`. */
function nameFrom(operand: Expression, precedence: number): string {
  const name = columnName(operand);
  return precedenceOf(operand) < precedence ? `(${name})` : name;
}

function nameUnlessSimple(operand: Expression): string {
  const isNegative = operand.kind === 'number' && operand.text.startsWith('-');
  const isSimple = !isNegative && operand.kind !== 'case' && operand.kind !== 'time';
  return nameFrom(operand, isSimple ? PRECEDENCE.operand : Infinity);
}

/** IoTDB prints `a - (b - c)` as `a - b - c`. The parentheses stay here wherever they change the meaning. */
function nameArithmetic(expression: Arithmetic): string {
  const precedence = precedenceOf(expression);
  return expression.operands
    .map((operand, i) => {
      if (i === 0) {
        return nameFrom(operand, precedence);
      }
      const operator = expression.operators[i - 1];
      const hasRemainder = operand.kind === 'arithmetic' && operand.operators.includes('%');
      const associates = operator === '+' || (operator === '*' && !hasRemainder);
      return `${operator} ${nameFrom(operand, associates ? precedence : precedence + 1)}`;
    })
    .join(' ');
}

/** A LIKE pattern shows as the regular expression that it stands for. */
function patternOf({ kind, pattern, escape }: TextMatch): string {
  if (kind === 'regexp' || pattern.kind === 'variable') {
    return bareText(pattern);
  }
  const characters = [...pattern.value];
  let regex = '';
  for (let at = 0; at < characters.length; at++) {
    const isEscaped = characters[at] === (escape?.value ?? '\\') && at + 1 < characters.length;
    const character = characters[isEscaped ? ++at : at];
    if (!isEscaped && (character === '%' || character === '_')) {
      regex += character === '%' ? '.*?' : '.';
    } else {
      regex += '.^$*+?{}[]|()\\'.includes(character) ? `\\${character}` : character;
    }
  }
  return `^${regex}$`;
}

function nameCase({ subject, branches, otherwise }: Case): string {
  const parts = branches.map(({ when, then }) => {
    const condition: Expression = subject
      ? { kind: 'comparison', operator: '=', left: subject, right: when, range: when.range }
      : when;
    return `WHEN ${columnName(condition)} THEN ${columnName(then)}`;
  });
  return `CASE ${parts.join(' ')}${otherwise ? ` ELSE ${columnName(otherwise)}` : ''} END`;
}

function nameCall(call: Call): string {
  const { name, attributes, keywordForm } = call;
  const args = call.writtenArgs ?? call.args;
  const field = extractedField(call);
  if (field !== undefined) {
    return `${name}(${field} FROM ${columnName(args[0])})`;
  }
  const special = attributes.length === 0 && args.length > 0 ? name.toUpperCase() : '';
  if (special === 'REPLACE') {
    const texts = args.slice(1).map((arg) => `'${bareText(arg)}'`);
    return `REPLACE(${[columnName(args[0]), ...texts].join(', ')})`;
  }
  const names = args.map(columnName);
  if (special === 'ROUND' || special === 'SUBSTRING') {
    return `${special}(${keywordForm ? `${names[0]} FROM ${names.slice(1).join(' FOR ')}` : names.join(',')})`;
  }
  if (special === 'COUNT_TIME') {
    return `count_time(${names.join(', ')})`;
  }
  const pairs = attributes.map(({ key, value }) => `"${key.value}"="${bareText(value)}"`);
  return `${name}(${[...names, ...pairs].join(', ')})`;
}
