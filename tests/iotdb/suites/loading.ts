import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, it } from 'vitest';
import { openSession } from '../../../src/node/sources.ts';
import { dashboardOf, framesOf } from '../../dashboards/run-panels.ts';
import { rootline, scratchFolder } from '../../package/command.ts';
import { ask } from '../../support/ask.ts';
import { PROJECT, SHARED, sharedFile, suiteNeeding } from '../../support/requirements.ts';
import { agrees } from '../random/agreement.ts';
import { startRelay } from '../server/relay.ts';
import type { TestServer } from '../server/test-server.ts';
import { connect } from '../sessions.ts';

const KINDS = `Time,root.k.d.l(INT64),root.k.d.f(FLOAT),root.k.d.x(DOUBLE),root.k.d.b(BOOLEAN),root.k.d.\`a b\`(TEXT),root.k.d.none(INT32)
-5,9007199254740993,0.1,NaN,true,"it's ""ü\"\"",
3,-7,,-0.0,false,,
`;

export function loading(server: () => TestServer) {
  describe('rootline load', () => {
    const folder = scratchFolder();
    const load = (path: string, ...flags: string[]) =>
      rootline(['load', '--data', path, '--iotdb', server().url, ...flags]);
    const rows = async (sql: string) => (await ask(sql, connect(server().url).session)).rows;

    beforeEach(() => server().clear());

    it('copies every type exactly, and says that the server agrees', async () => {
      const { status, stdout } = load(folder.file('kinds.csv', KINDS));
      expect([status, stdout]).toEqual([0, expect.stringMatching(/^Loaded 8 points of 6 series.*\n.*match the files/)]);
      expect(await rows('select * from root.k.d')).toEqual((await ask('select * from root.k.d', KINDS)).rows);
    });

    it('shows its plan, and then follows a file that grows, with its units', async () => {
      const path = folder.file('log.csv', 'time,power [kW]\n2024-01-01T00:00Z,1.5\n');
      expect(load(path, '--dry-run').stdout).toMatch(/^create {2}root.log.power {2}DOUBLE in kW, 1 point\n/);
      expect(await rows('count timeseries')).toEqual([[0]]);
      load(path);
      expect(load(folder.file('log.csv', 'time,power [kW]\n2024-01-01T00:00Z,1.5\n2024-01-02T00:00Z,2\n')).status).toBe(
        0
      );
      expect(await rows('select sum(power) from root.log')).toEqual([[3.5]]);
      expect((await rows('show timeseries'))[0].at(-1)).toBe('{"unit":"kW"}');
    });

    it('adds to an aligned device', async () => {
      await server().insert({ device: 'root.log', times: [1], columns: { a: [1] }, aligned: true });
      expect(load(folder.file('log.csv', 'time,a,b [V]\n2024-01-01T00:00Z,2,3\n')).status).toBe(0);
      expect(await rows('select sum(a), sum(b) from root.log')).toEqual([[3, 3]]);
    });

    it.each([
      ['root.old.d.s(TEXT)', /is TEXT in the files, but DOUBLE on the server/],
      ['root.old.d.s.below(DOUBLE)', /root.old.d.s would be a series and have series under it/],
      ['root.old.d(DOUBLE)', /root.old.d would be a series and have series under it/],
      ['root.`a b`.s(DOUBLE)', /not a legal name for a database/],
      ['root.new.`timestamp`.s(DOUBLE)', /nothing may be called "timestamp"/],
    ])('writes nothing if a file has %s', async (header, message) => {
      await server().insert({ device: 'root.old.d', times: [1], columns: { s: [1] } });
      const { status, stderr } = load(folder.file('bad.csv', `Time,root.fine.d.s(DOUBLE),${header}\n5,1,1\n`));
      expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
      expect(await rows('count timeseries')).toEqual([[1]]);
    });

    it('fails if the server does not end up with what the files hold', async () => {
      await server().insert({ device: 'root.old.d', times: [2], columns: { s: [1] } });
      const { status, stderr } = load(folder.file('more.csv', 'Time,root.old.d.s(DOUBLE)\n1,1\n3,1\n'));
      expect([status, stderr]).toEqual([1, expect.stringContaining('2 points in the files, and 3 on the server')]);
    });

    suiteNeeding([sharedFile('data')], "of other people's files", () => {
      it('gives the same dashboard from the server, after a load that was killed and run again', async () => {
        const data = join(folder.path, 'real');
        cpSync(join(SHARED, 'data'), data, { recursive: true, filter: (path) => !path.endsWith('.md') });
        const dashboards = [];
        for (const name of readdirSync(data)) {
          const session = await openSession({ data: [join(data, name)] }, {});
          const dashboard = await dashboardOf(session, name);
          dashboards.push({ dashboard, frames: await framesOf(dashboard, session) });
        }

        let tablets = 0;
        using relay = await startRelay(server().url, ({ route }) => {
          if (route.endsWith('insertTablet') && ++tablets === 12) {
            killed.kill('SIGKILL');
          }
          return undefined;
        });
        const killed = spawn(process.execPath, [
          join(PROJECT, 'build/rootline.js'),
          'load',
          data,
          '--iotdb',
          relay.url,
        ]);
        expect(await once(killed, 'exit')).toEqual([null, 'SIGKILL']);
        expect(load(data).stdout).toContain('match the files');
        rmSync(data, { recursive: true });

        const { session } = connect(server().url);
        for (const { dashboard, frames } of dashboards) {
          const fromServer = await framesOf(dashboard, session);
          frames.forEach((own, i) => agrees(own, fromServer[i]) || expect.soft(fromServer[i]).toEqual(own));
        }
        expect(dashboards.flatMap(({ frames }) => frames).length).toBeGreaterThan(100);
      });
    });
  });
}
