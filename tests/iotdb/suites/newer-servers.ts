import { beforeAll, describe, expect, it } from 'vitest';
import { ask } from '../../support/ask.ts';
import { type RelayedRequest, startRelay } from '../server/relay.ts';
import type { TestServer } from '../server/test-server.ts';
import { connect, draw } from '../sessions.ts';

const ROW_CAP = 20;
const FORBIDDEN = { body: { code: 803, message: 'No permissions for this operation, please add privilege MAINTAIN' } };
/** A division or a remainder with neither a double nor a product with one at its side. */
const INTEGER_DIVISION = /\((?:`\w+`\.?)+ [/%] (?:-?\d+|(?:`\w+`\.?)+)\)|\(-?\d+ [/%] /;

/** Since 2.0.7 or so: variables are for administrators, the row limit is a cap, and integers divide as integers. */
function asNewerServer({ body }: RelayedRequest) {
  body.row_limit = Math.min(body.row_limit!, ROW_CAP);
  expect.soft(body.sql).not.toMatch(INTEGER_DIVISION);
  return body.sql === 'show variables' ? FORBIDDEN : undefined;
}

export function newerServers(server: () => TestServer) {
  describe('a server that acts as newer ones do', () => {
    beforeAll(async () => {
      await server().write(
        'create timeseries root.newer.d.s1(speed) with datatype=INT32',
        'create timeseries root.newer.d.s2 with datatype=INT64',
        'insert into root.newer.d(time, s1, s2) values (1, 15, 2), (2, 27, 4)'
      );
      for (let device = 0; device < 2 * ROW_CAP + 5; device++) {
        await server().insert({ device: `root.newer.many.d${device}`, times: [1], columns: { s1: [device] } });
      }
    });

    it('I1: is read by an account that may not see its variables', async () => {
      using relay = await startRelay(server().url, asNewerServer);
      const { session } = connect(relay.url);
      expect(await ask('select s1 from root.newer.d', session)).toMatchObject({
        rows: [
          [1, 15],
          [2, 27],
        ],
        notices: [],
      });
      expect(await session.health()).toMatchObject({ ok: true, message: expect.stringContaining('precision ms') });
    });

    it('I1: takes the precision from the settings, and otherwise says that it assumes one', async () => {
      using relay = await startRelay(server().url, ({ body }) =>
        /^show (variables|current)/.test(body.sql!) ? FORBIDDEN : undefined
      );
      const sql = 'select max_time(s1) from root.newer.d';
      expect((await ask(sql, connect(relay.url).session)).notices[0].text).toContain('milliseconds are assumed');
      expect(await ask(sql, connect(relay.url, { timePrecision: 'us' }).session)).toMatchObject({
        rows: [[0]],
        notices: [],
      });
      const { ok, message } = await connect(server().url, { timePrecision: 'us' }).session.health();
      expect([ok, message]).toEqual([false, expect.stringContaining('counts time in ms, but the settings say us')]);
    });

    it.each([
      ['avg(s1 / 10.0)', 2.1],
      ['max(s1 / 1e3)', 0.027],
      ['min(54.0 / s1)', 2],
      ['sum(s1 / s2)', 14.25],
      ['sum(s1 % 2.0)', 2],
      ['max(s1 / (20 / 2))', 2.7],
    ])('I2: computes %s in doubles', async (column, expected) => {
      using relay = await startRelay(server().url, asNewerServer);
      const { session, traffic } = connect(relay.url);
      expect((await ask(`select ${column} from root.newer.d where s1 / 10.0 > 1.2`, session)).rows).toEqual([
        [expect.closeTo(expected)],
      ]);
      expect(traffic.statements.at(-1)).toMatch(/^select count\(.*[/%].* where .* \/ 10\.0/);
    });

    it('I3: lists a node with more children than the cap, and warns of a typo there', async () => {
      using relay = await startRelay(server().url, asNewerServer);
      const { session } = connect(relay.url);
      expect((await ask('show child nodes root.newer.many', session)).rows).toHaveLength(2 * ROW_CAP + 5);
      const { rows, notices } = await ask('select d7.s1, typo from root.newer.many', session);
      expect([rows, notices[0].text]).toEqual([
        [[1, 7]],
        expect.stringContaining('No series matches root.newer.many.typo'),
      ]);
    });

    it('I4: finds a measurement by its alias, and lists it once', async () => {
      const { session } = connect(server().url);
      const { columns, rows } = await ask('select speed, s1 from root.newer.d limit 1', session);
      expect([columns[1].name, rows]).toEqual(['root.newer.d.speed', [[1, 15, 15]]]);
      expect((await ask('select avg(speed), avg(s1) from root.newer.d', session)).rows).toEqual([[21, 21]]);
      expect(await draw(session, { sql: 'select * from root.newer.d' }, { from: 0, to: 9, pixels: 9 })).toHaveLength(2);
    });

    it.each([
      ['has no table model', { status: 404, body: {} }],
      ['hides its tables', FORBIDDEN],
    ])('works as before if it %s', async (_, answer) => {
      using relay = await startRelay(server().url, ({ route }) => (route.includes('table') ? answer : undefined));
      expect(await ask('select count(s1) from root.newer.d', connect(relay.url).session)).toMatchObject({
        rows: [[2]],
        notices: [],
      });
    });
  });
}
