// Turns the place where the grammar stopped into a message in the user's words.

import { type IParserErrorMessageProvider, type IToken, tokenMatcher } from 'chevrotain';
import type { QueryError } from '../../diagnostics/errors.ts';
import { nearestSpelling } from '../../diagnostics/spelling.ts';
import { CONTINUING_WORDS } from '../lexer/lookahead.ts';
import * as T from '../lexer/token-types.ts';
import { KEYWORDS, rangeOf } from '../lexer/token-types.ts';
import { knownMistake, type Stop } from './known-mistakes.ts';
import { shown, syntaxError } from './syntax-error.ts';

/** Makes each of chevrotain's messages a phrase for what was expected, to which `explainStop` adds the rest. */
export const EXPECTATIONS: IParserErrorMessageProvider = {
  buildMismatchTokenMessage: ({ expected }) => expected.LABEL ?? '',
  buildNoViableAltMessage: ({ customUserDescription }) => customUserDescription ?? '',
  buildEarlyExitMessage: ({ customUserDescription }) => customUserDescription ?? '',
  buildNotAllInputParsedMessage: () => '',
};

/** `found` is the first of the `tokens` that does not fit. */
export function explainStop(tokens: readonly IToken[], found: IToken, expected: string): QueryError {
  const index = tokens.indexOf(found);
  const stop: Stop = { expected, at: (offset) => tokens[index + offset] ?? tokens[tokens.length - 1] };
  return knownMistake(stop) ?? misspelling(stop) ?? unexpected(stop);
}

function misspelling({ at, expected }: Stop): QueryError | undefined {
  const found = at(0);
  if (found.tokenType !== T.Name && found.tokenType !== T.FunctionName) {
    return undefined;
  }
  const named = expected.split(/\W+/).filter((word) => KEYWORDS.has(word) || word === 'root');
  const operandEnded = expected.includes('the end of') || expected.includes('")"') || named.includes('FROM');
  const others = at(-1).tokenType === T.End ? ['EXPLAIN'] : operandEnded ? CONTINUING_WORDS : [];
  const phrases = [...others].flatMap((word) => (/^(GROUP|ORDER|ALIGN)$/.test(word) ? [word, `${word} BY`] : [word]));
  const edits = found.image.length > 4 ? 2 : 1;
  const isLongEnough = (word: string): boolean => word.length > 2 && found.image.length > 1;
  const keyword =
    nearestSpelling(found.image, named, edits) ?? nearestSpelling(found.image, phrases.filter(isLongEnough), edits);
  if (keyword === undefined || keyword === found.image.toUpperCase()) {
    return undefined;
  }
  const suggestion = found.image === found.image.toLowerCase() ? keyword.toLowerCase() : keyword;
  return syntaxError(`${shown(found.image)} is not a keyword. Did you mean ${keyword}?`, rangeOf(found), suggestion);
}

function unexpected({ at, expected }: Stop): QueryError {
  const [previous, found] = [at(-1), at(0)];
  const name = (token: IToken): string =>
    tokenMatcher(token, T.Keyword) && token.tokenType !== T.K.ROOT ? token.tokenType.name : shown(token.image);
  const place = previous.tokenType === T.End ? '' : ` after ${name(previous)}`;
  if (found.tokenType === T.End || found.tokenType === T.Semicolon) {
    const range = rangeOf(previous.tokenType === T.End ? found : previous);
    return syntaxError(`Expected ${expected}${place}, but the statement ends there.`, range);
  }
  const isBareAlias = expected.includes('FROM') && [T.K.FROM, T.Comma].includes(at(1).tokenType);
  if (isBareAlias && tokenMatcher(found, T.Step)) {
    const message = `Put AS before ${name(found)} to name the column so, or a comma to select it too.`;
    return syntaxError(message, rangeOf(found), `AS ${found.image}`);
  }
  return syntaxError(`Expected ${expected}${place}, but found ${name(found)}.`, rangeOf(found));
}
