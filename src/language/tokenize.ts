import { type IToken, tokenMatcher, type TokenType } from 'chevrotain';
import type { SourceRange } from '../diagnostics/errors.ts';
import { classify } from './lexer/classify.ts';
import { Comment, Datetime, Numeral, QuotedName, scan, Stray, Text, Unclosed } from './lexer/scanner.ts';
import * as T from './lexer/token-types.ts';

export type TokenKind =
  | 'keyword'
  /** A level of a path, with or without backquotes; also an alias or a type. */
  | 'name'
  /** A name before `(`. It may hold a variable. */
  | 'function'
  /** `*`, `**`, `d*` or `{a,b}`. */
  | 'wildcard'
  /** A variable or a macro, with whatever touches it: `pump${n}_in` is one token. */
  | 'variable'
  | 'string'
  | 'number'
  | 'duration'
  | 'datetime'
  | 'operator'
  | 'punctuation'
  | 'comment'
  /** A quote that is never closed, with the rest of the text. */
  | 'unclosed'
  | 'stray';

export interface Token extends SourceRange {
  readonly kind: TokenKind;
  readonly text: string;
}

const KINDS = new Map<TokenType, TokenKind>([
  [T.Name, 'name'],
  [QuotedName, 'name'],
  [T.FunctionName, 'function'],
  [T.Wildcard, 'wildcard'],
  [T.Choice, 'wildcard'],
  [T.Placeholder, 'variable'],
  [T.VariableStep, 'variable'],
  [T.TimeFilter, 'variable'],
  [Text, 'string'],
  [Numeral, 'number'],
  [T.TimeSpan, 'duration'],
  [Datetime, 'datetime'],
  [T.Bang, 'operator'],
  [Comment, 'comment'],
  [Unclosed, 'unclosed'],
  [Stray, 'stray'],
]);

function kindOf(token: IToken): TokenKind {
  if (tokenMatcher(token, T.Keyword)) {
    return 'keyword';
  }
  return KINDS.get(token.tokenType) ?? (tokenMatcher(token, T.Infix) ? 'operator' : 'punctuation');
}

/** Everything but white space, in order. It takes any text, and calls a word a keyword only where it acts as one. */
export function tokenize(text: string): Token[] {
  const { tokens, comments } = scan(text);
  const all = classify(tokens, 'statement').slice(0, -1).concat(comments);
  if (comments.length > 0) {
    all.sort((a, b) => a.startOffset - b.startOffset);
  }
  return all.map((token) => ({ kind: kindOf(token), text: token.image, ...T.rangeOf(token) }));
}
