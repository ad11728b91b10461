import type { QueryError } from '../../diagnostics/errors.ts';
import { misuse } from '../framework/definition.ts';
import { excerpt } from '../../diagnostics/excerpt.ts';
import type { JexlValue } from './values.ts';

export interface Token {
  readonly kind: 'literal' | 'name' | 'symbol' | 'end';
  /** An operator that was written as a word has the text of its symbol. */
  readonly text: string;
  readonly value?: JexlValue;
  /** As it was written. */
  readonly word: string;
  readonly offset: number;
  readonly afterLineBreak: boolean;
}

const OPERATOR_WORDS = new Map(
  Object.entries({
    or: '||',
    and: '&&',
    not: '!',
    eq: '==',
    ne: '!=',
    lt: '<',
    le: '<=',
    gt: '>',
    ge: '>=',
    div: '/',
    mod: '%',
  })
);

const LITERAL_WORDS = new Map<string, JexlValue>(Object.entries({ true: true, false: false, null: null, NaN }));

const NAME = /[a-z_$@][\w$@]*/;
const NUMBER = /0x[\da-f]+[lh]?|(?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?[fdblh]?/;
const SYMBOL = /->|<<|>>>?|&&|\|\||\?[?:]|[=!][~^$]|[-+*/%&|^<>=!]=?|[~?:.,;(){}[\]]/;
const WORD = new RegExp(`^(?:${NUMBER.source}|${NAME.source}|${SYMBOL.source})`, 'i');

/**
 * The pattern WORD is given only this much of the source, because in goja a match takes time in proportion to its whole
 * input.
 */
const MAX_WORD_LENGTH = 128;

export function syntaxError(reason: string, offset: number): QueryError {
  return misuse(`${reason} (at character ${offset + 1} of 'expr').`);
}

export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  let offset = 0;
  let afterLineBreak = false;
  while (offset < source.length) {
    const skipped = readIgnored(source, offset);
    if (skipped) {
      afterLineBreak ||= skipped.includes('\n');
      offset += skipped.length;
      continue;
    }
    const quoted = source[offset] === '"' || source[offset] === "'";
    const text = quoted ? readQuoted(source, offset) : readWord(source, offset);
    tokens.push({ ...classify(text, offset), word: text, offset, afterLineBreak });
    afterLineBreak = false;
    offset += text.length;
  }
  return [...tokens, { kind: 'end', text: '', word: '', offset, afterLineBreak }];
}

function classify(text: string, offset: number): Pick<Token, 'kind' | 'text' | 'value'> {
  if (text[0] === '"' || text[0] === "'") {
    return { kind: 'literal', text, value: unquote(text) };
  }
  if (/^\.?\d/.test(text)) {
    return { kind: 'literal', text, value: numberOf(text, offset) };
  }
  if (LITERAL_WORDS.has(text)) {
    return { kind: 'literal', text, value: LITERAL_WORDS.get(text) };
  }
  const isName = /^[\w$@]/.test(text) && !OPERATOR_WORDS.has(text);
  return { kind: isName ? 'name' : 'symbol', text: OPERATOR_WORDS.get(text) ?? text };
}

/** A character of white space or a comment, if one stands at the offset. */
function readIgnored(source: string, offset: number): string | undefined {
  const opening = source.slice(offset, offset + 2);
  if (opening !== '/*' && opening !== '//' && opening !== '##') {
    return source[offset] <= ' ' ? source[offset] : undefined;
  }
  const closing = opening === '/*' ? '*/' : '\n';
  const end = source.indexOf(closing, offset + 2);
  if (end < 0 && opening === '/*') {
    throw syntaxError('a comment is never closed', offset);
  }
  return source.slice(offset, end < 0 ? source.length : end + closing.length);
}

function readWord(source: string, offset: number): string {
  const word = WORD.exec(source.slice(offset, offset + MAX_WORD_LENGTH))?.[0];
  if (word === undefined) {
    throw syntaxError(`${source[offset]} has no meaning in JEXL`, offset);
  }
  if (word.length > MAX_WORD_LENGTH - 4) {
    throw syntaxError(`${excerpt(word)} is too long`, offset);
  }
  return word;
}

function readQuoted(source: string, offset: number): string {
  for (let i = offset + 1; i < source.length; i += source[i] === '\\' ? 2 : 1) {
    if (source[i] === source[offset]) {
      return source.slice(offset, i + 1);
    }
  }
  throw syntaxError('a text is never closed', offset);
}

/** A backslash before any other character stays, so that `"\d+"` is the regular expression it looks like. */
function unquote(text: string): string {
  const escapes: Record<string, string> = {
    b: '\b',
    t: '\t',
    n: '\n',
    f: '\f',
    r: '\r',
    '\\': '\\',
    [text[0]]: text[0],
  };
  return text
    .slice(1, -1)
    .replace(/\\(u[\da-fA-F]{4}|[^])/g, (written, escape: string) =>
      escape.length > 1 ? String.fromCharCode(parseInt(escape.slice(1), 16)) : (escapes[escape] ?? written)
    );
}

function numberOf(text: string, offset: number): JexlValue {
  const whole = /^(0x[\da-f]+|0[0-7]*|[1-9]\d*)[lh]?$/i.exec(text)?.[1];
  if (whole === undefined && /^\d+$|[lh]$/i.test(text)) {
    throw syntaxError(`${excerpt(text)} is not a valid number`, offset);
  }
  if (whole !== undefined) {
    return BigInt(whole.replace(/^0(?=\d)/, '0o'));
  }
  return parseFloat(text);
}
