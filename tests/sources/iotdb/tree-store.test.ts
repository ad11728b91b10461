import { describe, expect, it } from 'vitest';
import { ALL_TIME } from '../../../src/time/time-range.ts';
import { BriefCache } from '../../../src/sources/iotdb/brief-cache.ts';
import { IotdbServer } from '../../../src/sources/iotdb/server.ts';
import type { TreeStore } from '../../../src/sources/iotdb/tree/tree-store.ts';
import { fakeServer, listing, pattern, reply, storeContext } from './fake-server.ts';

const SERIES = pattern('root.server.d.s');

async function readAll(store: TreeStore, context = storeContext(), range = ALL_TIME) {
  const [{ times, values }] = await store.read(await store.match(SERIES, context), range, context);
  return { times: [...times], values: [...values] };
}

/** As newer servers do, whatever a request asks for. */
function capRows(server: ReturnType<typeof fakeServer>, cap: number, prefix: string) {
  const tooMany = reply({ code: 708, message: `Dataset row size exceeded the given max row size (${cap})` });
  server.interfere = ({ sql, rowLimit }) => (sql.startsWith(prefix) && rowLimit > cap ? tooMany : undefined);
}

describe('TreeStore', () => {
  it.each([0, 8, 9, 10, 27])('reads %i points once each under a row limit of 10', async (length) => {
    const times = Array.from({ length }, (_, i) => i - 3);
    const server = fakeServer({ times });
    capRows(server, 10, 'select');
    expect((await readAll(new IotdbServer(server).tree)).times).toEqual(times);
  });

  it('keeps the last point of a millisecond that lies across pages, and says so', async () => {
    const server = fakeServer({ precision: 'us', times: [-1, 1000, 1001, 1999, 2000] });
    capRows(server, 3, 'select');
    const context = storeContext();
    expect(await readAll(new IotdbServer(server).tree, context)).toEqual({
      times: [-1, 1, 2],
      values: [-1, 1999, 2000],
    });
    expect(context.notices).toEqual([expect.stringContaining('2 of the points of root.server.d.s are left out')]);
  });

  it("asks for a range in the server's ticks, within what it can hold", async () => {
    const server = fakeServer({ precision: 'ns' });
    await readAll(new IotdbServer(server).tree, storeContext(), { start: 1700000000001, end: 1e14 });
    expect(server.statements.at(-1)).toContain('time >= 1700000000001000000 and time < 9223372036854775807');
  });

  it('stops at the limit on points', async () => {
    await expect(readAll(new IotdbServer(fakeServer()).tree, storeContext(0, { points: 2 }))).rejects.toThrow(
      '"points"'
    );
  });

  it('remembers a look-up for some seconds only', async () => {
    const server = fakeServer();
    const store = new IotdbServer(server).tree;
    const counts = [];
    for (const now of [0, 9000, 11_000]) {
      await store.match(SERIES, storeContext(now));
      counts.push(server.statements.length);
    }
    expect(counts).toEqual([1, 1, 2]);
  });

  it('refuses a series whose type has changed, and looks it up afresh', async () => {
    const server = fakeServer();
    const store = new IotdbServer(server).tree;
    server.interfere = () => listing({ Timeseries: ['root.server.d.s'], DataType: ['TEXT'] });
    await store.match(SERIES, storeContext());
    server.interfere = () => undefined;
    await expect(readAll(store)).rejects.toThrow('deleted or replaced');
    expect((await readAll(store)).times).toEqual([1, 2, 3]);
  });

  it('refuses a listing whose pages overlap', async () => {
    const server = fakeServer();
    capRows(server, 3, 'show');
    const refuse = server.interfere;
    const page = listing({ Timeseries: ['root.a.d.x', 'root.a.d.y'], DataType: ['TEXT', 'TEXT'] });
    server.interfere = (request) => refuse(request) ?? page;
    await expect(new IotdbServer(server).tree.match(pattern('root.a.d.*'), storeContext())).rejects.toThrow(
      'the order'
    );
  });
});

it('BriefCache drops its oldest lists when it is full', async () => {
  const cache = new BriefCache<number>(8);
  const loads: string[] = [];
  for (const key of 'abacba') {
    await cache.get(key, 0, async () => [loads.push(key), 0, 0]);
  }
  expect(loads.join('')).toBe('abca');
});
