import { once } from 'node:events';
import { appendFileSync, renameSync, writeFileSync } from 'node:fs';
import { createServer, type IncomingHttpHeaders } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, expect, it } from 'vitest';
import { backendSuite } from './client.ts';

/** Stands in for an IoTDB server. It never answers a statement that mentions `slow`. */
const received: Array<{ sql: string; headers: IncomingHttpHeaders; closed: boolean }> = [];
const server = createServer(async (request, response) => {
  const seen = { sql: JSON.parse(await text(request)).sql, headers: request.headers, closed: false };
  received.push(seen);
  response.once('close', () => (seen.closed = true));
  if (!seen.sql.includes('slow')) {
    response.end('{"code": 305, "message": "Only a stand-in"}');
  }
});
await once(server.listen(0, '127.0.0.1'), 'listening');
afterAll(() => server.close().closeAllConnections());

const dataSource = {
  url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
  basicAuth: true,
  basicAuthUser: 'reader',
  secureJsonData: { basicAuthPassword: 'hunter2' },
};

backendSuite('the route to IoTDB', { dataSource }, (client) => {
  const relay = (sql: string, signal?: AbortSignal) =>
    client.call('resources/iotdb/query', { method: 'POST', body: JSON.stringify({ sql, rowLimit: 10 }), signal });

  it('adds the credentials on the way there, and not on the way back', async () => {
    const response = await relay('select s from root.a');
    expect(await response.json()).toEqual({ status: 200, body: '{"code": 305, "message": "Only a stand-in"}' });
    expect(received.at(-1)?.headers.authorization).toBe(`Basic ${btoa('reader:hunter2')}`);
    expect(response.headers.has('authorization')).toBe(false);
  });

  it.each(['select s into root.b(s) from root.a', 'delete from root.a.s'])(
    'lets not even an Admin send %s',
    async (sql) => {
      const before = received.length;
      expect((await relay(sql)).status).toBe(400);
      expect(received).toHaveLength(before);
    }
  );

  it('answers a rule while panels wait for the server, and hangs up on it when they do', async () => {
    const mostRuntimes = 16;
    const waiting = () => received.filter(({ sql, closed }) => sql.includes('slow') && !closed).length;
    const panels = new AbortController();
    const pending = Array.from({ length: mostRuntimes }, () => relay('select slow from root.a', panels.signal));
    await expect.poll(waiting, { timeout: 20_000 }).toBe(mostRuntimes);
    expect((await client.query('select s1 from root.sg.d1', { alert: true })).status).toBe(200);
    expect(waiting()).toBe(mostRuntimes);
    panels.abort();
    await expect(Promise.any(pending)).rejects.toThrow();
    await expect.poll(waiting, { timeout: 20_000 }).toBe(0);
  });

  it("reports the server's failure as downstream, and in the health check", async () => {
    expect(await client.query('select s from root.remote')).toMatchObject({ status: 502, errorSource: 'downstream' });
    expect(await (await client.call('health')).json()).toMatchObject({ status: 'ERROR' });
  });
});

backendSuite('the folders', { data: { 'files/log.csv': 'Time,root.t.d.s\n1000,1\n' } }, (client, dataFolder) => {
  const values = async (sql = 'select s from root.t.d') =>
    (await client.query(sql, { from: 0, to: 10_000, alert: true })).series[0]?.values;

  it('follows a log as it grows and when it is replaced', async () => {
    const log = join(dataFolder(), 'files/log.csv');
    expect(await values()).toEqual([1]);
    appendFileSync(log, '2000,2\n');
    expect(await values()).toEqual([1, 2]);
    appendFileSync(log, '3000,3');
    expect(await values()).toEqual([1, 2]);
    appendFileSync(log, '0\n');
    expect(await values()).toEqual([1, 2, 30]);
    writeFileSync(`${log}.new`, 'Time,root.t.d.s\n1000,7\n2000,8\n3000,9\n4000,10\n');
    renameSync(`${log}.new`, log);
    expect(await values()).toEqual([7, 8, 9, 10]);
  });

  it("takes an Editor's upload, under any name, and not a Viewer's", async () => {
    const body = 'Time,root.up.d.s(INT64)\n1000,9007199254740993\n';
    const file = `resources/files/${encodeURIComponent('第 #1 100%.csv')}?upload=0123456789abcdef`;
    const upload = async (role: string) => {
      const headers = { 'X-Playground-Role': role };
      const part = await client.call(`${file}&offset=0`, { method: 'PUT', headers, body });
      return [part.status, (await client.call(`${file}&size=${body.length}`, { method: 'POST', headers })).status];
    };
    expect(await upload('Viewer')).toEqual([403, 403]);
    expect(await upload('Editor')).toEqual([204, 204]);
    expect(await values("select cast(s as text) = '9007199254740993' from root.up.d")).toEqual([1]);
  });

  it('names a broken file of functions in the health check, and goes on answering', async () => {
    expect(await (await client.call('health')).json()).toMatchObject({ status: 'OK' });
    writeFileSync(join(dataFolder(), 'functions/broken.js'), 'export const = ;');
    const message = expect.stringContaining('broken.js');
    expect(await (await client.call('health')).json()).toEqual({ status: 'ERROR', message });
    expect(await values('select count(s) from root.sg.d1, root.t.d')).toBeDefined();
  });
});
