import { describe, expect, it } from 'vitest';
import { Session } from '../../src/query/session.ts';
import { WEB_HOST } from '../../src/host/web-host.ts';
import { ask, sessionOn } from '../support/ask.ts';
import { csvStore } from '../support/csv-store.ts';

const DAY = 86_400_000;
const DATA = `Time,root.sg.d.s(DOUBLE)\n${Array.from({ length: 5000 }, (_, i) => `${i * DAY},${i}\n`).join('')}`;

describe("a query's budget", () => {
  it.each([
    [{ points: 4999 }, 'select s + 1 from root.sg.d', '"points" limit of 4,999'],
    [{ windows: 10 }, 'select avg(s) from root.sg.d group by(1y)', '"windows" limit of 10'],
    [{ columns: 1 }, 'select s, s from root.sg.d', '"columns" limit of 1'],
    [{ nesting: 2 }, 'select abs(abs(abs(s))) from root.sg.d', '"nesting" limit of 2'],
    [{ statementBytes: 10 }, 'select s from root.sg.d', '"statementBytes" limit of 10'],
    [{ points: -1 }, 'select s from root.sg.d', 'must be a number above 0'],
  ])('enforces %o', async (limits, sql, message) => {
    await expect(ask(sql, sessionOn(DATA, { limits }))).rejects.toThrow(message);
  });

  it('stops a query that is out of time, or cancelled', async () => {
    let now = 0;
    const slow = new Session({ ...WEB_HOST, now: () => (now += 20_000) }, {}, { store: csvStore(DATA) });
    await expect(ask('select s from root.sg.d', slow)).rejects.toMatchObject({ kind: 'timeout' });
    const cancellation = { aborted: true };
    await expect(ask('select s from root.sg.d', DATA, { cancellation })).rejects.toMatchObject({ kind: 'cancelled' });
  });

  it.each([
    'select s from root.sg.d limit 3',
    'select s from root.sg.d order by time desc limit 3',
    'select last s from root.sg.d',
  ])('reads only one end of the data for %s', async (sql) => {
    expect((await sessionOn(DATA).execute(sql)).statistics.pointsRead).toBeLessThan(100);
  });
});
