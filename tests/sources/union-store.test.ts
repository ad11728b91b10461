import { describe, expect, it } from 'vitest';
import { ALL_TIME } from '../../src/time/time-range.ts';
import { IotdbServer } from '../../src/sources/iotdb/server.ts';
import { UnionStore } from '../../src/sources/union-store.ts';
import { csvStore } from '../support/csv-store.ts';
import { fakeServer, pattern, REFUSED, storeContext } from './iotdb/fake-server.ts';

async function ids(store: UnionStore, text: string, context = storeContext()) {
  return (await store.match(pattern(text), context)).map(({ id }) => id);
}

describe('UnionStore', () => {
  const union = new UnionStore([
    csvStore('Time,root.a.d.y(INT32),root.b.d.s(INT32)\n5,1,2\n'),
    csvStore('Time,root.a.d.x(INT32),root.a.d.y(INT32)\n9,3,4\n'),
  ]);

  it('reads each series from the first store that has it, and warns of the hidden one', async () => {
    const context = storeContext();
    const found = await union.match(pattern('root.*.d.*'), context);
    expect(found.map(({ id }) => id)).toEqual(['root.a.d.x', 'root.a.d.y', 'root.b.d.s']);
    expect((await union.read(found, ALL_TIME, context)).map(({ values }) => values[0])).toEqual([3, 1, 2]);
    expect(await union.extent(found, context)).toEqual({ start: 5, end: 10 });
    expect(context.notices).toEqual([expect.stringContaining('root.a.d.y exists in more than one source')]);
  });

  it('lists a shared child once', async () => {
    expect((await union.children(['root'], storeContext())).map(({ name }) => name)).toEqual(['a', 'b']);
  });
});

describe('UnionStore with a server that is down', () => {
  function open() {
    const server = fakeServer();
    const file = csvStore('Time,root.file.d.s(INT32),root.server.d.own(INT32)\n1,1,1\n');
    return { server, union: new UnionStore([file, new IotdbServer(server).tree]) };
  }

  it("answers for a file's branch and for the top of the tree, with a warning", async () => {
    const { server, union } = open();
    server.interfere = () => REFUSED;
    const context = storeContext();
    expect(await ids(union, 'root.file.*.*', context)).toEqual(['root.file.d.s']);
    expect(await union.children(['root'], context)).toHaveLength(2);
    expect(context.notices[0]).toContain('refused the connection');
  });

  it.each(['root.*.d.s', 'root.elsewhere.d.s'])('fails for %s', async (text) => {
    const { server, union } = open();
    server.interfere = () => REFUSED;
    await expect(ids(union, text)).rejects.toThrow('refused the connection');
  });

  it('fails for a branch that the server is known to share, unless the file has the very path', async () => {
    const { server, union } = open();
    expect(await ids(union, 'root.server.d.*')).toEqual(['root.server.d.own', 'root.server.d.s']);
    server.interfere = () => REFUSED;
    await expect(ids(union, 'root.server.d.*', storeContext(60_000))).rejects.toThrow('refused the connection');
    expect(await ids(union, 'root.server.d.own', storeContext(60_000))).toEqual(['root.server.d.own']);
  });

  it('waits only once for a server that hangs', async () => {
    const { server, union } = open();
    server.interfere = () => ({ failure: 'timeout', detail: '' });
    await ids(union, 'root.file.d.*');
    await ids(union, 'root.file.d.*');
    expect(server.statements).toHaveLength(1);
  });
});
