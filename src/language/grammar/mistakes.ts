// Turns the place where the grammar stopped into a message in the user's words.

import { type IToken, tokenMatcher } from 'chevrotain';
import type { QueryError } from '../../diagnostics/errors.ts';
import { nearestSpelling } from '../../diagnostics/spelling.ts';
import { clauseOf } from '../clauses.ts';
import { CONTINUING_WORDS } from '../lexer/lookahead.ts';
import * as T from '../lexer/token-types.ts';
import { rangeOf } from '../lexer/token-types.ts';
import { expectationOf, EXPECTATIONS } from './expectations.ts';
import { knownMistake } from './known-mistakes.ts';
import { promqlMistake } from './promql-mistakes.ts';
import { shown, type Stop, syntaxError } from './syntax-error.ts';

/** Each word that may follow an operand, and `GROUP BY` and its like as one phrase too. */
const CONTINUATIONS = [...CONTINUING_WORDS].flatMap((word) => [word, clauseOf(word)?.title ?? word]);

/** `found` is the first of the `tokens` that does not fit, and `code` says what was expected in its place. */
export function explainStop(tokens: readonly IToken[], found: IToken, code: string): QueryError {
  const index = tokens.indexOf(found);
  const at = (offset: number): IToken => tokens[index + offset] ?? tokens[tokens.length - 1];
  const stop: Stop = { expected: expectationOf(code), at };
  return promqlMistake(stop) ?? knownMistake(stop) ?? misspelling(stop) ?? bareGroupKey(stop) ?? unexpected(stop);
}

function misspelling({ at, expected }: Stop): QueryError | undefined {
  const found = at(0);
  if (found.tokenType !== T.Name && found.tokenType !== T.FunctionName) {
    return undefined;
  }
  const isLongEnough = (word: string): boolean => word.length > 2 && found.image.length > 1;
  const continuations = expected.followsOperand ? CONTINUATIONS.filter(isLongEnough) : [];
  const edits = found.image.length > 4 ? 2 : 1;
  const keyword =
    nearestSpelling(found.image, expected.keywords ?? [], edits) ?? nearestSpelling(found.image, continuations, edits);
  if (keyword === undefined || keyword === found.image.toUpperCase()) {
    return undefined;
  }
  const correction = found.image === found.image.toLowerCase() ? keyword.toLowerCase() : keyword;
  return syntaxError(`${shown(found.image)} is not a keyword. Did you mean ${keyword}?`, rangeOf(found), correction);
}

/** `GROUP BY state`, as in other SQL dialects. */
function bareGroupKey({ at, expected }: Stop): QueryError | undefined {
  const found = at(0);
  if (expected !== EXPECTATIONS.grouping || !tokenMatcher(found, T.Step) || at(1).tokenType === T.Dot) {
    return undefined;
  }
  if (at(1).tokenType === T.OpenParen) {
    const advice = 'Write GROUP BY VALUE(expression) for a group for each value, or GROUP BY (1h) for windows of time.';
    return syntaxError(`GROUP BY takes no bare expression. ${advice}`, rangeOf(found));
  }
  const grouping = `VALUE(${found.image})`;
  return syntaxError(`For a group for each value, write GROUP BY ${grouping}.`, rangeOf(found), grouping);
}

function unexpected({ at, expected }: Stop): QueryError {
  const [previous, found] = [at(-1), at(0)];
  const place = previous.tokenType === T.End ? '' : ` after ${nameOf(previous)}`;
  if (found.tokenType === T.End || found.tokenType === T.Semicolon) {
    const range = rangeOf(previous.tokenType === T.End ? found : previous);
    return syntaxError(`Expected ${expected.phrase}${place}, but the statement ends there.`, range);
  }
  const endsColumn = expected === EXPECTATIONS.commaOrFrom && [T.K.FROM, T.Comma].includes(at(1).tokenType);
  if (endsColumn && tokenMatcher(found, T.Step)) {
    const message = `Put AS before ${nameOf(found)} to give the column that name, or a comma to select it too.`;
    return syntaxError(message, rangeOf(found), `AS ${found.image}`);
  }
  return syntaxError(`Expected ${expected.phrase}${place}, but found ${nameOf(found)}.`, rangeOf(found));
}

function nameOf(token: IToken): string {
  return tokenMatcher(token, T.Keyword) && token.tokenType !== T.K.ROOT ? token.tokenType.name : shown(token.image);
}
