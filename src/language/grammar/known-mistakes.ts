// Habits from other SQL dialects, and parts of IoTDB's that are not supported, each with its own advice.

import { type IToken, tokenMatcher } from 'chevrotain';
import { QueryError } from '../../diagnostics/errors.ts';
import { nearestSpelling } from '../../diagnostics/spelling.ts';
import { DURATION_ADVICE } from '../durations.ts';
import { Numeral, Stray, Text, Unclosed } from '../lexer/scanner.ts';
import * as T from '../lexer/token-types.ts';
import { K, rangeOf, touches } from '../lexer/token-types.ts';
import { quote, unquote } from '../quote.ts';
import { EXPECTATIONS } from './expectations.ts';
import { shown, type Stop, syntaxError } from './syntax-error.ts';

type Diagnosis = (stop: Stop) => QueryError | undefined;

const WRITES = new Set([
  ...['INSERT', 'UPDATE', 'DELETE', 'CREATE', 'DROP', 'ALTER', 'SET', 'UNSET', 'LOAD', 'UNLOAD', 'REMOVE', 'TRUNCATE'],
  ...['GRANT', 'REVOKE', 'FLUSH', 'MERGE', 'CLEAR', 'KILL', 'START', 'STOP', 'MIGRATE', 'DEACTIVATE', 'UPSERT'],
]);

const NOT_SUPPORTED = new Map([
  ['INTO', 'SELECT INTO is not supported: Rootline only reads data. Remove the INTO clause to see the result.'],
  ['TAGS', 'TAGS is not supported: series have no tags here. Use wildcards in the path.'],
  ['GROUP BY TAGS', 'GROUP BY TAGS is not supported: series have no tags here. Use GROUP BY LEVEL.'],
  [
    'JOIN',
    'JOIN is not supported: series are joined on time already. Name them from a common path, as in SELECT a.x - b.x FROM root.site.',
  ],
  ['UNION', 'UNION is not supported. List the paths in FROM, with commas, or add a second query.'],
  ['DISTINCT', 'DISTINCT is not supported as a keyword. Use the function distinct(series).'],
  ['WITHOUT', 'WITHOUT NULL is not supported. Use WHERE with IS NOT NULL.'],
  ['DISABLE', 'DISABLE ALIGN is not supported. Remove it: a graph draws each series on its own times.'],
]);

/** What word processors and input methods put in place of plain characters. */
const LOOKALIKES = new Map(
  ["‘'", "’'", "“'", "”'", '，,', '（(', '）)', '；;', '＝=', '＞>', '＜<', '−-', '–-', '×*', '÷/'].map((pair) => [
    pair[0],
    pair[1],
  ])
);

const notSupported: Diagnosis = ({ at }) => {
  const word = at(0).image.toUpperCase();
  if (at(-1).tokenType === T.End && WRITES.has(word)) {
    const message = `${word} is not supported: Rootline only reads data. Use SELECT, SHOW or COUNT.`;
    return new QueryError('statement', message, { range: rangeOf(at(0)) });
  }
  const culprit = at(-1).image.toUpperCase() === 'DISTINCT' && at(0).tokenType !== T.End ? at(-1) : at(0);
  const isGrouping = word === 'TAGS' && (at(-1).tokenType === K.BY || at(-1).tokenType === T.Comma);
  const message = NOT_SUPPORTED.get(isGrouping ? 'GROUP BY TAGS' : culprit.image.toUpperCase());
  return message === undefined ? undefined : new QueryError('statement', message, { range: rangeOf(culprit) });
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
    ['^', 'There is no power operator: write pow(x, y).'],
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
    name += at(count).image;
    count++;
  }
  if (at(-1).tokenType !== T.Name || count < 2) {
    return undefined;
  }
  const message = `The name ${shown(name)} needs backquotes around it, because of the ${shown(at(0).image)}.`;
  return syntaxError(message, rangeOf(at(-1), at(count - 1)), quote(name, '`'));
};

const forbiddenValue: Diagnosis = ({ at }) => {
  const found = at(0);
  if (found.tokenType === K.NAN) {
    const advice = 'Test for it with NOT (x = x), and put backquotes around a series of that name.';
    return syntaxError(`NaN cannot be used as a value. ${advice}`, rangeOf(found));
  }
  if (found.tokenType === K.NULL) {
    const advice = 'Test for it with IS NULL or IS NOT NULL; a CASE without ELSE gives it.';
    return syntaxError(`NULL cannot be used as a value. ${advice}`, rangeOf(found));
  }
  return undefined;
};

const misplacedStatement: Diagnosis = ({ at, expected }) => {
  const [previous, found] = [at(-1), at(0)];
  if (previous.tokenType === T.Semicolon) {
    return syntaxError('Only one statement can run here. Put this one in a query of its own.', rangeOf(found));
  }
  const opensStatement = (offset: number): boolean =>
    at(offset).tokenType === T.OpenParen &&
    /^select$/i.test(at(offset + 1).image) &&
    at(offset - 1).tokenType !== K.FROM;
  if (opensStatement(-2) || opensStatement(0)) {
    const advice = 'Write SELECT ... FROM (SELECT ... AS name FROM ...).';
    return syntaxError(`A statement inside another must be the whole of FROM. ${advice}`, rangeOf(found));
  }
  if (previous.tokenType === T.CloseParen && found.tokenType === K.AS && expected === EXPECTATIONS.statementEnd) {
    const range = rangeOf(found, at(1).tokenType === T.End ? found : at(1));
    const fix = { title: 'Remove the name', edits: [{ range, text: '' }] };
    return new QueryError('syntax', 'Only columns are named with AS. Remove this name.', { range, fix });
  }
  return undefined;
};

const badDuration: Diagnosis = ({ at, expected }) => {
  const [previous, found] = [at(-1), at(0)];
  if (expected === EXPECTATIONS.duration && /^\d/.test(found.image)) {
    return syntaxError(DURATION_ADVICE, rangeOf(found));
  }
  if (found.tokenType === T.Dot && /^\d+\.\d+[a-z]+$/i.test(previous.image + found.image + at(1).image)) {
    return syntaxError(DURATION_ADVICE, rangeOf(previous, at(1)));
  }
  if (previous.image.toUpperCase() === 'INTERVAL' && [Text, Numeral].includes(found.tokenType)) {
    return syntaxError(`Leave out INTERVAL. ${DURATION_ADVICE}`, rangeOf(previous, found));
  }
  return undefined;
};

const badPath: Diagnosis = ({ at, expected }) => {
  const [previous, found] = [at(-1), at(0)];
  const followsListing = [K.TIMESERIES, K.DEVICES, K.NODES, K.PATHS].includes(previous.tokenType);
  const isMisspeltKeyword = nearestSpelling(found.image, ['root', 'where', 'limit', 'level', 'contains']);
  if ((expected === EXPECTATIONS.fullPath || followsListing) && tokenMatcher(found, T.Step) && !isMisspeltKeyword) {
    const path = `root.${found.image}`;
    return syntaxError(`A path here begins with root, as in ${shown(path)}.`, rangeOf(found), path);
  }
  if (expected === EXPECTATIONS.step && found.tokenType === Text) {
    const name = quote(unquote(found.image), '`');
    return syntaxError('A name in a path takes backquotes, not quotes.', rangeOf(found), name);
  }
  return undefined;
};

const badGrouping: Diagnosis = ({ at, expected }) => {
  const found = at(0);
  if (expected !== EXPECTATIONS.grouping && expected !== EXPECTATIONS.window) {
    return undefined;
  }
  if ([T.TimeSpan, T.Placeholder].includes(found.tokenType)) {
    const window = `(${found.image})`;
    return syntaxError(`The window goes in parentheses: GROUP BY ${window}.`, rangeOf(found), window);
  }
  if (found.tokenType === K.DEVICE) {
    return syntaxError('For a result for each device, end the statement with ALIGN BY DEVICE.', rangeOf(found));
  }
  return undefined;
};

/** The first that applies wins. */
const DIAGNOSES = [
  notSupported,
  foreignComment,
  unquotedName,
  badCharacter,
  forbiddenValue,
  misplacedStatement,
  badDuration,
  badPath,
  badGrouping,
];

export function knownMistake(stop: Stop): QueryError | undefined {
  for (const diagnose of DIAGNOSES) {
    const error = diagnose(stop);
    if (error) {
      return error;
    }
  }
  return undefined;
}
