import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseStatement } from '../../../src/language/parse.ts';
import { fillVariables } from '../../../src/plugin/variables/fill-variables.ts';
import { DEFAULT_LIMITS } from '../../../src/limits/limits.ts';
import { ask } from '../../support/ask.ts';
import { grafanaReplace, type Variables } from './grafana-replace.ts';

const fill = (sql: string, variables: Variables) => fillVariables(sql, grafanaReplace(variables));

type Case = [typed: string, value: Variables[string], filled: string];

function table(title: string, before: string, cases: Case[]) {
  describe(title, () => {
    it.each(cases)('%s with %j', (typed, v, filled) => {
      expect(fill(before + typed, { v, two: ['x', 'y'], __interval_ms: '500' })).toEqual({ sql: before + filled });
    });
  });
}

table('in a path', 'select s from ', [
  ['root.plant.$v', 'pump1', 'root.plant.pump1'],
  ['root.plant.${v}', ['pump1'], 'root.plant.pump1'],
  ['root.[[v]].d', ['a', 'b', 'a'], 'root.{a,b}.d'],
  ['root.$v', 'my pump', 'root.`my pump`'],
  ['root.$v', '`my pump`', 'root.`my pump`'],
  ['root.$v', 'a`b', 'root.`a``b`'],
  ['root.$v', '10.0.0.1', 'root.`10.0.0.1`'],
  ['root.$v', '7', 'root.`7`'],
  ['root.$v', '*', 'root.`*`'],
  ['root.$v', ['a,b', '}'], 'root.{`a,b`,`}`}'],
  ['root.$v', [], 'root.{}'],
  ['root.$v', '', 'root.{}'],
  ['root.pump$v', ['1', '2'], 'root.{pump1,pump2}'],
  ['root.${v}_$two', ['a', 'b'], 'root.{a_x,a_y,b_x,b_y}'],
  ['root.{$v,`c d`}', ['a', 'b'], 'root.{a,b,`c d`}'],
  ['root.p{$v, 9}', ['1', '2'], 'root.{p1,p2,p9}'],
  ['root.`line $v`', ['1', '`'], 'root.{`line 1`,`line ```}'],
  ['root.`{$v}`', 'a', 'root.`{a}`'],
  ['root.$v*', 'pu', 'root.pu*'],
  ['root.*$v*', '', 'root.*'],
  ['root.$v.d', { all: '*' }, 'root.*.d'],
  ['root.${v:raw}', 'plant.pump*', 'root.plant.pump*'],
  ['root.${v:csv}', ['a', 'b c'], 'root.{a,`b c`}'],
  ['root.${v:text}', ['a', 'b'], 'root.`a + b`'],
]);

table('as whole paths', 'select s from ', [
  ['$v', 'root.plant.pump1', 'root.plant.pump1'],
  ['$v', 'root.a.`b.c`', 'root.a.`b.c`'],
  ['$v', 'root.a where true', 'root.`a where true`'],
  ['$v.*', ['root.a.x', 'root.a.y'], 'root.a.{x,y}.*'],
  ['$v.$two, root.z', ['root.a.x', 'root.b'], 'root.a.x.{x,y}, root.b.{x,y}, root.z'],
  ['$v', [], 'root.{}'],
]);

table('in a condition', 'select s from root.d where ', [
  ['s > $v', '-1.5e3', 's > -1.5e3'],
  ['s > $v', '1 or true', "s > '1 or true'"],
  ['s = $v', 'true', 's = true'],
  ['s = $v', 'running', "s = 'running'"],
  ['s = $v', '007', "s = '007'"],
  ['s = $v', '', "s = ''"],
  ['s > `$v`', 'other', 's > other'],
  ['s > $v.s', 'd2', 's > d2.s'],
  ['$v > 1', 'not', '`not` > 1'],
  ['$v > 1', 'root.a.s', 'root.a.s > 1'],
  ['time >= $v', '2026-01-02T03:04:05Z', 'time >= 2026-01-02T03:04:05Z'],
  ['time >= now() - $v', '1h30m', 'time >= now() - 1h30m'],
  ['s between $v and $v and $v', 'a', "s between 'a' and 'a' and a"],
  ["s = '$v'", "it's", "s = 'it''s'"],
  ['s = "$v"', 'a"\\', 's = "a""\\"'],
  ["s = 'it''s $v'", '1', "s = 'it''s 1'"],
  ["s = '${v:pipe}'", ["'", 'b'], "s = '''|b'"],
  ["s = '${v:raw}'", "'", "s = ''''"],
  ['s in ($v)', ['1', '2.5'], 's in (1, 2.5)'],
  ['s in ($v)', ['1', "o'k"], "s in ('1', 'o''k')"],
  ["s not in ('z', '$v')", ['1', '2'], "s not in ('z', '1', '2')"],
  ['s in (${v:singlequote})', ['1', "'"], "s in ('1', '''')"],
  ['s in (${v:csv})', ['1', '2) or (3'], "s in ('1', '2) or (3')"],
  ['s like $v', '1%', "s like '1%'"],
  ['s regexp $v', 'a.*', "s regexp 'a.*'"],
  ["s regexp '^$v$'", ['a.b', 'c|'], "s regexp '^(?:a\\.b|c\\|)$'"],
  ["s regexp '$v'", { all: '.*' }, "s regexp '.*'"],
]);

table('elsewhere', '', [
  ['select $v from root.d', ['a', 'b'], 'select {a,b} from root.d'],
  ['select $v from root.d', 'from', 'select `from` from root.d'],
  ['select $v from root.d', 'desc', 'select `desc` from root.d'],
  ['select s * $v from root.d', '2', 'select s * 2 from root.d'],
  ['select s as $v from root.d', 'mean flow', 'select s as `mean flow` from root.d'],
  ['select s as $v from root.d', '7', 'select s as `7` from root.d'],
  ['select $v(s) from root.d', 'max_value', 'select max_value(s) from root.d'],
  ['select $v(s) from root.d', 'not', 'select `not`(s) from root.d'],
  ["select top_k(s, 'k' = $v) from root.d", '3', "select top_k(s, 'k' = '3') from root.d"],
  ["select f(s, 'regex' = '$v') from root.d", ['a', 'b'], "select f(s, 'regex' = '(?:a|b)') from root.d"],
  ['select avg(s) from root.d group by($v)', '5m', 'select avg(s) from root.d group by(5m)'],
  ['select avg(s) from root.d group by(${v}m)', '5', 'select avg(s) from root.d group by(5m)'],
  ['select avg(s) from root.d group by($v)', '$__interval', 'select avg(s) from root.d group by($__interval)'],
  ['select avg(s) from root.d group by(${__interval_ms}ms)', '', 'select avg(s) from root.d group by(500ms)'],
  ['select s from root.d fill($v)', 'previous', 'select s from root.d fill(previous)'],
  ['select s from root.d fill($v)', 'none', "select s from root.d fill('none')"],
  ['select s from root.d order by time $v', 'desc', 'select s from root.d order by time desc'],
  ['select s from root.d limit $v', '10', 'select s from root.d limit 10'],
  ['show timeseries $v.*', ['root.a', 'root.b'], 'show timeseries root.{a,b}.*'],
  ['show child nodes $v', 'root', 'show child nodes root'],
  ['show child nodes $v', '', 'show child nodes root.{}'],
  ['show devices where device contains $v', '1', "show devices where device contains '1'"],
  ['show timeseries where datatype = $v', 'FLOAT', 'show timeseries where datatype = FLOAT'],
]);

it.each([
  "select f(s, 'window' = '$__interval_ms') from root.d where $__timeFilter group by(${__interval_ms})",
  "select regexreplace(s, 'replace' = '$1') from root.$unknown.${v}_$unknown -- $v",
  "select s from root.d where s = '$v",
])('leaves macros, unknown variables, comments and unclosed text alone: %s', (sql) => {
  expect(fill(sql, { v: 'a\nb', __interval_ms: '500' })).toEqual({ sql });
});

it.each<Case>([
  ['select s from root.d where s = $v', ['a', 'b'], '$v has 2 values, where only one fits'],
  ["select s from root.d where s like '%$v%'", ['a', 'b'], 'or use it in IN (...)'],
  ['select s from root.d limit $v', ['1', '2'], '$v has 2 values'],
  ['select s from root.d where s in ($v)', [], '$v has nothing selected'],
  ['select $v(s) from root.d', ['avg', 'sum'], '$v has 2 values'],
  ['select s from root.$v*', 'a b', '$v stands beside a star'],
  ['select s from $v', 'pump1', '$v begins a path, so its values must begin with root'],
  ['show devices $v', ['root.a.b', 'root.c.d'], 'which only FROM can list'],
  ['select s from root.$v$v$v', Array.from({ length: 100 }, (_, i) => `n${i}`), 'over 100,000 combinations'],
])('says why %s cannot be filled in, and leaves it as typed', (sql, v, message) => {
  expect(fill(sql, { v })).toMatchObject({ sql, problem: { message: expect.stringContaining(message) } });
});

it('selects just the chosen devices', async () => {
  const { sql } = fill('select last $m from root.plant.$d', { m: ['flow', 'speed'], d: ['pump3', 'pump1'] });
  const { rows } = await ask(sql);
  expect(rows.map((row) => row[1]).sort()).toEqual(
    ['pump1.flow', 'pump1.speed', 'pump3.flow', 'pump3.speed'].map((path) => `root.plant.${path}`)
  );
});

describe('whatever the values', () => {
  const fragment = fc.constantFrom(
    ...[
      '`',
      "'",
      '"',
      '\\',
      ';',
      ',',
      '.',
      '*',
      '(',
      ')',
      '{',
      '}',
      '-- ',
      '-',
      '\n',
      ' ',
      '$v',
      '[[v]]',
      '1',
      'é',
      'a',
    ],
    ...[
      'root.',
      'from',
      ' or true',
      'not',
      'time',
      'null',
      'limit',
      'case',
      'last',
      'now',
      'as',
      'select',
      '5m',
      'desc',
    ]
  );
  const value = fc.array(fragment, { minLength: 1, maxLength: 5 }).map((parts) => parts.join(''));
  const unquoted = value.filter((text) => !/^`.*`$/s.test(text));
  const several = (item: fc.Arbitrary<string>) => fc.uniqueArray(item, { minLength: 1, maxLength: 3 });
  const options = { seed: 7, numRuns: 600 };

  const tree = (sql: string) =>
    JSON.parse(JSON.stringify(parseStatement(sql, DEFAULT_LIMITS), (key, it) => (key === 'range' ? undefined : it)));
  const filledTree = (sql: string, v: string | string[]) => tree(fill(sql, { v }).sql);
  const step = (names: string[]) => (names.length > 1 ? { kind: 'choice', names } : { kind: 'name', name: names[0] });

  it('a level of a path is exactly those names', () => {
    fc.assert(
      fc.property(several(unquoted), fc.constantFrom('$v', '`$v`', '{$v}'), (names, typed) => {
        const expected = tree('select s from root.X.d where s > 1');
        expected.from[0].steps[0] = step(names);
        expect(filledTree(`select s from root.${typed}.d where s > 1`, names)).toEqual(expected);
      }),
      options
    );
  });

  it('a list in quotes is exactly those texts', () => {
    fc.assert(
      fc.property(several(value), fc.constantFrom("'$v'", '"$v"', '${v:sqlstring}'), (texts, typed) => {
        const expected = tree("select s from root.d where s in ('X') limit 1");
        expected.where.items = texts.map((value) => ({ kind: 'string', value }));
        expect(filledTree(`select s from root.d where s in (${typed}) limit 1`, texts)).toEqual(expected);
      }),
      options
    );
  });

  it('a bare variable is one leaf of the tree, or else the statement is refused', () => {
    const leaves = new Set(['path', 'string', 'number', 'boolean', 'duration', 'instant', 'variable']);
    const outline = (it: object) =>
      JSON.stringify(it, (key, node) => (leaves.has(node?.kind) || key === 'alias' ? 'leaf' : node));
    const statement = fc.constantFrom(
      'select $v, s from root.d',
      'select abs($v) + 1 as $v from root.d',
      'select s from root.d where s = $v and t < 1',
      'select s from root.d where $v and s-$v > 1',
      'select s from root.d where s between $v and $v limit 1',
      'select s from root.d order by $v, s'
    );
    let accepted = 0;
    fc.assert(
      fc.property(statement, value, (sql, v) => {
        let filled;
        try {
          filled = filledTree(sql, v);
        } catch (error) {
          expect(error).toMatchObject({ kind: 'syntax' });
          return;
        }
        accepted++;
        expect(outline(filled)).toBe(outline(filledTree(sql, 'x')));
      }),
      options
    );
    expect(accepted).toBeGreaterThan(options.numRuns * 0.9);
  });
});
