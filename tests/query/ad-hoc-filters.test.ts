import { describe, expect, it } from 'vitest';
import { drawn, frames, notices } from './responses.ts';

describe('ad hoc filters', () => {
  const filtered = (key: string, operator: string, value: string, sql = 'select temp from root.p.*') => ({
    sql,
    filters: [{ key, operator, value, values: value.split(',') }],
  });

  it.each([
    ['device', '=', 'root.p.b', { b: [2000, 6000] }],
    ['device', '!=', 'b', { a: [1000, 2000, 5000] }],
    ['device', '=~', '[b-z]$', { b: [2000, 6000] }],
    ['device', '!=|', 'a,c', { b: [2000, 6000] }],
    ['temp', '>', '21', { a: [2000], b: [2000, 6000] }],
    ['temp', '=|', '20.1,30', { a: [1000], b: [2000] }],
    ['state', '!~', '^r', { a: [2000] }],
    ['on', '=', 'true', { a: [1000, 5000] }],
    ['state', '=', "x' or 1=1 or state='x", {}],
  ])('%s %s %s', async (key, operator, value, expected) => {
    const curves = (await drawn(filtered(key, operator, value))).filter(({ labels }) => labels);
    expect(Object.fromEntries(curves.map(({ labels, columns }) => [labels?.device.at(-1), columns[0]]))).toEqual(
      expected
    );
  });

  it.each([
    [filtered('speed', '>', '1'), 'no device in FROM has a measurement named speed'],
    [filtered('temp', '>', 'warm'), 'the series is FLOAT'],
    [filtered('device', '<', 'b'), 'devices have no order'],
    [filtered('temp', '>', '1', 'select last temp from root.p.a'), 'only by time'],
    [filtered('temp', '>', '1', 'select avg(temp) from root.p.* group by level = 1'), 'pools or pages several devices'],
  ])('says why one cannot apply, and still answers: %#', async (query, reason) => {
    expect(await notices(query)).toContain(reason);
    expect((await frames(query))[0].length).toBeGreaterThan(0);
  });
});
