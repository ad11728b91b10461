import { createToken, type IToken, type ITokenConfig, Lexer, type TokenType } from 'chevrotain';
import { commentEnd, datetimeEnd, numberEnd, quotedEnd, spaceEnd, wordEnd } from './matchers.ts';
import { ASSIGNED, Step, SYMBOLS } from './token-types.ts';

const DIGITS = [...'0123456789'];
const ASCII = Array.from({ length: 128 }, (_, code) => code);
/** Chevrotain files the characters from 256 upwards in runs of 255, so one from each run stands for them all. */
const BEYOND_ASCII = [
  ...ASCII.map((code) => code + 128),
  ...Array.from({ length: 257 }, (_, run) => Math.min(256 + run * 255, 0xffff)),
];

function scanned(
  config: Pick<ITokenConfig, 'name' | 'label' | 'group' | 'categories'>,
  firstCharacters: Array<string | number>,
  endOf: (text: string, start: number) => number
): TokenType {
  const pattern = (text: string, start: number): [string] | null => {
    const end = endOf(text, start);
    return end > start ? [text.slice(start, end)] : null;
  };
  return createToken({ ...config, pattern, start_chars_hint: firstCharacters, line_breaks: true });
}

const Space = scanned({ name: 'Space', group: Lexer.SKIPPED }, [...' \t\n\v\f\r', ...BEYOND_ASCII], spaceEnd);
export const Comment = scanned({ name: 'Comment', group: 'comments' }, ['-'], commentEnd);
export const Text = scanned({ name: 'Text', label: 'text in quotes' }, ["'", '"'], quotedEnd);
export const QuotedName = scanned({ name: 'QuotedName', categories: [Step] }, ['`'], quotedEnd);
export const Unclosed = scanned({ name: 'Unclosed' }, ["'", '"', '`'], (text) => text.length);
export const Datetime = scanned({ name: 'Datetime' }, DIGITS, datetimeEnd);
export const Numeral = scanned({ name: 'Numeral', label: 'a number' }, [...DIGITS, '.'], numberEnd);
export const Word = scanned(
  { name: 'Word' },
  [...ASCII.filter((code) => /[\w$[{]/.test(String.fromCharCode(code))), ...BEYOND_ASCII],
  wordEnd
);
export const Stray = scanned(
  { name: 'Stray' },
  [...ASCII, ...BEYOND_ASCII],
  (text, start) => start + ((text.codePointAt(start) ?? 0) > 0xffff ? 2 : 1)
);

/** Every character belongs to one of these, so scanning cannot fail. */
export const VOCABULARY: TokenType[] = [
  ...[Space, Comment, Text, QuotedName, Unclosed, Datetime, Numeral, Word],
  ...SYMBOLS,
  Stray,
  ...ASSIGNED,
];

let lexer: Lexer | undefined;

/** Cuts text into tokens without regard to their place: keywords and names are all still `Word`s. */
export function scan(text: string): { tokens: IToken[]; comments: IToken[] } {
  lexer ??= new Lexer(VOCABULARY, { positionTracking: 'onlyOffset', skipValidations: true });
  const { tokens, groups } = lexer.tokenize(text);
  return { tokens, comments: groups.comments };
}
