import { beforeAll, describe, expect, it } from 'vitest';
import { ask } from '../../support/ask.ts';
import { agrees } from '../random/agreement.ts';
import { tryPushdown } from '../random/pushdown-trial.ts';
import type { TestServer } from '../server/test-server.ts';
import { connect, draw } from '../sessions.ts';

const POINTS = 50_000;
const PANEL = { from: 0, to: POINTS * 1000, pixels: 100 };

export function pushdown(server: () => TestServer) {
  describe('pushdown', () => {
    it.each([3, 4])('changes no answer to random statements, with seed %i', async (seed) => {
      const { changed, sent } = await tryPushdown(server(), seed, 80);
      expect(changed).toEqual([]);
      expect(sent.filter((sql) => sql.includes('group by')).length).toBeGreaterThan(20);
    });
  });

  describe('pushdown on long series', () => {
    const explain = async (sql: string, { session } = connect(server().url)) =>
      (await ask(`explain ${sql}`, session)).rows.map((row) => row.join(': ')).join('\n');

    beforeAll(async () => {
      const times = Array.from({ length: POINTS }, (_, i) => i * 1000);
      const wave = (pace: number) => times.map((time) => Math.round(1000 * Math.sin(time / pace)) / 8 + 0.0625);
      const columns = { s1: wave(77_777), s2: wave(1234), holed: wave(5555) };
      await server().insert({ device: 'root.long.d', times, columns, aligned: true });
      await server().write('insert into root.long.d(time, holed) aligned values (0, NaN), (777000, NaN)');
    });

    it.each([
      'select s1 from root.long.d',
      'select s1 * 2 + s2 from root.long.d',
      'select s1 > 0, holed from root.long.d where s2 < 100',
      'select avg(s1), max(s1 - s2) from root.long.d group by($__interval)',
      'select sum(s1) from root.long.d group by(1h, 10m)',
    ])('draws the same from a fraction of the bytes: %s', async (sql) => {
      const [pushed, plain] = [connect(server().url), connect(server().url, { pushdown: false })];
      const [drawn, expected] = [await draw(pushed.session, { sql }, PANEL), await draw(plain.session, { sql }, PANEL)];
      expect(drawn[0].times.length).toBeGreaterThan(50);
      expect(agrees(drawn, expected)).toBe(true);
      expect(pushed.traffic.bytes).toBeLessThan(plain.traffic.bytes / 10);
    });

    it('computes a function from all the points of a series that is drawn beside it', async () => {
      const sql = 'select s1, difference(s1) from root.long.d';
      const [pushed, plain] = [connect(server().url), connect(server().url, { pushdown: false })];
      expect(await draw(pushed.session, { sql }, PANEL)).toEqual(await draw(plain.session, { sql }, PANEL));
    });

    it('explains what ran where', async () => {
      const steps = await explain('select avg(s1), mode(s2) from root.long.d where s1 > 100');
      expect(steps).toMatch(/^On the server: select count\(.*sum\(.* > 100/m);
      expect(steps).toMatch(/^Not on the server: mode\(root.long.d.s2\)/m);
      expect(steps).toMatch(/^On the server: Keep the points where/m);
      expect(await explain('select min(holed) from root.long.d')).toMatch(/^Not on the server: .* met a NaN/m);
    });

    it('falls back to a simpler plan when the server fails on one', async () => {
      const sql = 'select count(s1) from root.long.d where s2 > 0';
      const spoil = (word: string) =>
        connect(server().url, {}, (request) => ({ ...request, sql: request.sql.replace(word, 'no_such_function(') }));
      const expected = (await ask(sql, connect(server().url).session)).rows;
      for (const word of ['count(', 'where (']) {
        expect((await ask(sql, spoil(word).session)).rows).toEqual(expected);
      }
      expect(await explain(sql, spoil('count('))).toMatch(/^On the server: Keep the points where/m);
      expect(await explain(sql, spoil('count('))).toMatch(/^Failed on the server: IoTDB answered with error/m);
    });
  });
}
