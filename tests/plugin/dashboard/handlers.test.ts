import { describe, expect, it } from 'vitest';
import { DASHBOARD_HANDLERS } from '../../../src/worker/dashboard/dashboard-handlers.ts';
import { sessionOn } from '../../support/ask.ts';

const CSV = `Time,root.p.a.t(DOUBLE),root.p.a.state(TEXT),root.p.b c.t(DOUBLE),root.p.b c.state(TEXT),root.p.a.on(BOOLEAN)
1,10,idle,90,<b>hot</b>,true
2,80,run,20,idle,true
3,85,run,20,idle,false
4,10,idle,,,
9000,10,late,,,`;

function call(name: keyof typeof DASHBOARD_HANDLERS, args: unknown, csv = CSV) {
  return DASHBOARD_HANDLERS[name](args, { session: sessionOn(csv), cancellation: { aborted: false } });
}

async function columns(name: 'annotations' | 'variableValues', sql: string, csv?: string) {
  const response = await call(name, { query: { sql }, from: 0, to: 5000, intervalMs: 1, purpose: 'panel' }, csv);
  return response.error ?? Object.fromEntries(response.frames[0].fields.map(({ name, values }) => [name, values]));
}

describe("a variable's options", () => {
  it.each([
    ['show child nodes root.p', ['a', '`b c`']],
    ['show devices', ['root.p.`b c`', 'root.p.a']],
    ['select state from root.p.a', ['idle', 'run']],
    ['select state from root.p.*', ['idle', 'run', '<b>hot</b>']],
    ['select max_value(t) from root.p.* having max_value(t) > 88 align by device', ['root.p.`b c`']],
    ['show child nodes root.nothing', []],
  ])('%s', async (sql, options) => {
    const { text, value } = await columns('variableValues', sql);
    expect(value.toSorted()).toEqual(options.toSorted());
    expect(text).toEqual(value);
  });

  it('takes labels from a column named text', async () => {
    expect(await columns('variableValues', 'select upper(state) as text, t as value from root.p.a')).toEqual({
      text: ['IDLE', 'RUN', 'RUN'],
      value: ['10', '80', '85'],
    });
  });
});

describe('annotations', () => {
  it('are points, described by their columns and tagged with their device', async () => {
    expect(await columns('annotations', 'select t, state from root.p.* where t > 82 align by device')).toEqual({
      time: [1, 3],
      title: ['b c', 'a'],
      text: ['t = 90, state = &lt;b&gt;hot&lt;/b&gt;', 't = 85, state = run'],
      tags: ['b c', 'a'],
    });
  });

  it.each(['', '__endTime, '])('are regions for CONDITION groups (%s)', async (end) => {
    const sql = `select ${end}max_value(t) as peak -- note\nfrom root.p.a group by condition(t > 50, keep >= 1)`;
    expect(await columns('annotations', sql)).toMatchObject({ time: [2], timeEnd: [3], text: ['peak = 85'] });
  });

  it('take title, text and tags from columns of those names', async () => {
    const sql = 'select upper(state) as title, t as text, state as tags from root.p.a where t = 85';
    expect(await columns('annotations', sql)).toEqual({ time: [3], title: ['RUN'], text: ['85'], tags: ['run'] });
  });

  it.each(['select t from root.p.a where t > 1000', 'select t from root.nothing'])('may be none: %s', async (sql) => {
    expect(await columns('annotations', sql)).toMatchObject({ time: [] });
  });

  it('give a wrong statement its message', async () => {
    expect(await columns('annotations', 'select t form root.p')).toMatchObject({ kind: 'syntax', line: 1 });
  });

  it('are refused without a time, or in their thousands', async () => {
    await expect(columns('annotations', 'show devices')).rejects.toThrow('An annotation needs a time');
    const many = `Time,root.p.t\n${Array.from({ length: 1001 }, (_, time) => `${time},1`).join('\n')}`;
    await expect(columns('annotations', 'select t from root.p', many)).rejects.toThrow('gives 1,001 annotations');
  });
});

describe('the menus of ad hoc filters', () => {
  it('offer the device and each measurement', async () => {
    expect(await call('filterKeys', undefined)).toEqual(['device', 'on', 'state', 't']);
  });

  it.each([
    ['device', ['root.p.`b c`', 'root.p.a']],
    ['state', ['<b>hot</b>', 'idle', 'run']],
    ['on', ['false', 'true']],
    ['t', []],
  ])('offer values of %s in the range', async (key, values) => {
    expect(await call('filterValues', { key, range: { start: 0, end: 5000 } })).toEqual(values);
  });
});
