import { beforeAll, describe, expect, it } from 'vitest';
import { createIotdbTransport } from '../../../src/node/iotdb-transport.ts';
import { IotdbServer } from '../../../src/sources/iotdb/server.ts';
import { storeContext } from '../../sources/iotdb/fake-server.ts';
import { ask } from '../../support/ask.ts';
import type { TestServer } from '../server/test-server.ts';
import { connect } from '../sessions.ts';

export function reading(server: () => TestServer) {
  describe('reading', () => {
    const rows = async (sql: string) => (await ask(sql, connect(server().url).session)).rows;

    beforeAll(async () => {
      await server().write(
        'create aligned timeseries root.kinds.d(l INT64, f FLOAT, x DOUBLE, s STRING, day DATE, stamp TIMESTAMP)',
        'insert into root.kinds.d(time, l, f, x, s, day, stamp) aligned values ' +
          "(-5, 9007199254740993, 0.1, NaN, 'ü \"1234567890123456789\"', '2024-03-05', 1700000000000), " +
          '(3, -9223372036854775807, null, null, null, null, null)',
        'insert into root.kinds.`select`.`a b`(time, `null`, `1d`, `x*`, xy, `a``b`) values (1, 1.5, 2.5, 3.5, 4.5, 5.5)'
      );
      // No statement can spell an infinity.
      await server().insert({ device: 'root.kinds.d', times: [3], columns: { x: ['-Infinity'] }, aligned: true });
    });

    it('gives every type exactly', async () => {
      expect(await rows('select l, f, x, s, day, stamp from root.kinds.d')).toEqual([
        [-5, 9007199254740993n, 0.1, NaN, 'ü "1234567890123456789"', '2024-03-05', 1700000000000],
        [3, -9223372036854775807n, null, -Infinity, null, null, null],
      ]);
    });

    it('filters a DATE as the text that stands for it', async () => {
      expect(await rows("select count(l) from root.kinds.d where day = '2024-03-05'")).toEqual([[1]]);
    });

    it('finds names that are keywords or need backquotes, also by a wildcard', async () => {
      expect(await rows('select *.`null`, *.1d*, *.`x*`, *.`a``b` from root.kinds.*')).toEqual([
        [1, 1.5, 2.5, 3.5, 5.5],
      ]);
      expect(await rows('show child nodes root.kinds')).toEqual([['d'], ['select']]);
    });

    it('loses and doubles nothing at the edges of pages', async () => {
      const times = Array.from({ length: 250_000 }, (_, i) => i);
      const columns = { dense: times, sparse: times.map((time) => (time % 3 === 0 ? time : null)) };
      await server().insert({ device: 'root.paged.aligned', times, columns, aligned: true });
      await server().insert({ device: 'root.paged.plain', times, columns });
      const { session, traffic } = connect(server().url, { pushdown: false });
      const { rows: found } = await ask('select count(*), sum(*) from root.paged.* align by device', session);
      const figures = [250_000, 83_334, (249_999 * 250_000) / 2, (249_999 * 83_334) / 2];
      expect(found.map((row) => row.slice(1))).toEqual([figures, figures]);
      expect(traffic.statements.filter((sql) => sql.includes('time >')).length).toBeGreaterThan(3);
    });

    it('reports its version and precision, and what is wrong with a login or an address', async () => {
      const check = async (path: string, env = {}) =>
        (await new IotdbServer(createIotdbTransport(server().url + path, env)).check(storeContext())).message;
      expect(await check('')).toBe('Connected to IoTDB 2.0.1-beta, with time precision ms.');
      expect(await check('', { IOTDB_PASSWORD: 'wrong' })).toContain('did not accept the user name and password');
      expect(await check('/elsewhere')).toContain("not IoTDB's REST service");
    });
  });
}
