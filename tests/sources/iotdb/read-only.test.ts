import { describe, expect, it } from 'vitest';
import { Session } from '../../../src/query/session.ts';
import { requestToRelay } from '../../../src/sources/iotdb/relay.ts';
import { WEB_HOST } from '../../../src/host/web-host.ts';
import { fakeServer } from './fake-server.ts';

describe('the relay to IoTDB', () => {
  it.each([
    'select s1 from root.a.d',
    '  SHOW timeseries root.**;',
    'count devices',
    "select s1 from root.a.d where t = 'going into overload'",
    'select `into`, pinto, into_tank, into2 from root.a.d',
    "select s1 from root.a.d where t = 'it''s into'",
  ])('passes on %s', (sql) => {
    expect(requestToRelay({ sql, rowLimit: 10, SQL: 'delete' })).toEqual({ sql, rowLimit: 10, timeoutMs: 30_000 });
  });

  it.each([
    'select s1 into root.b.d(s1) from root.a.d',
    'SELECT s1\nInTo\troot.b.d(s1) from root.a.d',
    'select s1 * 1.5into root.b.d(s1) from root.a.d',
    'select `s1`into root.b.d(s1) from root.a.d',
    "select replace(t, '\\', '/') into root.b.d(t) from root.a.d where t = 'x'",
    "select replace(t, '\\'', '/') into root.b.d(t) from root.a.d where t = 'x'",
    "select s1 /* it's */ into root.b.d(s1) from root.a.d where t = 'x'",
    "select s1 ' into root.b.d(s1) from root.a.d",
    'debug select s1 from root.a.d',
    'insert into root.a.d(time, s1) values (1, 1)',
    'delete database root.a',
    'list user',
    "select JEXL (s1, 'expr'='x -> x') from root.a.d",
    '',
  ])('refuses %j, as the option to run on the server does, before any request', async (sql) => {
    expect(() => requestToRelay({ sql, rowLimit: 10 })).toThrow('read-only');
    const server = fakeServer();
    const session = new Session({ ...WEB_HOST, iotdb: server }, {});
    await expect(session.execute(sql, { onServer: true })).rejects.toThrow('read-only');
    expect(server.statements).toEqual([]);
  });

  it.each([null, 'show version', { sql: ['show version'], rowLimit: 1 }, { sql: 'show version', rowLimit: 0 }])(
    'refuses the body %j',
    (body) => expect(() => requestToRelay(body)).toThrow('Send "sql" as text')
  );
});
