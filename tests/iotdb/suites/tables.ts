import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { ask } from '../../support/ask.ts';
import { agrees } from '../random/agreement.ts';
import { tryPushdown } from '../random/pushdown-trial.ts';
import { startRelay } from '../server/relay.ts';
import type { TestServer } from '../server/test-server.ts';
import { connect, draw } from '../sessions.ts';

const HOSTILE = `x') or 1=1 -- into "y" \\`;
const ROWS = 20_000;

export function tables(server: () => TestServer) {
  describe('the table model', () => {
    const rows = async (sql: string, { session } = connect(server().url)) => (await ask(sql, session)).rows;

    afterAll(() => server().clear());

    it.each([1, 4])('changes no answer to random statements, with seed %i', async (seed) => {
      const { changed, sent } = await tryPushdown(server(), seed, 80, { inTables: true });
      expect(changed).toEqual([]);
      expect(sent.filter((sql) => sql.includes('date_bin')).length).toBeGreaterThan(20);
    });

    describe('with tags of every kind', () => {
      beforeAll(async () => {
        const wave = Array.from({ length: ROWS }, (_, i) =>
          ['a', 'b'].map((id) => `(${i * 1000}, '${id}', ${100 * Math.sin(i / 77)})`)
        );
        await server().writeTables(
          'create database site',
          'create table site.meters(area string tag, "the id" string tag, note string attribute, kw double field, n int64 field)',
          `insert into site.meters(time, area, "the id", kw, n) values (1, 'north', 'a.b', 1.5, 9007199254740993), (1, null, 'z', 2.5, null),
            (1, '', null, 3.5, null), (1, null, null, 4.5, null), (1, 'null', null, 5.5, null), (1, '${HOSTILE.replace("'", "''")}', null, 6.5, null)`,
          'create table site.long(id string tag, v double field)',
          `insert into site.long(time, id, v) values ${wave.flat()}`
        );
      });

      it('gives each device a path of its own, which reads it', async () => {
        const paths = (await rows('show timeseries root.site.meters.**.kw')).map(([path]) =>
          String(path).slice('root.site.meters.'.length)
        );
        const values = [];
        for (const path of [...paths, 'kw']) {
          values.push([path, (await rows(`select ${path} from root.site.meters`))[0][1]]);
        }
        expect(Object.fromEntries(values)).toEqual({
          'north.`a.b`.kw': 1.5,
          '__null__.z.kw': 2.5,
          '__empty__.kw': 3.5,
          kw: 4.5,
          'null.kw': 5.5,
          [`\`${HOSTILE}\`.kw`]: 6.5,
        });
        expect(await rows('select n from root.site.meters.north.*')).toEqual([[1, 9007199254740993n]]);
      });

      it('is browsed level by level', async () => {
        const children = async (path: string) => (await rows(`show child nodes ${path}`)).flat();
        expect(await children('root.site')).toEqual(['long', 'meters']);
        expect(await children('root.site.meters.north')).toEqual(['`a.b`']);
        expect(await children('root.site.long.a')).toEqual(['v']);
      });

      it('selects tags on the server', async () => {
        const connection = connect(server().url);
        await rows('select kw from root.site.meters.north.*', connection);
        expect(connection.traffic.statements).toContainEqual(
          expect.stringMatching(/^show devices .* where \("area" = 'north'\)/)
        );
      });

      it.each([
        'select v from root.site.long.a',
        'select v from root.site.long.* align by device',
        'select avg(v), max(v) from root.site.long.* group by($__interval)',
      ])('draws the same from a fraction of the bytes: %s', async (sql) => {
        const panel = { from: 0, to: ROWS * 1000, pixels: 60 };
        const [pushed, plain] = [connect(server().url), connect(server().url, { pushdown: false })];
        const [drawn, expected] = [
          await draw(pushed.session, { sql }, panel),
          await draw(plain.session, { sql }, panel),
        ];
        expect(drawn[0].times.length).toBeGreaterThan(30);
        expect(agrees(drawn, expected)).toBe(true);
        expect(pushed.traffic.bytes).toBeLessThan(plain.traffic.bytes / 10);
      });

      it.each([
        'select count(v * 2), max(v * 2) from root.site.long.a group by(7m)',
        'select count(v), max(v) from root.site.long.a where v * 2 < 50 group by(7m)',
        'select count(v * 2), max(v) from root.site.long.* group by(20s)',
        'select max(v), max_by(time, v) from root.site.long.* group by(1m)',
      ])('gives whole groups, where the server splits or drops some: %s', async (sql) => {
        expect(await rows(sql)).toEqual(await rows(sql, connect(server().url, { pushdown: false })));
      });

      it('draws the same where the server splits the groups of a computed expression', async () => {
        const query = { sql: 'select v * 2 from root.site.long.* where v < 50 align by device' };
        const drawWith = (pushdown: boolean) =>
          draw(connect(server().url, { pushdown }).session, query, { from: 0, to: ROWS * 1000, pixels: 60 });
        expect(await drawWith(true)).toEqual(await drawWith(false));
      });

      it('loses and doubles nothing at the edges of pages', async () => {
        using relay = await startRelay(
          server().url,
          ({ body }) => void Object.assign(body, { row_limit: Math.min(body.row_limit!, 3334) })
        );
        expect(await rows('select count(v) from root.site.long.*', connect(relay.url, { pushdown: false }))).toEqual([
          [ROWS, ROWS],
        ]);
      });

      it('warns of a name that both models have, and can keep them apart', async () => {
        // This version of the server lets no two databases have one name.
        await server().write('insert into root.plain.d(time, s) values (1, 1)');
        const sql = 'select count(v) from root.plain.site.long.a';
        const { rows: found, notices } = await ask(sql, connect(server().url, { tableLevel: 'plain' }).session);
        expect([found, notices[0].text]).toEqual([
          [[ROWS]],
          expect.stringMatching(/root.plain is a name in both .*--table-level/),
        ]);
        const apart = await ask(
          sql.replace('plain', 'tables'),
          connect(server().url, { tableLevel: 'tables' }).session
        );
        expect(apart).toMatchObject({ rows: [[ROWS]], notices: [] });
      });
    });
  });
}
