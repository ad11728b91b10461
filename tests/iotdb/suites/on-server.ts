import { beforeAll, describe, expect, it } from 'vitest';
import { ask } from '../../support/ask.ts';
import type { TestServer } from '../server/test-server.ts';
import { connect, draw } from '../sessions.ts';

export function onServer(server: () => TestServer) {
  describe('a statement that runs on the server as typed', () => {
    const drawn = (sql: string) =>
      draw(connect(server().url).session, { sql, onServer: true }, { from: 2, to: 3, pixels: 100 });
    const table = (sql: string) => ask(sql, connect(server().url).session, { onServer: true });

    beforeAll(() =>
      server().write(
        'create timeseries root.typed.a.s DOUBLE tags(site=north)',
        'create timeseries root.typed.b.s DOUBLE tags(site=south)',
        'insert into root.typed.a(time, s) values (1, 1), (2, 2), (3, 3)',
        'insert into root.typed.b(time, s) values (3, 30), (4, 40)'
      )
    );

    it("may use a function that only the server has, and the dashboard's range", async () => {
      await server().write("create function only_there as 'org.apache.iotdb.library.dprofile.UDTFMinMax'");
      expect(await drawn('select only_there(s) from root.typed.a where $__timeFilter')).toEqual([
        {
          legend: 'only_there(s)',
          labels: { device: 'root.typed.a', series: 'only_there(s)' },
          times: [2, 3],
          values: [0, 1],
        },
      ]);
    });

    it('gives a series for each device, or for each value of a tag', async () => {
      expect(await drawn('select s from root.typed.* order by time desc align by device')).toMatchObject([
        { legend: 'b', times: [3, 4], values: [30, 40] },
        { legend: 'a', times: [1, 2, 3], values: [1, 2, 3] },
      ]);
      const tagged = await drawn('select sum(s) from root.typed.* group by ([0, 6), 3ms), tags(site)');
      expect(Object.fromEntries(tagged.map(({ legend, values }) => [legend, values]))).toEqual({
        north: [3, 3],
        south: [70],
      });
    });

    it('gives listings and figures as tables', async () => {
      expect((await table('count timeseries root.typed.**')).rows).toEqual([[2]]);
      expect((await table('select max_value(s) from root.typed.b')).rows).toEqual([[40]]);
      expect((await table('select last s from root.typed.b')).rows).toEqual([[4, 'root.typed.b.s', '40.0', 'DOUBLE']]);
      expect((await table('select nothing from root.typed.b')).rows).toEqual([]);
    });

    it("shows the server's error", async () => {
      await expect(table('select from root.typed.a')).rejects.toThrow('IoTDB answered with error 700');
    });

    it('cannot write', async () => {
      await expect(table('select s into root.typed.copy(s) from root.typed.a')).rejects.toThrow('read-only');
      expect((await table('count timeseries root.typed.**')).rows).toEqual([[2]]);
    });
  });
}
