// Spellings that parse, but probably not as their author meant. Only the tokens show them: the tree has lost the spaces.

import { type IToken, tokenMatcher } from 'chevrotain';
import type { Notice } from '../diagnostics/errors.ts';
import { replacement } from '../diagnostics/fixes.ts';
import { Datetime } from './lexer/scanner.ts';
import { rangeOf, Sign, touches, Wildcard } from './lexer/token-types.ts';

const FINER_THAN_MILLISECONDS = /:\d+\.\d{3}0*[1-9]/;

/** `tokens` are those of a statement that parses, and so end with `End`. */
export function spellingWarnings(tokens: readonly IToken[]): Notice[] {
  return tokens.flatMap((token, index) => {
    if (token.tokenType === Wildcard) {
      return starBeforeSign(token, tokens[index + 1], tokens[index + 2]) ?? [];
    }
    return token.tokenType === Datetime ? (truncatedDatetime(token) ?? []) : [];
  });
}

/** `a*- b` is the wildcard `a*` less `b`, while `a*-b` is a product. */
function starBeforeSign(wildcard: IToken, sign: IToken, operand: IToken): Notice | undefined {
  const { image } = wildcard;
  if (!/[^*]\*$/.test(image) || !tokenMatcher(sign, Sign) || !touches(wildcard, sign)) {
    return undefined;
  }
  const product = `${image.slice(0, -1)} * ${sign.image}`;
  const text = `${image} is read as a wildcard here, not as a multiplication. To multiply, put a space before the star. To keep the wildcard, put one after it.`;
  const fix = replacement({ start: wildcard.startOffset, end: operand.startOffset }, product);
  return { severity: 'warning', text, range: rangeOf(wildcard, sign), fix: { ...fix, title: 'Multiply' } };
}

function truncatedDatetime(token: IToken): Notice | undefined {
  if (!FINER_THAN_MILLISECONDS.test(token.image)) {
    return undefined;
  }
  const text = `Time is kept in whole milliseconds, so the part of ${token.image} that is finer is dropped. Write at most three decimals.`;
  return { severity: 'warning', text, range: rangeOf(token) };
}
