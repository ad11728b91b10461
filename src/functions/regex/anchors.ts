import type { Anchor, CharacterSet } from './syntax-tree.ts';

const WORD_CHARACTER = /[\p{L}\p{Nd}\p{Mn}_]/u;

export const TEXT_START: Anchor = (_text, index) => index === 0;
export const TEXT_END: Anchor = (text, index) => index === text.length;

/** Under `(?d)` only a line feed ends a line. */
export function lineBreaks(unixLines: boolean): CharacterSet {
  return unixLines
    ? (code) => code === 10
    : (code) => code === 10 || code === 13 || code === 0x85 || code === 0x2028 || code === 0x2029;
}

/** `^` under `(?m)`. As in Java, it never holds at the very end of the text. */
export function lineStart(unixLines: boolean): Anchor {
  const isBreak = lineBreaks(unixLines);
  return (text, index) =>
    index < text.length && (index === 0 || (isBreak(text.charCodeAt(index - 1)) && !insideCrLf(text, index)));
}

/** `$` under `(?m)`. */
export function lineEnd(unixLines: boolean): Anchor {
  const isBreak = lineBreaks(unixLines);
  return (text, index) =>
    index === text.length || (isBreak(text.charCodeAt(index)) && (unixLines || !insideCrLf(text, index)));
}

/** `$` and `\Z`: the end of the text, or a line break that ends it. */
export function lastLineEnd(unixLines: boolean): Anchor {
  const endsLine = lineEnd(unixLines);
  return (text, index) =>
    (index >= text.length - 1 || (index === text.length - 2 && insideCrLf(text, index + 1))) && endsLine(text, index);
}

/** Letters and digits of any script make up words, as in Java 17 and earlier. */
export const WORD_BOUNDARY: Anchor = (text, index) => {
  const before = index >= 2 && (text.codePointAt(index - 2) ?? 0) > 0xffff ? index - 2 : index - 1;
  return isWordAt(text, before) !== isWordAt(text, index);
};

function isWordAt(text: string, index: number): boolean {
  const code = text.codePointAt(index);
  return code !== undefined && WORD_CHARACTER.test(String.fromCodePoint(code));
}

function insideCrLf(text: string, index: number): boolean {
  return text[index - 1] === '\r' && text[index] === '\n';
}
