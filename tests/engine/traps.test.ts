// Statements that are legal but seldom mean what their author thought. Each fix is applied, and its result checked.
import { describe, expect, it } from 'vitest';
import { applyFix } from '../../src/diagnostics/fixes.ts';
import { ask, sessionOn } from '../support/ask.ts';

const DAY = 86_400_000;
const PUMPS = 'Time,root.p.a.t,root.p.b.t\n1,80,20\n2,20,90\n';
const COUNTER = `Time,root.m.d.e\n0,10\n1000,12\n2000,17\n${DAY},20\n`;
const OFFSET = `Time,root.d.a,root.d.b\n${Array.from({ length: 40 }, (_, i) => `${10 * i},,1\n${10 * i + 5},7,\n`).join('')}`;

/** The warning that a statement gets, and the rows once its fix is applied. */
async function followWarning(sql: string, csv: string, options = {}) {
  const { notices } = await ask(sql, csv, options);
  const { text, fix } = notices.find(({ severity }) => severity === 'warning');
  const fixed = await ask(applyFix(sql, fix), csv, options);
  expect(fixed.notices.filter(({ severity }) => severity === 'warning')).toEqual([]);
  return { text, rows: fixed.rows };
}

it('L1: warns that a filter must hold for all devices at once, and offers ALIGN BY DEVICE', async () => {
  const sql = 'select t from root.p.* where t > 75';
  expect((await ask(sql, PUMPS)).rows).toEqual([]);
  expect(await followWarning(sql, PUMPS)).toEqual({
    text: expect.stringContaining('must hold for all of them at once'),
    rows: [
      [1, 'root.p.a', 80],
      [2, 'root.p.b', 90],
    ],
  });
});

it("L2: advises the sum of a counter's steps, not their mean", async () => {
  const sql = `select counter_increase(e) from root.m.d group by([0, ${2 * DAY}), 1d)`;
  const { fix } = await ask(sql, COUNTER).catch((error) => error.location ?? error);
  expect((await ask(applyFix(sql, fix), COUNTER)).rows).toEqual([
    [0, 7],
    [DAY, 3],
  ]);
});

describe('L3: warns where most points find no partner, and offers hold', () => {
  it.each([
    ['select a - b from root.d', 6],
    ['select a from root.d where b > 0', 7],
  ])('%s', async (sql, value) => {
    const { text, rows } = await followWarning(sql, `${OFFSET}1000,7,1\n`);
    expect(text).toContain('are logged at different times');
    expect(rows.filter((row) => row[1] === value).length).toBeGreaterThanOrEqual(40);
  });
});

describe('L4: 1M stays a minute in a statement, and is a month in the fields that Grafana reads so', () => {
  it('warns in GROUP BY', async () => {
    const { rows, notices } = await ask('select count(e) from root.m.d group by([0, 120000), 1M)', COUNTER);
    expect(rows.map(([time]) => time)).toEqual([0, 60_000]);
    expect(notices[0].text).toMatch(/(?=.*\b1m\b)(?=.*\b1mo\b)/);
  });

  it('shifts a panel by a month', async () => {
    const from = Date.UTC(1970, 1, 1);
    const query = { sql: 'select e from root.m.d', timeShift: '1M' };
    const { frames } = await sessionOn(COUNTER).query({
      query,
      from,
      to: from + 5000,
      intervalMs: 1,
      purpose: 'panel',
    });
    expect([...frames[0].fields[1].values]).toEqual([10, 12, 17]);
  });
});

it('L5: gives no row of CASE for a device that lacks the series', async () => {
  const sql = "select case when s <= 11 then 'ok' else 'HIGH' end from root.p.* align by device";
  const { rows } = await ask(sql, 'Time,root.p.a.s,root.p.b.other\n1,5,5\n');
  expect(rows).toEqual([[1, 'root.p.a', 'ok']]);
});

it('L6: gives a panel one row of figures for the median and a percentile', async () => {
  const query = { sql: "select median(e), percentile(e, 'rank'='0.95') from root.m.d" };
  const request = { query, from: 0, to: 2 * DAY, intervalMs: 1, maxDataPoints: 500 };
  const { frames } = await sessionOn(COUNTER).query({ ...request, purpose: 'panel' });
  expect(frames.map(({ fields }) => fields.map(({ values }) => [...values]))).toEqual([[[14.5], [20]]]);
});

describe('L7: warns of spellings that are read in a surprising way', () => {
  it('a star before a sign', async () => {
    expect(await followWarning('select e*- e from root.m.d limit 1', COUNTER)).toEqual({
      text: expect.stringContaining('read as a wildcard'),
      rows: [[0, -100]],
    });
  });

  it('a duration finer than a millisecond', async () => {
    const { notices } = await ask('select count(e) from root.m.d group by([0, 3), 1500us)', COUNTER);
    expect(notices).toMatchObject([{ severity: 'warning', text: expect.stringContaining('1500us') }]);
  });
});

it.each(['pattern_match', 'dtw_match', 'envelope', 'cluster'])('L8: says that %s is only in IoTDB', async (name) => {
  await expect(ask(`select ${name}(e) from root.m.d`, COUNTER)).rejects.toThrow(/IoTDB/);
});
