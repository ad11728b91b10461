import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { deviceChoices, functionChoices, seriesChoices } from '../../src/assist/builder/choices.ts';
import { conditionValue, groupBy, newCall, setAttribute, toggleSeries } from '../../src/assist/builder/edits.ts';
import type { BuilderQuery } from '../../src/assist/builder/model.ts';
import { readQuery } from '../../src/assist/builder/read.ts';
import { pathsToOpen, treeAction, treeRows } from '../../src/assist/builder/series-tree.ts';
import { writeQuery } from '../../src/assist/builder/write.ts';
import { patternsOfText } from '../../src/assist/cursor.ts';
import { diagnose } from '../../src/assist/diagnostics.ts';
import { findFunction } from '../../src/assist/function-help.ts';
import { parsePath } from '../../src/paths/path.ts';
import { damagedStatements } from '../language/random-statements.ts';
import { conformanceStatements, treeOf } from '../language/trees.ts';
import { DEMO, knowledgeOf } from './knowledge.ts';

const knowledge = knowledgeOf();
const { functions } = knowledge;

const read = (sql: string) => (readQuery(sql) as { query: BuilderQuery }).query;

function write(query: BuilderQuery) {
  const written = writeQuery(query);
  return 'sql' in written ? written.sql.replace(/\n\s*/g, ' ') : written.problem;
}

describe('reading and writing', () => {
  it('round-trips every conformance statement, or declines it with a reason', () => {
    const statements = conformanceStatements();
    const shown = statements.map((sql) => ({ sql, query: read(sql) })).filter(({ query }) => query);
    const withoutDefaults = (sql: string) => treeOf(sql.replace(/ asc\b| align by time/gi, ''));
    shown.forEach(({ sql, query }) => expect(withoutDefaults(write(query)), sql).toEqual(withoutDefaults(sql)));
    expect(shown.length / statements.length).toBeGreaterThan(0.6);
  });

  it('never throws', () => {
    fc.assert(
      fc.property(damagedStatements, (sql) => Object.keys(readQuery(sql)).length === 1),
      { seed: 1, numRuns: 200 }
    );
  });

  it('reads a column as a series and its steps', () => {
    expect(read("select cast(top_k((a + b) * 2, 'k'='$n') as INT32) as `x y` from root.$d").columns).toEqual([
      {
        series: 'a',
        alias: 'x y',
        steps: [
          { kind: 'arithmetic', operator: '+', operand: 'b' },
          { kind: 'arithmetic', operator: '*', operand: '2' },
          { kind: 'call', name: 'top_k', inputs: [], attributes: [['k', '$n']] },
          { kind: 'cast', type: 'INT32' },
        ],
      },
    ]);
  });

  it.each([
    "SELECT LAST * FROM root.a.*, $d WHERE time > now() - 1h AND a NOT IN (1, 2) AND b LIKE 'x%' AND c IS NULL",
    'SELECT a - (b - c), max_by(a, b) FROM root.a WHERE a + 1 BETWEEN 1 AND 2 ORDER BY a DESC, time LIMIT 5 OFFSET 1',
    'SELECT avg(a) FROM root.a GROUP BY ($__interval, 1m), LEVEL = 1, 2 HAVING avg(a) > 1 FILL(PREVIOUS, 5m)',
    'SELECT __endTime, count(a) FROM root.a GROUP BY CONDITION(a > 1 OR b, KEEP >= 2) ALIGN BY DEVICE',
    'SELECT avg(a) AS $name FROM root.a GROUP BY ([$__from, $__to), 1h)',
    'SELECT avg(a) FROM root.a GROUP BY ((0, now() - 1d], 1h, 5m)',
  ])('shows %s', (sql) => {
    expect(write(read(sql))).toBe(sql);
  });

  it.each([
    ['select a from root.a -- note', 'has comments'],
    ['show devices', 'does not begin with SELECT'],
    ['select a form root.a', 'has a mistake. "form" is not a keyword'],
    ['select case when a then 1 end from root.a', 'uses CASE'],
    ['select 1 - a from root.a', 'not a series with functions'],
    ['select a from root.a where a or b', 'with OR'],
    ['select a from (select b as a from root.a)', 'has a statement in FROM'],
    ['select a from root.a slimit 1', 'SLIMIT'],
    ["select top_k(a, 'k'=$n) from root.a", 'no field for'],
    ["select a from root.a where t like 'x' escape '!'", 'no field for'],
  ])('declines %s', (sql, reason) => {
    expect(readQuery(sql)).toEqual({ reason: expect.stringContaining(reason) });
  });

  const base = read('select a from root.a');
  const where = (value: string): BuilderQuery => ({ ...base, where: [{ subject: 'a', operator: '>', value }] });

  it.each([
    ['an unfinished filter', where(''), 'SELECT a FROM root.a'],
    ['a field as one operand', where('1 or b'), 'SELECT a FROM root.a WHERE a > (1 OR b)'],
    ['a comment in a field', where('1 -- x'), 'A field cannot hold a comment or a ";".'],
    ['a mistake in a field', { ...base, limit: '1.5' }, 'Expected a whole number, but found "1.5".'],
    ['no device', { ...base, from: [] }, ''],
  ])('writes %s', (_, query, text) => {
    expect(write(query)).toBe(text);
  });
});

describe('edits', () => {
  it.each([
    ['', 'root.a.`x y`', 'SELECT `x y` FROM root.a ALIGN BY DEVICE'],
    ['select x from root.a', 'root.b.x', 'SELECT x FROM root.a, root.b'],
    ['select x from root.*', 'root.b.y', 'SELECT x, y FROM root.*'],
    ['select max(abs(x)) * 2 from root.a', 'root.a.y', 'SELECT max(abs(x)) * 2, max(y) FROM root.a'],
    ['select x, y from root.a', 'root.a.x', 'SELECT y FROM root.a'],
    ['select x from root.a, root.b', 'root.a.x', 'SELECT x FROM root.b'],
    ['select x from root.a', 'root.a.x', ''],
  ])('in %j, ticks or unticks %s', (sql, path, result) => {
    expect(write(toggleSeries(read(sql), parsePath(path)!, functions))).toBe(result);
  });

  it.each([
    ['time', 'SELECT avg(x), last_value(t), max(y) FROM root.a GROUP BY ($__interval)'],
    ['condition', 'SELECT avg(x), last_value(t), max(y) FROM root.a GROUP BY CONDITION(x > 0, KEEP >= 1)'],
    ['none', 'SELECT x, t, max(y) FROM root.a'],
  ] as const)('groups by %s, with an aggregate for each column', (kind, result) => {
    const typeOf = (series: string) => (series === 't' ? 'TEXT' : 'FLOAT');
    expect(write(groupBy(read('select x, t, max(y) from root.a'), kind, { functions, typeOf }))).toBe(result);
  });

  it('starts a call with what it needs, and sets and clears attributes', () => {
    const call = newCall(findFunction(functions, 'top_k')!, 'x') as Parameters<typeof setAttribute>[0];
    expect(call).toMatchObject({ inputs: [], attributes: [['k', '5']] });
    expect(newCall(findFunction(functions, 'max_by')!, 'x')).toMatchObject({ inputs: ['x'] });
    expect(setAttribute(call, 'k', '2')).toMatchObject({ attributes: [['k', '2']] });
    expect(setAttribute(call, 'k', '')).toMatchObject({ attributes: [] });
  });

  it('starts every function as a call that the engine accepts', async () => {
    const refused = [];
    for (const help of functions.filter(({ name }) => name !== 'count_time')) {
      const series = { FLOAT: 'flow', TEXT: 'state', BOOLEAN: 'running' };
      const name =
        Object.entries(series).find(([type]) => help.inputs[0].types.includes(type as never))?.[1] ?? 'speed';
      const columns = [{ series: name, steps: [newCall(help, name)], alias: '' }];
      const sql = write({ ...read('select a from root.plant.pump1'), columns });
      const found = await diagnose({ typed: sql, filled: sql }, DEMO.createContext());
      refused.push(...found.map(({ message }) => `${sql}: ${message}`));
    }
    expect(refused).toEqual([]);
  });

  it.each([
    ["it's", '=', 'TEXT', "'it''s'"],
    ["'a'", '=', 'TEXT', "'a'"],
    ['$state', '=', 'TEXT', '$state'],
    ['a, b', 'IN', 'TEXT', "'a', 'b'"],
    ['a%', 'NOT LIKE', undefined, "'a%'"],
    [' b * 2 ', '>', 'FLOAT', 'b * 2'],
  ] as const)('takes %j after %s for a %s', (typed, operator, type, value) => {
    expect(conditionValue(typed, operator, type)).toBe(value);
  });
});

it('offers devices, their series, and the functions that suit a type', async () => {
  expect(await deviceChoices('turb', knowledge)).toEqual([
    'root.plant.turbine1',
    'root.plant.turbine2',
    'root.plant.*',
  ]);
  expect(await seriesChoices(['root.plant.meter*'], 'volt', knowledge)).toEqual([{ text: 'voltage', type: 'FLOAT' }]);
  const forText = functionChoices(functions, 'TEXT').flatMap((group) => group.functions.map(({ name }) => name));
  expect(forText).toContain('upper');
  expect(forText).not.toContain('avg');
});

describe('the tree of series', () => {
  const folder = (name: string) => ({ name, hasChildren: true });
  const rows = treeRows(
    new Map([
      ['root', { items: [folder('a'), folder('b')], total: 2 }],
      ['root.a', { items: [{ name: 'x', type: 'FLOAT' as const, hasChildren: false }], total: 3 }],
    ])
  );

  it('lists open nodes depth first', () => {
    expect(rows).toMatchObject([
      { id: 'root.a', depth: 0, open: true, hidden: 2 },
      { id: 'root.a.x', depth: 1, type: 'FLOAT' },
      { id: 'root.b', depth: 0, open: false },
    ]);
  });

  it("opens on the query's first device", () => {
    expect(pathsToOpen(patternsOfText('root.a.p*.b'))).toEqual([['root'], ['root', 'a']]);
    expect(pathsToOpen([])).toEqual([['root']]);
  });

  it.each([
    [0, 'ArrowDown', 'move root.a.x'],
    [0, 'ArrowUp', 'move root.a'],
    [0, 'ArrowLeft', 'fold root.a'],
    [0, 'ArrowRight', 'move root.a.x'],
    [1, 'ArrowLeft', 'move root.a'],
    [1, ' ', 'pick root.a.x'],
    [2, 'ArrowRight', 'fold root.b'],
    [2, 'Enter', 'fold root.b'],
    [2, 'Tab', undefined],
  ])('on row %i takes %j', (index, key, expected) => {
    const action = treeAction(rows, index, key);
    expect(action && `${action.kind} ${action.row.id}`).toBe(expected);
  });
});
