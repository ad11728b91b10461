import { expect, it } from 'vitest';
import { formatQuery, formatStatements } from '../../src/language/format.ts';
import { DEFAULT_LIMITS } from '../../src/limits/limits.ts';

const long = 'a_measurement_with_a_rather_long_name';

it.each([
  [
    'a clause to a line',
    `select a,-b,Top_K( c,"k" = '2' )as x from ROOT . d* where!ok&&TIME>NOW()-1h group by([1,2),1h) fill (previous) limit 1 offset 2`,
    `SELECT a, -b, Top_K(c, "k"='2') AS x\nFROM root.d*\nWHERE !ok && time > now() - 1h\nGROUP BY ([1, 2), 1h)\nFILL(PREVIOUS)\nLIMIT 1 OFFSET 2;`,
  ],
  ['names that look like keywords', 'select last,end from root.from', 'SELECT last, end\nFROM root.from;'],
  [
    'long lists',
    `select last ${long}, f(${long}, 1), ${long} from root.a`,
    `SELECT LAST\n  ${long},\n  f(${long}, 1),\n  ${long}\nFROM root.a;`,
  ],
  [
    'long conditions',
    `select a from root.a where ${long} between 1 and 2 and (${long} or b) or ${long}`,
    `SELECT a\nFROM root.a\nWHERE ${long} BETWEEN 1 AND 2\n  AND (${long} OR b)\n  OR ${long};`,
  ],
  [
    'comments',
    '-- head\nselect a, -- one\n b from root.a\n  -- own line\nwhere a>1 -- end\n;;show devices;\n-- last',
    '-- head\nSELECT\n  a, -- one\n  b\nFROM root.a\n-- own line\nWHERE a > 1; -- end\n\nSHOW DEVICES;\n\n-- last',
  ],
  [
    'a statement in FROM',
    'select max(p) from(select avg(x)as p from root.a group by(8h,offset = -2h),value (extract(hour from time)))limit 1',
    'SELECT max(p)\nFROM (\n  SELECT avg(x) AS p\n  FROM root.a\n  GROUP BY (8h, offset=-2h), VALUE(extract(hour FROM time))\n)\nLIMIT 1;',
  ],
  ['nothing', ' ; ', ''],
])('lays out %s', (_, text, formatted) => {
  expect(formatStatements(text, DEFAULT_LIMITS)).toBe(formatted);
});

it("leaves the semicolon off a panel's query", () => {
  expect(formatQuery("select ';' from root.a; -- x;", DEFAULT_LIMITS)).toBe("SELECT ';'\nFROM root.a -- x;");
});

it('places a mistake in the whole script', () => {
  expect(() => formatStatements('show devices; selct a', DEFAULT_LIMITS)).toThrow(
    expect.objectContaining({ range: { start: 14, end: 19 } })
  );
});
