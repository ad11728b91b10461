import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { PROJECT } from '../support/requirements.ts';
import { backendSuite } from './client.ts';

const CSV = `Time,root.t.a.s1(DOUBLE),root.t.a.s2(FLOAT),root.t.a.on(BOOLEAN),root.t.a.state(TEXT),root.t.b.s1(DOUBLE)
1000,70,0.1,true,ok,
2000,90,,false,fault,5
3000,NaN,0.3,,ok,
9000,,,,,6
`;

const [A, B] = [{ device: 'root.t.a' }, { device: 'root.t.b' }];
const DAY = { from: Date.parse('2024-03-05T00:00Z'), to: Date.parse('2024-03-06T00:00Z') };

/** What Grafana's expressions and alerting demand of every answer, beyond its numbers. */
function expectContract(frames, type) {
  for (const { schema, data } of frames) {
    expect(schema).toMatchObject({ refId: 'A', meta: { type, typeVersion: [0, 1] } });
    const value = { frame: 'float64', nullable: true };
    const isSeries = type === 'timeseries-multi';
    expect(schema.fields.map(({ typeInfo }) => typeInfo)).toEqual(isSeries ? [{ frame: 'time.Time' }, value] : [value]);
    const [first] = data.values;
    if (isSeries) {
      expect(first.length).toBeGreaterThan(0);
      expect(first).toEqual([...new Set<number>(first)].sort((a, b) => a - b));
    } else {
      expect(first).toHaveLength(1);
    }
    // JSON has null for NaN too, and lists those apart. Any other null is padding.
    expect(data.values.at(-1).filter((v) => v === null)).toHaveLength(data.entities?.at(-1)?.NaN?.length ?? 0);
    for (const key of Object.keys(schema.fields.at(-1).labels ?? {})) {
      expect(key).toMatch(/^(?!__|alertname$|grafana_folder$)[A-Za-z_]\w*$/);
    }
  }
  const identities = frames.map(({ schema }) => JSON.stringify(schema.fields.at(-1).labels ?? {}));
  expect(new Set(identities).size).toBe(frames.length);
}

backendSuite("the backend's frames", { data: { 'files/t.csv': CSV } }, (client) => {
  const rule = (sql: string, options = {}) => client.query(sql, { from: 0, to: 10_000, alert: true, ...options });

  it.each([
    [
      'select s1 from root.t.* where time != 3000',
      [
        [A, [1000, 2000], [70, 90]],
        [B, [2000, 9000], [5, 6]],
      ],
    ],
    [
      'select s1 from root.t.* where time != 3000 align by device',
      [
        [A, [1000, 2000], [70, 90]],
        [B, [2000, 9000], [5, 6]],
      ],
    ],
    ['select s2 from root.t.a order by time desc', [[A, [1000, 3000], [0.1, 0.3]]]],
    ['select on from root.t.a', [[A, [1000, 2000], [1, 0]]]],
    ['select s1 > 80 from root.t.a where time < 3000', [[A, [1000, 2000], [0, 1]]]],
    ["select on_off(s1, 'threshold'='80') from root.t.a where time < 3000", [[A, [1000, 2000], [0, 1]]]],
    ["select in_range(s1, 'lower'='60', 'upper'='80') from root.t.a where time < 3000", [[A, [1000, 2000], [1, 0]]]],
    ["select state = 'fault' from root.t.a", [[A, [1000, 2000, 3000], [0, 1, 0]]]],
    ['select max(s1) from root.t.b group by (2s)', [[B, [2000, 8000], [5, 6]]]],
    ['select s1 from root.t.* where time > 5000', [[B, [9000], [6]]]],
    ['select a.s1 + b.s1 from root.t', [[{}, [2000], [95]]]],
  ])('gives series for %s', async (sql, expected) => {
    const { frames, series } = await rule(sql);
    expect(series).toEqual(expected.map(([labels, times, values]) => ({ labels, times, values })));
    expectContract(frames, 'timeseries-multi');
  });

  it.each([
    [
      'select count(s1) from root.t.*',
      [
        [A, 3],
        [B, 2],
      ],
    ],
    ['select count(s1) from root.t.a where time > 5000', [[A, 0]]],
    ['select max(s1) > 5 from root.t.b', [[B, 1]]],
    ['select last s1 from root.t.b', [[B, 6]]],
    [
      'select min(s1) as low, max(s1) as high from root.t.b',
      [
        [{ ...B, series: 'low' }, 5],
        [{ ...B, series: 'high' }, 6],
      ],
    ],
  ])('gives numbers for %s', async (sql, expected) => {
    const { frames, series } = await rule(sql);
    expect(series).toEqual(expected.map(([labels, value]) => ({ labels, values: [value] })));
    expectContract(frames, 'numeric-multi');
  });

  it.each([
    'select s1, s1 * 2, s1 + 0, 0 + s1 from root.t.*',
    'select *, * from root.t.a, root.t.b',
    'select a.s1 - b.s1, b.s1 - a.s1, *.s1 + *.s1 from root.t',
    'select count(*) from root.t.** group by (2s), level = 2',
    'select s1, s2 from root.t.* align by device',
  ])('keeps the instances of %s apart', async (sql) => {
    const { frames } = await rule(sql);
    expect(frames.length).toBeGreaterThan(1);
    expectContract(frames, 'timeseries-multi');
  });

  it('gives a series the same labels whatever else has data', async () => {
    const [all, late] = [await rule('select * from root.t.*'), await rule('select * from root.t.*', { from: 5000 })];
    expect(late.series).toHaveLength(1);
    expect(late.series[0].labels).toEqual(all.series.at(-1).labels);
  });

  it.each([
    'select s1 from root.t.a where time > 5000',
    'select avg(s1) from root.t.a where time > 5000',
    'select nothing from root.t.a',
  ])('gives true no-data for %s', async (sql) => {
    expect((await rule(sql)).frames).toMatchObject([
      {
        schema: { fields: [], meta: { typeVersion: [0, 1], executedQueryString: expect.stringContaining('root.t.a') } },
      },
    ]);
  });

  it('keeps NaN apart from null', async () => {
    const { frames } = await rule('select s1 from root.t.a');
    expect(frames[0].data.entities[1]).toEqual({ NaN: [2] });
  });

  it('says what to do about text, and about a variable', async () => {
    const refusal = (text) => ({ status: 400, errorSource: 'downstream', error: expect.stringMatching(text) });
    expect(await rule('select state from root.t.a')).toMatchObject(refusal(/is text.*state = 'fault'/));
    expect(await rule('select s1 from root.t.$device')).toMatchObject(refusal(/\$device.*(variable|dashboard)/));
    const { frames } = await rule('select state, s2 from root.t.a');
    expect(frames).toMatchObject([{ schema: { meta: { notices: [{ severity: 'warning', text: /left out/ }] } } }]);
  });

  it('refuses a time that a frame cannot carry', async () => {
    const sql = 'select count(s1) from root.t.a group by ([9999999990000, 10000000000000), 5s)';
    expect((await rule(sql, { model: { ignoreRange: true } })).error).toContain('2261');
  });

  it('G4: sends a shared dashboard every point, and no nulls, since an expression may follow', async () => {
    const values = async (sql: string, alert: boolean) =>
      (await client.query(sql, { ...DAY, alert, model: { maxDataPoints: 50 } })).series[0].values;
    expect(await values('select s1 from root.sg.d1', false)).toHaveLength(1441);
    for (const sql of ['select s1 from root.sg.d1', 'select avg(flow) from root.plant.pump1 group by(5m)']) {
      expect(await values(sql, false)).toEqual(await values(sql, true));
    }
  });

  it('gives a shared dashboard a table, with its nulls', async () => {
    const { frames } = await rule('select s2, on, state from root.t.a', { alert: false, model: { format: 'table' } });
    expect(frames[0].data.values).toEqual([
      [1000, 2000, 3000],
      [0.1, null, 0.3],
      [true, false, null],
      ['ok', 'fault', 'ok'],
    ]);
  });

  it("resolves macros, and uses the query's zone", async () => {
    const sql = 'select count(s1) from root.sg.d1 where $__timeFilter group by ($__interval)';
    const { series } = await rule(sql, { ...DAY, model: { zone: 'Asia/Kolkata', intervalMs: 86_400_000 } });
    expect(series[0].times).toEqual(['2024-03-05T00:00+05:30', '2024-03-06T00:00+05:30'].map(Date.parse));
  });

  it('answers the other queries of a request when one fails', async () => {
    const datasource = { uid: 'rootline-demo' };
    const queries = [{ sql: 'select' }, { sql: 'select s1 from root.sg.d1' }, {}];
    const results = await client.results(queries.map((query, i) => ({ ...query, datasource, refId: 'ABC'[i] })));
    expect([results.A.status, results.B.status, results.C.status]).toEqual([400, 200, 400]);
  });

  it('takes months and years in a range, and says what a malformed request lacks', async () => {
    const days = 'select count(s1) from root.t.a group by (1d)';
    expect((await rule(days, { from: 'now-1y', to: 'now-10M' })).series[0].times.length).toBeGreaterThan(25);
    const post = async (body: object) => {
      const response = await fetch(`${client.url}/api/ds/query`, { method: 'POST', body: JSON.stringify(body) });
      return `${response.status} ${(await response.json()).message}`;
    };
    expect(await post({ from: 'now-1h', to: 'now', queries: [{ sql: days }, null] })).toMatch(/^400 .*"datasource"/);
    expect(await post({ from: 0, to: 1e15, queries: [{ sql: days }] })).toMatch(/^400 .*"to"/);
  });

  it('G7: answers text and tables in a panel that has an expression too', async () => {
    const queries = [
      { refId: 'A', datasource: { uid: 'rootline-demo' }, sql: 'select state from root.t.a' },
      { refId: 'B', datasource: { uid: 'rootline-demo' }, sql: 'select s1, state from root.t.a', format: 'table' },
      { refId: 'C', datasource: { uid: '__expr__' }, type: 'reduce', expression: 'D', reducer: 'mean' },
      { refId: 'D', datasource: { uid: 'rootline-demo' }, sql: 'select on from root.t.a' },
    ];
    const { A: text, B: table } = await client.results(queries, { from: 0, to: 10_000 });
    expect([text, table].map(({ frames }) => frames[0].data.values.at(-1))).toEqual(
      Array(2).fill(['ok', 'fault', 'ok'])
    );
  });

  it("gives an expression a rule's frames", async () => {
    const queries = [
      { refId: 'A', datasource: { uid: 'rootline-demo' }, sql: 'select on from root.t.a' },
      { refId: 'B', datasource: { uid: '__expr__' }, type: 'reduce', expression: 'A', reducer: 'mean' },
    ];
    const results = await client.results(queries, { from: 0, to: 10_000 });
    expectContract(results.A.frames, 'timeseries-multi');
    expect(results.B.frames).toMatchObject([{ schema: { fields: [{ labels: A }] }, data: { values: [[0.5]] } }]);
  });

  it('gives the same points as the command', async () => {
    const sql = 'select * from root.plant.*, root.ln.wf01.wt01';
    const range = { from: DAY.from, to: DAY.from + 3_600_000 };
    const flags = ['--from', range.from, '--to', range.to, '--format', 'json'].map(String);
    const { columns, rows } = JSON.parse(
      execFileSync(process.execPath, [join(PROJECT, 'build/rootline.js'), 'query', sql, ...flags], { encoding: 'utf8' })
    );
    const expected = columns.slice(1).map(({ type }, i) => {
      const points = rows.filter((row) => row[i + 1] !== null);
      return [points.map(([time]) => time), points.map((row) => (type === 'INT64' ? Number(row[i + 1]) : row[i + 1]))];
    });
    const { series } = await client.query(sql, range);
    expect(series.length).toBeGreaterThan(40);
    expect(series.map(({ times, values }) => [times, values])).toEqual(expected);
  });
});
