// Habits from other SQL dialects, and parts of IoTDB's that are not offered, each with its own advice.

import { type IToken, tokenMatcher } from 'chevrotain';
import { QueryError } from '../../diagnostics/errors.ts';
import { nearestSpelling } from '../../diagnostics/spelling.ts';
import { DURATION_ADVICE } from '../durations.ts';
import { Numeral, Stray, Text, Unclosed } from '../lexer/scanner.ts';
import * as T from '../lexer/token-types.ts';
import { K, rangeOf, touches } from '../lexer/token-types.ts';
import { quote } from '../quote.ts';
import { shown, syntaxError } from './syntax-error.ts';

/** Where the grammar stopped. */
export interface Stop {
  readonly expected: string;
  /** Counted from the token that does not fit. Beyond either end there is `End`. */
  readonly at: (offset: number) => IToken;
}

type Diagnosis = (stop: Stop) => QueryError | undefined;

const WRITES = new Set([
  ...['INSERT', 'UPDATE', 'DELETE', 'CREATE', 'DROP', 'ALTER', 'SET', 'UNSET', 'LOAD', 'UNLOAD', 'REMOVE', 'TRUNCATE'],
  ...['GRANT', 'REVOKE', 'FLUSH', 'MERGE', 'CLEAR', 'KILL', 'START', 'STOP', 'MIGRATE', 'DEACTIVATE', 'UPSERT'],
]);

const NOT_OFFERED = new Map([
  ['INTO', 'SELECT INTO is not offered: Rootline only reads data. Remove the INTO clause to see the result.'],
  ['TAGS', 'TAGS is not offered: series have no tags here. Use GROUP BY LEVEL, or wildcards in the path.'],
  ['JOIN', 'JOIN is not offered: series are joined on time already. List the paths in FROM, with commas.'],
  ['UNION', 'UNION is not offered. List the paths in FROM, with commas, or add a second query.'],
  ['DISTINCT', 'DISTINCT is not offered as a keyword. Use the function distinct(series).'],
  ['WITHOUT', 'WITHOUT NULL is not offered. Use WHERE with IS NOT NULL.'],
  ['DISABLE', 'DISABLE ALIGN is not offered. Remove it: a graph draws each series on its own times.'],
]);

/** What word processors and input methods put in place of plain characters. */
const LOOKALIKES = new Map(
  ["‘'", "’'", "“'", "”'", '，,', '（(', '）)', '；;', '＝=', '＞>', '＜<', '−-', '–-', '×*', '÷/'].map((pair) => [
    pair[0],
    pair[1],
  ])
);

const notOffered: Diagnosis = ({ at }) => {
  const word = at(0).image.toUpperCase();
  if (at(-1).tokenType === T.End && WRITES.has(word)) {
    const message = `${word} is not offered: Rootline only reads data. Use SELECT, SHOW or COUNT.`;
    return new QueryError('statement', message, { range: rangeOf(at(0)) });
  }
  const culprit = at(-1).image.toUpperCase() === 'DISTINCT' && at(0).tokenType !== T.End ? at(-1) : at(0);
  const message = NOT_OFFERED.get(culprit.image.toUpperCase());
  if (message === undefined) {
    return undefined;
  }
  const subject = at(-1).tokenType === K.BY || at(-1).tokenType === T.Comma ? 'GROUP BY TAGS' : 'TAGS';
  return new QueryError('statement', message.replace(/^TAGS/, subject), { range: rangeOf(culprit) });
};

const badCharacter: Diagnosis = ({ at }) => {
  const { tokenType, image, startOffset } = at(0);
  if (tokenType === Unclosed) {
    const range = { start: startOffset, end: startOffset + image.split('\n', 1)[0].length };
    const doubling = `Inside it, write ${image[0]} twice.`;
    return syntaxError(`This ${image[0]} is never closed. Add another at the end of the text. ${doubling}`, range);
  }
  if (tokenType !== Stray) {
    return undefined;
  }
  const range = rangeOf(at(0));
  const plain = LOOKALIKES.get(image);
  if (plain) {
    return syntaxError(`${shown(image)} is a typographic character. Type a plain ${plain} instead.`, range, plain);
  }
  const advice = new Map([
    ['^', 'There is no power operator: multiply, or use exp and ln.'],
    ['#', 'A comment begins with "-- ", and a name that holds it needs backquotes.'],
    ['$', 'Write a variable as $name or ${name}.'],
    ['{', 'Write a list of names as {pump1,pump2}.'],
  ]).get(image);
  const code = (image.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
  const character = /^[!-~]$/.test(image) ? shown(image) : `The character U+${code}`;
  const otherwise = 'Remove it, or put backquotes around the name that holds it.';
  return syntaxError(`${character} cannot stand here. ${advice ?? otherwise}`, range);
};

const foreignComment: Diagnosis = ({ at }) => {
  for (const offset of [0, -1, -2, -3]) {
    const [first, second] = [at(offset), at(offset + 1)];
    const pair = first.image + second.image.slice(0, 1);
    if (touches(first, second) && (pair === '/*' || pair === '//' || (pair === '--' && offset === 0))) {
      const range = { start: first.startOffset, end: first.startOffset + 2 };
      return syntaxError('A comment begins with "--" and a space, and runs to the end of the line.', range);
    }
  }
  return undefined;
};

/** `root.sg.d-2`, where no subtraction can be meant. */
const unquotedName: Diagnosis = ({ at }) => {
  if (at(-2).tokenType !== T.Dot || !touches(at(-1), at(0))) {
    return undefined;
  }
  if (at(-1).tokenType === T.Wildcard && (at(0).tokenType === T.Name || at(0).tokenType === T.Wildcard)) {
    return syntaxError('A star can only begin or end a level, as in pump* or *1.', rangeOf(at(-1), at(0)));
  }
  const isPart = (token: IToken): boolean => token.tokenType !== T.End && /^[^.,;()'"`*]+$/.test(token.image);
  let name = at(-1).image;
  let count = 0;
  while (isPart(at(count)) && touches(at(count - 1), at(count))) {
    name += at(count++).image;
  }
  if (at(-1).tokenType !== T.Name || count < 2) {
    return undefined;
  }
  const message = `The name ${shown(name)} needs backquotes around it, because of the ${shown(at(0).image)}.`;
  return syntaxError(message, rangeOf(at(-1), at(count - 1)), quote(name, '`'));
};

const misplacedWord: Diagnosis = ({ at, expected }) => {
  const [previous, found] = [at(-1), at(0)];
  if (previous.tokenType === T.Semicolon) {
    return syntaxError('Only one statement can run here. Put this one in a query of its own.', rangeOf(found));
  }
  if (found.tokenType === K.NAN) {
    const advice = 'Test for it with NOT (x = x), and put backquotes around a series of that name.';
    return syntaxError(`NaN cannot be used as a value. ${advice}`, rangeOf(found));
  }
  if (found.tokenType === K.NULL) {
    const advice = 'Test for it with IS NULL or IS NOT NULL; a CASE without ELSE gives it.';
    return syntaxError(`NULL cannot be used as a value. ${advice}`, rangeOf(found));
  }
  if ([-2, 0].some((offset) => at(offset).tokenType === T.OpenParen && /^select$/i.test(at(offset + 1).image))) {
    return syntaxError('A statement cannot hold another. Nest the functions instead.', rangeOf(found));
  }
  if (expected.startsWith('a duration') && /^\d/.test(found.image)) {
    return syntaxError(DURATION_ADVICE, rangeOf(found));
  }
  if (found.tokenType === T.Dot && /^\d+\.\d+[a-z]+$/i.test(previous.image + found.image + at(1).image)) {
    return syntaxError(DURATION_ADVICE, rangeOf(previous, at(1)));
  }
  if (previous.image.toUpperCase() === 'INTERVAL' && [Text, Numeral].includes(found.tokenType)) {
    return syntaxError(`Leave out INTERVAL. ${DURATION_ADVICE}`, rangeOf(previous, found));
  }
  const pathDue =
    expected.startsWith('a path') || [K.TIMESERIES, K.DEVICES, K.NODES, K.PATHS].includes(previous.tokenType);
  if (
    pathDue &&
    tokenMatcher(found, T.Step) &&
    !nearestSpelling(found.image, ['root', 'where', 'limit', 'level', 'contains'])
  ) {
    const path = `root.${found.image}`;
    return syntaxError(`A path here begins with root, as in ${shown(path)}.`, rangeOf(found), path);
  }
  if (expected.startsWith('a window') && [T.TimeSpan, T.Placeholder].includes(found.tokenType)) {
    const window = `(${found.image})`;
    return syntaxError(`The window goes in parentheses: GROUP BY ${window}.`, rangeOf(found), window);
  }
  if (expected.startsWith('a window') && found.tokenType === K.DEVICE) {
    return syntaxError('For a result for each device, end the statement with ALIGN BY DEVICE.', rangeOf(found));
  }
  if (expected.startsWith('a name or') && found.tokenType === Text) {
    const name = quote(found.image.slice(1, -1), '`');
    return syntaxError('A name in a path takes backquotes, not quotes.', rangeOf(found), name);
  }
  return undefined;
};

export function knownMistake(stop: Stop): QueryError | undefined {
  for (const diagnose of [notOffered, foreignComment, unquotedName, badCharacter, misplacedWord]) {
    const error = diagnose(stop);
    if (error) {
      return error;
    }
  }
  return undefined;
}
