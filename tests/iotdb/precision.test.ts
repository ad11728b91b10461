import { expect, it } from 'vitest';
import { ask } from '../support/ask.ts';
import { serverSuite } from './server/suite.ts';
import { connect, draw } from './sessions.ts';

const START = 1_700_000_000_000;

for (const [unit, ticks] of [
  ['us', 1000n],
  ['ns', 1_000_000n],
] as const) {
  serverSuite(`an IoTDB that counts in ${unit}`, `timestamp_precision=${unit}`, (server) => {
    it('gives times in milliseconds, with pushdown and without', async () => {
      // Each point is at the last tick of its millisecond, which a double would round up.
      const rows = Array.from({ length: 200 }, (_, i) => `(${BigInt(START + i + 1) * ticks - 1n}, ${i % 7}.5)`);
      await server().write(`insert into root.fine.d(time, s) values ${rows}`);
      const drawings = [];
      for (const pushdown of [true, false]) {
        const { session, traffic } = connect(server().url, { pushdown });
        const run = async (sql: string) => (await ask(sql, session)).rows;
        expect((await session.health()).message).toContain(`precision ${unit}`);
        expect(await run(`select s from root.fine.d where time > ${START} and time <= ${START + 2}`)).toEqual([
          [START + 1, 1.5],
          [START + 2, 2.5],
        ]);
        expect(
          await run(`select sum(s), max_time(s) from root.fine.d group by ((${START}, ${START + 4}], 2ms)`)
        ).toEqual([
          [START + 2, 4, START + 2],
          [START + 4, 8, START + 4],
        ]);
        drawings.push(
          await draw(session, { sql: 'select s from root.fine.d' }, { from: START, to: START + 199, pixels: 5 })
        );
        expect(traffic.statements.some((sql) => sql.includes('max_by'))).toBe(pushdown);
      }
      expect(drawings[0]).toEqual(drawings[1]);
    });

    it('keeps the last of the points in one millisecond, and says so', async () => {
      const tick = BigInt(START) * ticks;
      await server().write(`insert into root.fine.crowded(time, s) values (${tick}, 1), (${tick + 1n}, 2)`);
      const { rows, notices } = await ask('select s from root.fine.crowded', connect(server().url).session);
      expect([rows, notices[0].text]).toEqual([[[START, 2]], expect.stringContaining('keeps the last point of each')]);
    });
  });
}
