import { describe, expect, it } from 'vitest';
import { ask } from '../../support/ask.ts';
import type { TestServer } from '../server/test-server.ts';
import { connect } from '../sessions.ts';

const POINTS = 150_000;

export function outage(server: () => TestServer) {
  describe('an outage', () => {
    it('fails a read that it interrupts, spares the demo, and ends with the restart', async () => {
      const times = Array.from({ length: POINTS }, (_, i) => i);
      await server().insert({ device: 'root.outage.d', times, columns: { s: times } });
      await server().write('flush');
      let hasStruck = false;
      const { session } = connect(server().url, { demo: true, pushdown: false }, async (request) => {
        if (!hasStruck && request.sql.includes('time >')) {
          hasStruck = true;
          await server().kill();
        }
        return request;
      });
      const count = async () => (await ask('select count(s) from root.outage.d', session)).rows;

      await expect(count()).rejects.toThrow(/IoTDB (host refused|server broke off) the connection/);
      expect(hasStruck).toBe(true);
      expect((await session.health()).ok).toBe(false);
      // The first session still remembers that the server has no such paths, and would not ask.
      const demo = await ask('select last flow from root.plant.pump*', connect(server().url, { demo: true }).session);
      expect(demo.rows).toHaveLength(3);
      expect(demo.notices[0].text).toContain('Only the demo and files were searched');
      await expect(ask('select flow from root.**', session)).rejects.toThrow('refused the connection');

      await server().resume();
      expect(await count()).toEqual([[POINTS]]);
    });
  });
}
