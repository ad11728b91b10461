import { expect, it } from 'vitest';
import { refusalOf } from './trees.ts';

/** A statement with «marks» around the place to underline, part of the message, and the quick fix if there is one. */
const MISTAKES: Array<[string, string, string?]> = [
  ['«» -- nothing', 'The statement is empty'],
  ['«selct» a from root.b', 'Did you mean SELECT?', 'select'],
  ['SELECT a «FORM» root.b', 'Did you mean FROM?', 'FROM'],
  ['select a from root.b «wher» a > 1', 'Did you mean WHERE?', 'where'],
  ['select a from root.b «groupby» (5m)', 'Did you mean GROUP BY?', 'group by'],
  ['select a from root.b where a > 1 «adn» b < 2', 'Did you mean AND?', 'and'],
  ['select a from root.b fill(«previus»)', 'Did you mean PREVIOUS?', 'previous'],
  ['show «timeserie»', 'Did you mean TIMESERIES?', 'timeseries'],
  ['select a from «rot».b', 'Did you mean root?', 'root'],
  ['select a «b» from root.b', 'Put AS before "b"', 'AS b'],
  ['select a + «from» root.b', 'Expected a series, a value or a function after "+", but found FROM.'],
  ['select (a + 1 «from» root.b', 'Expected ")" after "1"'],
  ['select a from root.b «where»', 'after WHERE, but the statement ends there'],
  ['select case when a then 1 «from» root.b', 'Expected WHEN, ELSE or END'],
  ['select a from «sg».d1', 'begins with root', 'root.sg'],
  ['show timeseries «plant»', 'begins with root', 'root.plant'],
  ['select a from root.sg.«d-2»', 'needs backquotes', '`d-2`'],
  ['select a from root.sg.«111»', 'needs backquotes', '`111`'],
  ['select a from root.sg.«time»', 'needs backquotes', '`time`'],
  ['select a from root.«"x y"»', 'backquotes, not quotes', '`x y`'],
  ['select a from root.«a*b»', 'A star can only begin or end a level'],
  ['select a from root.«{a,,b}»', 'is not a list of names'],
  ["select a from root.b where t = «'x»\nlimit 1", 'is never closed'],
  ['select a from root.b where t = «‘»x’', 'typographic', "'"],
  ['select a from root.b where time > now() - «1.5h»', 'A duration is a whole number'],
  ['select a«^»2 from root.b', 'no power operator'],
  ['select a «/*» x */ from root.b', 'A comment begins with "--" and a space'],
  ["select top_k(a, 'k'=«2») from root.b", "value goes in quotes: 'k'='2'", "'2'"],
  ['select a from root.b where a = «null»', 'IS NULL'],
  ['select a from root.b where a = «NaN»', 'NOT (x = x)'],
  ['select a + «9223372036854775808» from root.b', 'too large for an INT64', '9223372036854775808.0'],
  ['select a + «10-2-3» from root.b', 'reads as a date', '10 - 2 - 3'],
  ['select a from root.b where time > «2023-02-29»', 'not a real date'],
  ['select a from root.b where time > «2024-01-01T25:00»', 'not a real date'],
  ['select a from root.b where time > «now» - 1h', 'with parentheses', 'now()'],
  ['select a from root.b where time > now() - «5min»', 'ms, s, m, h, d, w, mo or y'],
  ["select a from root.b where time > now() - «interval '1 hour'»", 'Leave out INTERVAL'],
  ['select a from root.b where time - «5min» > 0', 'A duration is a whole number'],
  ['select a from root.b group by «5m»', 'goes in parentheses', '(5m)'],
  ['select a from root.b group by («5»)', 'with a unit'],
  ['select a from root.b group by («99999999999999999d»)', 'too long'],
  ['select a from root.b group by ([1, 2«]», 1h)', 'the ")" of [start, end)'],
  ['select a from root.b group by (1h), «session(1h)»', 'one way to group rows'],
  ['select a from root.b group by «device»', 'ALIGN BY DEVICE'],
  ['select a from root.b limit «1.5»', 'whole number'],
  ['select a from root.b align by device «limit» 1', 'LIMIT must come before ALIGN BY'],
  ['select a from root.b where a «where» b', 'Join the conditions with AND'],
  ['select a from root.b; «select» c from root.d', 'Only one statement'],
  ['select a from «(»select b from root.c)', 'cannot hold another'],
  ['«insert» into root.a(time, b) values (1, 2)', 'INSERT is not offered'],
  ['«DELETE» from root.a.b', 'DELETE is not offered'],
  ['«create» timeseries root.a.b with datatype=INT32', 'CREATE is not offered'],
  ['select a «into» root.c(d) from root.b', 'SELECT INTO is not offered'],
  ['select avg(a) from root.b group by (1h), «tags»(city)', 'GROUP BY TAGS is not offered'],
  ["show timeseries root.** where «tags»(a) = 'b'", 'TAGS is not offered'],
  ['select count(«distinct» a) from root.b', 'DISTINCT is not offered'],
];

it.each(MISTAKES)('%s', (marked, message, suggestion = undefined) => {
  const error = refusalOf(marked.replace(/[«»]/g, ''));
  expect(error?.message).toContain(message);
  expect(error?.range).toEqual({ start: marked.indexOf('«'), end: marked.indexOf('»') - 1 });
  expect(error?.fix?.edits).toEqual(suggestion && [{ range: error?.range, text: suggestion }]);
  expect(error?.kind).toBe(message.includes('not offered') ? 'statement' : 'syntax');
});
