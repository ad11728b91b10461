import { describe, expect, it } from 'vitest';
import { columnName } from '../../src/language/column-name.ts';
import { StatementGrammar } from '../../src/language/grammar/statement-grammar.ts';
import { parseExpression, parseStatement } from '../../src/language/parse.ts';
import { printExpression, printStatement } from '../../src/language/print.ts';
import { splitStatements } from '../../src/language/split.ts';
import { tokenize } from '../../src/language/tokenize.ts';
import { operandsOf } from '../../src/language/traversal.ts';
import type { Expression } from '../../src/language/expression.ts';
import { DEFAULT_LIMITS } from '../../src/limits/limits.ts';
import { refusalOf } from './trees.ts';

const parse = (text: string) => parseExpression(text, DEFAULT_LIMITS);

/** Like `and(comparison(a, 1), b)`. */
function shapeOf(expression: Expression): string {
  const operands = operandsOf(expression);
  const head = expression.kind === 'arithmetic' ? expression.operators.join('') : expression.kind;
  return operands.length > 0 ? `${head}(${operands.map(shapeOf).join(', ')})` : printExpression(expression);
}

it("has a grammar that passes chevrotain's checks", () => {
  expect(() => new StatementGrammar({ validate: true })).not.toThrow();
});

it.each([
  ['a + b * c - d', '+-(a, *(b, c), d)'],
  ['(a + b) + c', '++(a, b, c)'],
  ['a - (b - c)', '-(a, -(b, c))'],
  ['not a > 1', 'comparison(not(a), 1)'],
  ['a or b && c | d', 'or(a, and(b, c), d)'],
  ['x between 1 and 5 and y > 0', 'and(between(x, 1, 5), comparison(y, 0))'],
  ['a + 1 in (2) is null', 'isNull(in(+(a, 1)))'],
  ["a = b not like 'x'", 'like(comparison(a, b))'],
  ['a--b', '-(a, negate(b))'],
  ['a -- b\n + 1', '+(a, 1)'],
  ['- 1 - +a', '-(-1, a)'],
  ['-(1)', 'negate(1)'],
  ['s1*2', '*(s1, 2)'],
  ['s1 * -1', '*(s1, -1)'],
  ['s1*-1', '*(s1, -1)'],
  ['s1*.5', '*(s1, .5)'],
  ['s* - 1', '-(s*, 1)'],
  ['s* in (1)', 'in(s*)'],
  ['* * 2', '*(*, 2)'],
  ['-*', 'negate(*)'],
  ['d*.*x* / *1', '/(d*.*x*, *1)'],
  ['not + case*2', '+(`not`, *(`case`, 2))'],
  ['case when end then end end', 'case(`end`, `end`)'],
  ['select.from + 1d', '+(select.from, 1d)'],
  ['température + 0700HK', '+(`température`, 0700HK)'],
  ['2 * now() - 1h', '*(2, now() - 1h)'],
  ['$__to - $__interval', '$__to - $__interval'],
  ['$__to - $__from', '-($__to, $__from)'],
  ['$__timeFilter(time) and p${n}.[[m]]', 'and($__timeFilter, p${n}.[[m]])'],
  ['pump{1,2}.{`a,b`, c}', '{pump1,pump2}.{`a,b`,c}'],
])('reads %j as %s', (text, shape) => {
  expect(shapeOf(parse(text))).toBe(shape);
});

it.each([
  ['select last from root.a', 'SELECT `last` FROM root.a'],
  ['select last * from root.a', 'SELECT LAST * FROM root.a'],
  ['select last(a) from root.a', 'SELECT LAST a FROM root.a'],
  ['select*from root.d* limit 1;', 'SELECT * FROM root.d* LIMIT 1'],
  ['select from as from from root.from', 'SELECT `from` AS `from` FROM root.from'],
  ['select a from $d offset 1 limit $n', 'SELECT a FROM $d LIMIT $n OFFSET 1'],
  ['select a from root.a group by level=1,2, time(1h)', 'SELECT a FROM root.a GROUP BY (1h), LEVEL = 1, 2'],
  ['select a from root.a group by count(keep, 2)', 'SELECT a FROM root.a GROUP BY COUNT(keep, 2)'],
  ['select a from root.a fill(linear) order by linear', 'SELECT a FROM root.a ORDER BY linear FILL(LINEAR)'],
  ['explain analyze select `sin`(a) from root.a', 'EXPLAIN SELECT sin(a) FROM root.a'],
  ['show devices with storage group', 'SHOW DEVICES WITH DATABASE'],
  ['show databases details', 'SHOW DATABASES'],
  ['show storage group root.*', 'SHOW DATABASES root.*'],
])('reads %j as %s', (sql, printed) => {
  expect(printStatement(parseStatement(sql, DEFAULT_LIMITS))).toBe(printed);
});

describe('literals', () => {
  it.each([
    ['2024-02-29', Date.UTC(2024, 1, 29), undefined],
    ['2024/1/2 03:04', Date.UTC(2024, 0, 2, 3, 4), undefined],
    ['2024.01.02T03:04:05.5Z', Date.UTC(2024, 0, 2, 3, 4, 5, 500), 0],
    ['2024-01-02T03:04:05.123999-03:30', Date.UTC(2024, 0, 2, 3, 4, 5, 123), -12_600_000],
  ])('reads the datetime %s', (text, wallTime, offset) => {
    expect(parse(text)).toMatchObject({ base: { wallTime, offset } });
  });

  it('keeps the calendar parts of a duration apart, and truncates fine ones', () => {
    const duration = { years: 1, months: 2, milliseconds: 86_400_000 + 3 * 60_000 + 4 + 1 };
    expect(parse('now() - 1y2MO1d3m4ms1999us')).toMatchObject({ shifts: [{ sign: '-', duration }] });
  });

  it('takes attributes from among the arguments, unless they are in parentheses', () => {
    expect(parse(`f('k'="it""s", a, ('x'='y'))`)).toMatchObject({
      args: [{ kind: 'path' }, { kind: 'comparison' }],
      attributes: [{ key: { value: 'k' }, value: { value: 'it"s' } }],
    });
  });
});

it.each([
  ['((a+1)*2-1)%2+1.5', '((a + 1) * 2 - 1) % 2 + 1.5'],
  ['a - (b - c)', 'a - (b - c)'],
  ['a / (b * c)', 'a / (b * c)'],
  ['a * (b % c)', 'a * (b % c)'],
  ['a + (b - c)', 'a + b - c'],
  ['not (a<=b) or -(-1) <> 2', '!(a <= b) | -(-1) != 2'],
  ["t not like '1.\\%_%'", "t NOT LIKE '^1\\.%..*?$'"],
  ["t like '!_' escape '!'", "t LIKE '^_$'"],
  ["a * 2 not in (1, 'x', 1)", '(a * 2) NOT IN (1,x)'],
  ["case a when 3 then 'x' end", 'CASE WHEN a = 3 THEN "x" END'],
  ['-time + case when p then 1 end', '-(Time) + CASE WHEN p THEN 1 END'],
  ['case when p then 1 end in (1)', '(CASE WHEN p THEN 1 END) IN (1)'],
  ['round(time, -2)', 'ROUND(Time,-2)'],
  ["cast(a, 'type'='TEXT')", 'cast(a, "type"="TEXT")'],
])('names the column %s %s', (text, name) => {
  expect(columnName(parse(text))).toBe(name);
});

it('splits a script outside quotes and comments', () => {
  expect(splitStatements("-- one; two\nselect ';' from `;`;;\n show devices -- end\n; select 'open; x")).toEqual([
    { text: "select ';' from `;`", offset: 12 },
    { text: 'show devices', offset: 35 },
    { text: "select 'open; x", offset: 57 },
  ]);
});

it('calls a word a keyword only where it is one', () => {
  const kinds = tokenize("select count(end), d* -- c\nfrom root.$d where t > 1d 'x").map(({ kind }) => kind);
  expect(kinds.join(' ')).toBe(
    'keyword function punctuation name punctuation punctuation wildcard comment keyword keyword punctuation variable ' +
      'keyword name operator duration unclosed'
  );
});

describe('limits', () => {
  const select = (expression: string) => `select ${expression} from root.a`;
  const nested = (open: string, close: string, depth: number) => select(open.repeat(depth) + 'a' + close.repeat(depth));

  it.each([
    ['(', ')'],
    ['sin(', ')'],
    ['(1 + ', ')'],
    ['!', ''],
    ['', ' = 1'],
    ['case when a then ', ' end'],
  ])('allows 200 levels of %j%j, and no more', (open, close) => {
    expect(refusalOf(nested(open, close, 200))).toBeUndefined();
    expect(refusalOf(nested(open, close, 201))?.message).toContain('"nesting" limit of 200');
    expect(refusalOf(nested(open, close, 10_000))?.kind).toBe('limit');
  });

  it('refuses 50,000 parentheses, even when the limit would allow them', () => {
    expect(refusalOf(nested('(', ')', 50_000))?.kind).toBe('limit');
    expect(refusalOf(nested('(', ')', 50_000), { ...DEFAULT_LIMITS, nesting: 1e6 })?.kind).toBe('limit');
    expect(refusalOf(select('a'))).toBeUndefined();
  });

  it('does not count a flat chain or a list as nesting', () => {
    expect(operandsOf(parse(Array(5000).fill('a * 2').join(' + ')))).toHaveLength(5000);
    expect(operandsOf(parse(Array(5000).fill('a = 1').join(' or ')))).toHaveLength(5000);
    expect(parse(`a in (${Array.from({ length: 20_000 }, (_, i) => i)})`)).toHaveProperty('items.length', 20_000);
  });

  it('measures a statement in bytes', () => {
    expect(refusalOf(select(`'${'x'.repeat(250_000)}'`))).toBeUndefined();
    expect(refusalOf(select(`'${'温'.repeat(90_000)}'`))?.message).toContain(
      '270,021 bytes, over the "statementBytes"'
    );
  });
});
