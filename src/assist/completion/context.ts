import { type Token, tokenize, type TokenKind } from '../../language/tokenize.ts';
import type { SourceRange } from '../../diagnostics/errors.ts';
import { statementAt, type Surroundings, surroundingsOf, syntaxOf } from '../cursor.ts';

const WORDS = new Set(['keyword', 'name', 'function', 'variable', 'string']);
const SILENT = new Set<TokenKind | undefined>(['comment', 'number', 'duration', 'datetime']);
const BEFORE_OPERAND = new Set('SELECT WHERE HAVING AND OR BETWEEN CASE WHEN THEN ELSE ( [ ,'.split(' '));

/** The statement as it would be if the word at the cursor were finished. */
export interface Context extends Surroundings {
  /** What a completion replaces. */
  readonly range: SourceRange;
  /** The part of it before the cursor, without an opening quote. */
  readonly typed: string;
  /** The quote that the word begins with, if any. */
  readonly quote: string;
  readonly tokens: readonly Token[];
  /** Of the word's stand-in among the tokens. */
  readonly index: number;
  /** As `syntaxOf` gives it, for the token that many places from the word. */
  near(offset: number): string;
}

/** Nothing in a comment or a literal that is no text, or right after a closing quote. */
export function contextAt(text: string, offset: number): Context | undefined {
  const token = tokenize(text).find(({ start, end }) => start < offset && offset <= end);
  const quote = token && `'"\``.includes(token.text[0]) ? token.text[0] : '';
  if (SILENT.has(token?.kind) || (quote && token?.kind !== 'unclosed' && token?.end === offset)) {
    return undefined;
  }
  const range = wordRange(text, offset, token);
  // The stand-in has the length of the word, so that all places stay as they are, but for an empty word.
  const standIn = 'x'.repeat(Math.max(1, range.end - range.start));
  const tokens = statementAt(text.slice(0, range.start) + standIn + text.slice(range.end), range.start);
  const index = tokens.findIndex(({ end }) => end > range.start);
  return {
    ...surroundingsOf(tokens, index),
    range,
    typed: text.slice(range.start + quote.length, offset),
    quote,
    tokens,
    index,
    near: (distance) => syntaxOf(tokens[index + distance]),
  };
}

function wordRange(text: string, offset: number, token: Token | undefined): SourceRange {
  if (token?.kind === 'unclosed') {
    return { start: token.start, end: offset };
  }
  if (token && (WORDS.has(token.kind) || token.text === '$')) {
    return { start: token.start, end: token.end };
  }
  return { start: offset, end: offset + (/^\w*/.exec(text.slice(offset, offset + 100))?.[0].length ?? 0) };
}

/** Whether an operand is due `distance` tokens from the word, and not an operator or a keyword. */
export function isOperandDue(context: Context, distance = 0): boolean {
  const previous = context.near(distance - 1);
  switch (previous) {
    case 'BY':
      return context.near(distance - 2) === 'ORDER';
    case 'LAST':
      return context.near(distance - 2) === 'SELECT';
    case 'NOT':
      return context.near(distance - 2) === 'NOT' || isOperandDue(context, distance - 1);
    default:
      return BEFORE_OPERAND.has(previous) || context.tokens[context.index + distance - 1]?.kind === 'operator';
  }
}
