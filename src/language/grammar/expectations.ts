// Chevrotain reports a syntax error as a string. Here that string is a code for what the grammar expected, so that the
// diagnosis in `mistakes.ts` never depends on the wording of a message.

import type { IParserErrorMessageProvider } from 'chevrotain';
import { VOCABULARY } from '../lexer/scanner.ts';
import { CloseParen, KEYWORDS } from '../lexer/token-types.ts';

export interface Expectation {
  /** Completes the sentence "Expected …". */
  readonly phrase: string;
  /** The keywords that fit here, one of which a wrong word may misspell. */
  readonly keywords?: readonly string[];
  /** An operand has just ended, so an operator or the next clause would fit too. */
  readonly followsOperand?: boolean;
}

export const EXPECTATIONS = {
  operand: { phrase: 'a series, a value or a function' },
  predicate: { phrase: 'IN, LIKE, REGEXP or BETWEEN', keywords: ['IN', 'LIKE', 'REGEXP', 'BETWEEN'] },
  listItem: { phrase: 'a number, text in quotes, true or false' },
  commaOrClose: { phrase: '"," or ")"', followsOperand: true },
  typeName: { phrase: 'a type without quotes, such as INT32 or DOUBLE' },
  substringStart: { phrase: 'the position to start from' },
  substringLength: { phrase: 'a length' },
  caseBranchOrEnd: { phrase: 'WHEN, ELSE or END', keywords: ['WHEN', 'ELSE', 'END'] },
  text: { phrase: 'text in quotes' },
  count: { phrase: 'a whole number that is not negative' },
  boolean: { phrase: 'true or false' },
  duration: { phrase: 'a duration with a unit, such as 5m or 1h30m' },
  step: { phrase: 'a name or a wildcard' },
  fullPath: { phrase: 'a path that begins with root', keywords: ['root'] },
  grouping: {
    phrase: 'a window in parentheses such as (5m), or VALUE, LEVEL, VARIATION, CONDITION, SESSION or COUNT',
    keywords: ['VALUE', 'LEVEL', 'VARIATION', 'CONDITION', 'SESSION', 'COUNT'],
  },
  window: { phrase: 'a window in parentheses, such as (5m)' },
  windowLength: { phrase: '"," and the length of a window' },
  leftOpenEnd: { phrase: 'the "]" of (start, end]' },
  rightOpenEnd: { phrase: 'the ")" of [start, end)' },
  windowBound: { phrase: 'a time without quotes, such as 2024-01-31T08:00:00, now() - 1d or $__from' },
  delta: { phrase: 'a number that is not negative, or ignoreNull=false' },
  keep: { phrase: '"," and how many rows a run must have, such as KEEP >= 1', keywords: ['KEEP'] },
  groupSize: { phrase: '"," and the number of rows in a group' },
  ignoreNull: { phrase: 'ignoreNull=true or ignoreNull=false, without quotes' },
  commaOrFrom: { phrase: '"," or FROM', keywords: ['FROM'], followsOperand: true },
  alias: { phrase: 'a name' },
  fillMethod: { phrase: 'PREVIOUS, LINEAR or a constant', keywords: ['PREVIOUS', 'LINEAR'] },
  statement: { phrase: 'SELECT, SHOW or COUNT', keywords: ['SELECT', 'SHOW', 'COUNT', 'EXPLAIN'] },
  statementEnd: { phrase: 'another clause or the end of the statement', followsOperand: true },
  innerStatementEnd: { phrase: 'another clause or ")"', followsOperand: true },
  expressionEnd: { phrase: 'an operator or the end of the expression', followsOperand: true },
  showSubject: {
    phrase: 'TIMESERIES, DEVICES, DATABASES, CHILD NODES, CHILD PATHS, FUNCTIONS or VERSION',
    keywords: ['TIMESERIES', 'DEVICES', 'DATABASES', 'CHILD', 'FUNCTIONS', 'VERSION'],
  },
  countSubject: {
    phrase: 'TIMESERIES, DEVICES, DATABASES or NODES',
    keywords: ['TIMESERIES', 'DEVICES', 'DATABASES', 'NODES'],
  },
  level: { phrase: 'LEVEL and a number, such as LEVEL = 2', keywords: ['LEVEL'] },
  deviceFilter: { phrase: "DEVICE CONTAINS 'text'", keywords: ['DEVICE'] },
  seriesFilter: { phrase: "TIMESERIES CONTAINS 'text' or DATATYPE = a type", keywords: ['TIMESERIES', 'DATATYPE'] },
} as const satisfies Record<string, Expectation>;

const SEPARATOR = ' ';

/** The value for a rule's `ERR_MSG`. */
export function expecting(code: keyof typeof EXPECTATIONS): string {
  return code;
}

/** The value for `ERR_MSG` where one of these token types is due. */
export function expectingTokens(...names: string[]): string {
  return names.join(SEPARATOR);
}

export const CODE_PROVIDER: IParserErrorMessageProvider = {
  buildMismatchTokenMessage: ({ expected }) => expectingTokens(expected.name),
  buildNoViableAltMessage: ({ customUserDescription }) => customUserDescription ?? '',
  buildEarlyExitMessage: ({ customUserDescription }) => customUserDescription ?? '',
  buildNotAllInputParsedMessage: () => '',
};

export function expectationOf(code: string): Expectation {
  if (Object.hasOwn(EXPECTATIONS, code)) {
    return EXPECTATIONS[code as keyof typeof EXPECTATIONS];
  }
  const names = code.split(SEPARATOR);
  return {
    phrase: names.map(labelOf).join(' or '),
    keywords: names.filter((name) => KEYWORDS.has(name)),
    followsOperand: names.includes(CloseParen.name),
  };
}

function labelOf(name: string): string {
  const label = VOCABULARY.find((type) => type.name === name)?.LABEL;
  if (label === undefined) {
    throw new Error(`The grammar stopped without saying what it expected: "${name}".`);
  }
  return label;
}
