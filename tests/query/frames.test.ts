import { describe, expect, it } from 'vitest';
import type { QueryRequest } from '../../src/query/request.ts';
import type { SavedQuery } from '../../src/query/saved-query.ts';
import { drawn, frames, notices, respond } from './responses.ts';

describe("the dashboard's range", () => {
  it('limits a statement, with both its ends included', async () => {
    const [{ columns }] = await drawn('select temp from root.p.a', { from: 1000, to: 2000 });
    expect(columns).toEqual([
      [1000, 2000],
      [20.1, 21.5],
    ]);
  });

  it('can be ignored, and still gives the macros their values', async () => {
    const sql = 'select temp from root.p.a where time > $__to';
    const [{ fields, meta }] = await frames({ sql, ignoreRange: true }, { to: 2000 });
    expect(fields[0].values).toEqual([5000]);
    expect(meta.executedQueryString).toContain('time > 2000');
  });

  it('says where the data lies when it misses it', async () => {
    const options = { from: 50_000, to: 60_000 };
    expect(await frames('select temp from root.p.a', options)).toMatchObject([{ fields: [] }]);
    expect(await notices('select temp from root.p.a', options)).toContain(
      'from 1970-01-01T00:00:01.000Z to 1970-01-01T00:00:05.000Z'
    );
  });

  it('is covered by windows that a refresh does not move, with empty ones as gaps', async () => {
    const sql = 'select avg(temp) from root.p.b where $__timeFilter group by($__interval)';
    expect((await drawn(sql, { from: 1500, to: 7000 }))[0].columns).toEqual([
      [0, 2000, 4000, 6000],
      [null, 30, null, 32.5],
    ]);
  });

  it('leaves explicit windows their alignment', async () => {
    const sql = 'select count(temp) from root.p.a group by ([-999999500, 999999999999), 3s)';
    expect((await drawn(sql, { to: 6000 }))[0].columns).toEqual([
      [-500, 2500, 5500],
      [2, 1, 0],
    ]);
  });

  it('is shifted back for reading, and the points forward for drawing', async () => {
    const [curve] = await drawn(
      { sql: 'select temp from root.p.b', timeShift: '1h' },
      { from: 3_600_000, to: 3_603_000 }
    );
    expect(curve).toMatchObject({ legend: 'temp (1h earlier)', columns: [[3_602_000], [30]] });
    expect(await respond({ sql: 'select temp from root.p.b', timeShift: 'soon' })).toMatchObject({
      error: { message: expect.stringContaining('not a duration') },
    });
  });
});

describe('labels and legends', () => {
  const [a, b] = ['root.p.a', 'root.p.b'].map((device) => ({ device }));
  it.each([
    ['select temp from root.p.a', [['temp', a]]],
    [
      'select temp from root.p.*',
      [
        ['a', a],
        ['b', b],
      ],
    ],
    [
      'select temp * 2 + temp from root.p.* align by device',
      [
        ['a', a],
        ['b', b],
      ],
    ],
    ['select temp * 2 + temp from root.p.a', [['temp * 2 + temp', a]]],
    ['select te* from root.p.a', [['temp', { ...a, series: 'temp' }]]],
    ['select temp, temp from root.p.a', [['temp', { ...a, series: 'temp' }]]],
    [
      'select temp, on as running from root.p.a',
      [
        ['temp', { ...a, series: 'temp' }],
        ['running', { ...a, series: 'running' }],
      ],
    ],
    [
      'select min(temp), max(n) from root.p.*',
      [
        ['a min(temp)', { ...a, series: 'min(temp)' }],
        ['b min(temp)', { ...b, series: 'min(temp)' }],
        ['a max(n)', { ...a, series: 'max(n)' }],
      ],
    ],
    ['select a.temp - b.temp from root.p', [['a.temp - b.temp', {}]]],
    ['select avg(temp) from root.p.* group by level = 1', [['avg(temp)', { device: 'root.p.*' }]]],
  ])('%s', async (sql, expected) => {
    const values = (await frames(sql)).flatMap(({ fields }) => fields.filter(({ type }) => type !== 'time'));
    expect(values.map(({ config, labels }) => [config.displayNameFromDS, labels])).toEqual(expected);
  });

  it('fills a template, and leaves unknown keys alone', async () => {
    const curves = await drawn({
      sql: 'select avg(temp) from root.p.b',
      legend: '{{ name }}|{{device}}|{{series}}|{{column}}|{{constructor}}',
    });
    expect(curves[0].legend).toBe('b|root.p.b|avg(temp)|avg(root.p.b.temp)|{{constructor}}');
  });

  it.each([
    ['{{nme}}', 'unknown placeholder, {{nme}}. Did you mean {{name}}?'],
    ['{{ pump id }}', 'Use {{device}}, {{name}}, {{series}}, {{column}} or {{value}}.'],
  ])('warns of %s', async (legend, warning) => {
    expect(await notices({ sql: 'select temp from root.p.a', legend })).toContain(warning);
  });

  it.each([
    [{ sql: 'select `a.b (V)` from root.`p 1`.d' }, 'a.b (V)'],
    [{ sql: "select case when `a.b (V)` > 0 then '`x`' end as `it``s` from root.`p 1`.d" }, 'it`s'],
    [{ sql: 'select d.`a.b (V)` - `e-2`.v from root.`p 1`' }, 'd.a.b (V) - e-2.v'],
    [{ sql: 'select v from root.`p 1`.`e-2`', legend: '{{device}}: {{column}}' }, 'root.p 1.e-2: root.p 1.e-2.v'],
  ])('has no backquotes in the legend of %o', async (query, legend) => {
    const csv = 'Time,root.`p 1`.d.`a.b (V)`,root.`p 1`.`e-2`.v\n1000,1,2\n';
    expect(await drawn(query, {}, csv)).toMatchObject([{ legend }]);
  });
});

describe('the shapes of frames', () => {
  it('gives figures without a time, in the order asked for: to a panel as one row', async () => {
    const sql = 'select max(temp) from root.p.* order by max(temp) desc align by device';
    const fields = [{ values: [32.5] }, { values: [21.5] }];
    expect(await frames(sql, { maxDataPoints: 100 })).toMatchObject([{ meta: { type: 'numeric-wide' }, fields }]);
    expect(await frames(sql)).toMatchObject(
      fields.map((field) => ({ meta: { type: 'numeric-multi' }, fields: [field] }))
    );
  });

  it('gives a table every row, with nulls and exact integers', async () => {
    const [{ fields }] = await frames({ sql: 'select n, state from root.p.a limit 2', format: 'table' });
    expect(fields.map(({ type, values }) => [type, values])).toEqual([
      ['time', [1000, 2000]],
      ['string', ['9007199254740993', null]],
      ['string', ['run', 'stop']],
    ]);
  });

  it('gives histograms one frame with their bins, not times in 1970', async () => {
    const [{ fields }] = await frames("select histogram(temp, 'min'='18', 'max'='22', 'count'='2') from root.p.*");
    expect(fields).toMatchObject([{ type: 'number', values: [18, 20] }, { values: [1, 2] }, { values: [0, 2] }]);
  });

  it('keeps the bins through an expression and a page', async () => {
    const sql = "select histogram(temp, 'min'='18', 'max'='22', 'count'='2') * 10 from root.p.a offset 1";
    expect((await drawn(sql))[0].columns).toEqual([[20], [20]]);
  });

  it('places an error in its message', async () => {
    expect(await respond('select temp,\n  derivate(temp) from root.p.a')).toEqual({
      error: {
        kind: 'statement',
        line: 2,
        column: 3,
        message: expect.stringMatching(/^Line 2, column 3: .*derivative/),
      },
    });
  });

  it('explains a statement', async () => {
    const [{ fields }] = await frames(
      'explain select avg(temp) from root.p.* where temp > 0 group by(5s) limit 1 align by device'
    );
    const steps = Object.fromEntries([...fields[0].values].map((step, row) => [step, fields[1].values[row]]));
    expect(steps).toMatchObject({
      Expand: 'root.p.*.temp matches 2 series: root.p.a.temp, root.p.b.temp',
      Read: '5 points of 2 series',
      Group: 'Into windows of 5s, by the clock in UTC',
      Return: '1 point in 1 series',
    });
  });
});

describe('frames for alerts', () => {
  const alert = { purpose: 'alert' } as const;

  it('hold numbers in ascending time, without padding', async () => {
    expect((await drawn('select on from root.p.a order by time desc', alert))[0].columns).toEqual([
      [1000, 2000, 5000],
      [1, 0, 1],
    ]);
    expect((await drawn('select avg(temp) from root.p.b group by(2s)', alert))[0].columns).toEqual([
      [2000, 6000],
      [30, 32.5],
    ]);
  });

  it('leave text out, and refuse a query that has nothing else', async () => {
    expect(await notices('select state, temp from root.p.a', alert)).toContain('left out');
    expect(await respond('select state from root.p.a', alert)).toMatchObject({
      error: { message: expect.stringContaining("state = 'fault'") },
    });
  });

  it('give SELECT LAST and COUNT as figures', async () => {
    expect((await drawn('select last temp from root.p.*', alert)).map(({ columns }) => columns)).toEqual([
      [[19]],
      [[32.5]],
    ]);
    expect((await drawn('count devices', alert))[0].columns).toEqual([[2]]);
  });
});

describe('missing data', () => {
  const times = [1000, 1100, 1200, 1300, 5000, 5100, 5200];
  const csv = `Time,root.p.a.v\n${times.map((time) => `${time},1\n`).join('')}`;
  const nullTimes = async (query: Partial<SavedQuery>, options: Partial<QueryRequest> = {}) => {
    const [{ columns }] = await drawn({ sql: 'select v from root.p.a', ...query }, options, csv);
    return columns[0].filter((_, row) => columns[1][row] === null);
  };

  it('breaks a line with a null where the next point was due', async () => {
    expect(await nullTimes({})).toEqual([1400]);
  });

  it("follows the query's own rule instead", async () => {
    expect(await nullTimes({ breakAfter: 'never' })).toEqual([]);
    expect(await nullTimes({ breakAfter: '4s' })).toEqual([]);
    expect(await nullTimes({ breakAfter: '99ms' })).toHaveLength(6);
    expect(await nullTimes({ sql: 'select avg(v) from root.p.a group by(1s)', breakAfter: 'never' })).toEqual([]);
    expect(await respond({ sql: 'select temp from root.p.a', breakAfter: 'often' })).toMatchObject({
      error: { message: expect.stringContaining('Write a duration such as 10m or 1h, or never') },
    });
  });

  it.each([
    ['select v from root.p.a', 100],
    ['select avg(v) from root.p.a group by(1s)', 1000],
  ])('gives an interval instead of nulls where an expression may follow: %s', async (sql, interval) => {
    const [{ fields }] = await frames(sql, { purpose: 'unknown' }, csv);
    expect(fields[0].config).toEqual({ interval });
    expect(fields[1].values).not.toContain(null);
  });

  it('keeps that interval long enough for Grafana to fill a wide range with it', async () => {
    const [{ fields }] = await frames('select v from root.p.a', { purpose: 'unknown', to: 1e10 - 1 }, csv);
    expect(fields[0].config).toEqual({ interval: 1e6 });
  });
});

describe('partial windows', () => {
  const sql = 'select sum(temp) from root.p.a group by(2s)';

  it('are named in a notice, and shaded by annotations', async () => {
    const [series, marks] = await frames(sql, { from: 500, to: 4999 });
    expect(series.meta.notices?.[0].text).toMatch(/00:00 is partial: its total covers 75%.*00:00:04 is partial.* 50%/);
    expect(marks.meta.dataTopic).toBe('annotations');
    expect(marks.fields.slice(0, 2).map(({ values }) => values)).toEqual([
      [500, 4000],
      [2000, 5000],
    ]);
  });

  it.each([
    [sql, { from: 0, to: 5999 }],
    [sql.replace('sum', 'avg'), { from: 500, to: 4999 }],
    [sql, { from: 500, to: 4999, purpose: 'alert' }],
  ] as const)('are not marked for %s with %o', async (statement, options) => {
    expect(await frames(statement, options)).toHaveLength(1);
    expect(await notices(statement, options)).toBeUndefined();
  });
});

describe('frames for a panel that has an expression', () => {
  const expression = { purpose: 'expression' } as const;

  it.each([
    [{ sql: 'select state from root.p.a' }, ['time', 'string']],
    [{ sql: 'select temp, state from root.p.a', format: 'table' }, ['time', 'number', 'string']],
    [{ sql: 'show child nodes root.p' }, ['string']],
  ] as const)('give %o as one table', async (query, types) => {
    const all = await frames(query, expression);
    expect(all.map(({ fields }) => fields.map(({ type }) => type))).toEqual([types]);
    expect(all[0].fields.filter(({ labels }) => labels)).toEqual([]);
  });

  it.each(['select on from root.p.a', 'select avg(temp) from root.p.* group by(2s)', 'count devices'])(
    "give %s as a rule's",
    async (sql) => {
      expect(await drawn(sql, expression)).toEqual(await drawn(sql, { purpose: 'alert' }));
    }
  );
});
