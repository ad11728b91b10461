import { describe, expect, it } from 'vitest';
import { isApacheQuery, migrateQuery, migrateVariableQuery } from '../../src/query/migration.ts';
import { sessionOn } from '../support/ask.ts';

const CUSTOM = 'SQL: Full Customized';
const DROP_DOWN = 'SQL: Drop-down List';

describe('our own queries', () => {
  it('keep every field', () => {
    const query = {
      ...{ refId: 'B', version: 1, sql: ' select s\n', format: 'table', legend: '{{name}} ', timeShift: '1w' },
      ...{ zone: 'UTC', ignoreRange: true, allPoints: true, live: true, onServer: true },
      filters: [{ key: 'device', operator: '=|', value: 'a', values: ['a', 'b'] }],
    };
    expect(migrateQuery(query)).toEqual(query);
  });

  it.each([[null], [7], [[]], [{}], [{ sql: 7, format: 'pie', legend: {}, live: 'no', datasource: {} }]])(
    'read %j as an empty query',
    (stored) => expect(migrateQuery(stored)).toEqual({ version: 1, sql: '' })
  );

  it('keep the version and the unknown fields of a later version, which runs with a warning', async () => {
    const query = { version: 2, sql: 'select s from root.a', smoothing: { points: 3 } };
    expect(migrateQuery(query)).toEqual(query);
    const answer = await sessionOn('Time,root.a.s\n0,1').query({
      query,
      from: 0,
      to: 9,
      intervalMs: 1,
      purpose: 'panel',
    });
    expect(JSON.stringify(answer)).toMatch(/(?:later|newer) version/);
  });

  it('drop a filter that is not one', () => {
    const filters = [null, { key: 'a' }, { key: 'a', operator: '=|', value: '', values: 7 }];
    expect(migrateQuery({ sql: '', filters }).filters).toEqual([]);
  });
});

describe("queries of Apache's plugin", () => {
  const paths = ['plant', 'pump1', 'flow'];

  it.each<[object, string]>([
    [{ expression: ['s1', 's1 + s2'], prefixPath: ['root.a', 'root.b'] }, 'select s1, s1 + s2|from root.a, root.b'],
    [
      { sqlType: CUSTOM, expression: ['s'], prefixPath: ['$d'], condition: 'a or b', control: 'limit 3', sql: 'stale' },
      'select s|from $d|where a or b|limit 3',
    ],
    [{ sqlType: CUSTOM, expression: [''], prefixPath: [''] }, ''],
    [{ sqlType: DROP_DOWN, paths, expression: [''], control: 'limit 1' }, 'select flow|from root.plant.pump1'],
    [{ sqlType: DROP_DOWN, paths: ['**', '`a b`', 'c d', '*'] }, 'select *|from root.**.`a b`.`c d`'],
    [
      { sqlType: DROP_DOWN, paths, aggregateFun: 'AVG', groupBy: { samplingInterval: '$w', step: '' } },
      'select avg(flow)|from root.plant.pump1|group by ([$__from, $__to), $w)',
    ],
    [
      {
        ...{ sqlType: DROP_DOWN, paths, aggregateFun: 'SUM', condition: 'flow > 1', fillClauses: '(previous)' },
        groupBy: { samplingInterval: '1h', step: '2h', groupByLevel: ',level=1' },
      },
      'select sum(flow)|from root.plant.pump1|where flow > 1|group by ([$__from, $__to), 1h, 2h), level = 1|fill(previous)',
    ],
    [
      { sqlType: DROP_DOWN, paths, aggregateFun: 'COUNT', groupBy: { groupByLevel: 'group by level=1' } },
      'select count(flow)|from root.plant.pump1|group by level = 1',
    ],
  ])('%j', (stored, lines) => {
    expect(isApacheQuery(stored)).toBe(true);
    expect(migrateQuery(stored).sql).toBe(lines.replaceAll('|', '\n'));
  });

  it('give way to the text once it has been edited here', () => {
    const stored = { sqlType: CUSTOM, expression: ['s'], prefixPath: ['root.a'] };
    expect(migrateQuery({ ...stored, ...migrateQuery(stored), sql: 'edited' }).sql).toBe('edited');
  });

  it.each(['panel', 'alert'] as const)('run as they are, for a %s', async (purpose) => {
    const session = sessionOn('Time,root.a.d.s\n0,1\n500,3\n1000,8\n2000,100');
    const query = {
      sqlType: DROP_DOWN,
      paths: ['a', 'd', 's'],
      aggregateFun: 'AVG',
      groupBy: { samplingInterval: '1s' },
    };
    const { frames } = await session.query({ query, from: 0, to: 2000, intervalMs: 1, purpose });
    expect(frames[0].fields.map(({ values }) => [...values])).toEqual([
      [0, 1000],
      [2, 8],
    ]);
  });

  it("list last levels for a variable's SHOW CHILD PATHS, which ours do not", () => {
    expect(migrateVariableQuery('SHOW CHILD PATHS root.a').sql).toBe('SHOW CHILD nodes root.a');
    expect(migrateVariableQuery({ sql: 'show child paths root.a' }).sql).toBe('show child paths root.a');
  });
});
