import { createToken, type IToken, Lexer, type TokenType } from 'chevrotain';
import type { SourceRange } from '../../diagnostics/errors.ts';

const assignedTypes: TokenType[] = [];

export const ASSIGNED: readonly TokenType[] = assignedTypes;

/** A type that the scanner never matches itself: it is a category, or is given to a word once its place is known. */
function assigned(name: string, label?: string, categories: TokenType[] = []): TokenType {
  const type = createToken({ name, label, categories, pattern: Lexer.NA });
  assignedTypes.push(type);
  return type;
}

/** What a path in an expression can begin with. */
export const FirstStep = assigned('FirstStep', 'a name');
/** One level of a path. */
export const Step = assigned('Step', 'a name', [FirstStep]);
export const Name = assigned('Name', 'a name', [Step]);
export const Wildcard = assigned('Wildcard', 'a wildcard', [Step]);
export const FunctionName = assigned('FunctionName', 'a function');
export const Choice = assigned('Choice', 'a list of names', [Step]);
export const Placeholder = assigned('Placeholder', 'a variable');
/** A variable beside a dot. */
export const VariableStep = assigned('VariableStep', 'a variable', [Step]);
export const TimeFilter = assigned('TimeFilter', '$__timeFilter');
export const TimeSpan = assigned('TimeSpan', 'a duration such as 5m', [FirstStep]);
export const End = assigned('EndOfStatement', 'the end of the statement');

export const Prefix = assigned('Prefix');
export const Sign = assigned('Sign', '"+" or "-"', [Prefix]);
export const Comparator = assigned('Comparator', 'a comparison such as >=');
export const Negation = assigned('Negation', undefined, [Prefix]);
export const Conjunction = assigned('Conjunction', 'AND');
export const Membership = assigned('Membership');
/** Stands between two operands. */
export const Infix = assigned('Infix');
export const Keyword = assigned('Keyword');

const KEYWORD_NAMES = [
  ...['EXPLAIN', 'SELECT', 'LAST', 'AS', 'FROM', 'ROOT', 'WHERE', 'GROUP', 'BY', 'HAVING', 'ORDER', 'FILL'],
  ...['LIMIT', 'OFFSET', 'SLIMIT', 'SOFFSET', 'ALIGN', 'DEVICE', 'ASC', 'DESC', 'NULLS', 'FIRST'],
  ...['LEVEL', 'VARIATION', 'CONDITION', 'SESSION', 'COUNT', 'VALUE', 'KEEP', 'IGNORENULL', 'PREVIOUS', 'LINEAR'],
  ...['AND', 'OR', 'NOT', 'LIKE', 'ESCAPE', 'REGEXP', 'BETWEEN', 'IS', 'NULL', 'IN', 'CONTAINS', 'FOR'],
  ...['CASE', 'WHEN', 'THEN', 'ELSE', 'END', 'TRUE', 'FALSE', 'NAN', 'NOW', 'TIME', 'TIMESTAMP', '__ENDTIME'],
  ...['SHOW', 'LATEST', 'TIMESERIES', 'DEVICES', 'DATABASES', 'STORAGE', 'CHILD', 'NODES', 'PATHS'],
  ...['FUNCTIONS', 'VERSION', 'WITH', 'DATABASE', 'DATATYPE', 'DETAILS', 'ANALYZE'],
] as const;

export type KeywordName = (typeof KEYWORD_NAMES)[number];

const KEYWORD_CATEGORIES: Partial<Record<KeywordName, TokenType[]>> = {
  AND: [Conjunction, Infix],
  OR: [Infix],
  ROOT: [FirstStep],
  NOT: [Negation],
  IN: [Membership],
  CONTAINS: [Membership],
};

/** By the word in upper case. Nearly all of them may also name a series: see `classify.ts`. */
export const KEYWORDS: ReadonlyMap<string, TokenType> = new Map(
  KEYWORD_NAMES.map((word) => [word, assigned(word, word, [Keyword, ...(KEYWORD_CATEGORIES[word] ?? [])])])
);

export const K = Object.fromEntries(KEYWORDS) as Readonly<Record<KeywordName, TokenType>>;

function symbol(pattern: string, ...categories: TokenType[]): TokenType {
  return createToken({ name: `'${pattern}'`, label: `"${pattern}"`, pattern, categories });
}

export const Comma = symbol(',');
export const Dot = symbol('.');
export const Semicolon = symbol(';');
export const OpenParen = symbol('(');
export const CloseParen = symbol(')');
export const OpenBracket = symbol('[');
export const CloseBracket = symbol(']');
export const Star = symbol('*', Infix);
export const Equals = symbol('=', Comparator, Infix);
export const Bang = symbol('!', Negation);

/** Longer spellings come before their prefixes. */
export const SYMBOLS: readonly TokenType[] = [
  ...['==', '!=', '<>', '<=', '>=', '<', '>'].map((text) => symbol(text, Comparator, Infix)),
  ...['&&', '&'].map((text) => symbol(text, Conjunction, Infix)),
  ...['+', '-'].map((text) => symbol(text, Sign, Infix)),
  ...['||', '|', '/', '%'].map((text) => symbol(text, Infix)),
  ...[Comma, Dot, Semicolon, OpenParen, CloseParen, OpenBracket, CloseBracket, Star, Equals, Bang],
];

export function rangeOf(first: IToken, last = first): SourceRange {
  return { start: first.startOffset, end: last.startOffset + last.image.length };
}

export function touches(left: IToken, right: IToken): boolean {
  return left.startOffset + left.image.length === right.startOffset;
}
