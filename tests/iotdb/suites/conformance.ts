import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { type Case, difference, readScript, type Script } from '../../conformance/script.ts';
import { rootline } from '../../package/command.ts';
import { fitsInTables, loadAsTables } from '../server/tables.ts';
import { PROJECT } from '../../support/requirements.ts';
import type { TestServer } from '../server/test-server.ts';

const SCRIPTS = join(PROJECT, 'tests/conformance');
const RECORDED = readdirSync(join(SCRIPTS, 'recorded')).map((name) => `recorded/${name}`);
const REPRESENTATIVE = RECORDED.filter((name) => /aggregates|calendar|devices|levels|windows/.test(name));
const IN_TABLES = RECORDED.filter((name) => /aggregates|fill|groups|math|operators|ordering|text\.|windows/.test(name));

export function conformance(server: () => TestServer) {
  function faultsOf(script: Script, cases: Case[]) {
    const input = cases.map(({ sql }) => `${sql.replace(/;$/, '')};\n`).join('');
    return [[], ['--no-pushdown']].flatMap((flags) => {
      const args = ['query', '--iotdb', server().url, `--zone=${script.zone}`, '--format', 'json', ...flags];
      const answers = rootline(args, input).stdout.trim().split('\n');
      return cases.flatMap((test, i) => {
        const fault = difference(test, JSON.parse(answers[i]), script);
        return fault ? `${test.sql} ${flags}: ${fault}` : [];
      });
    });
  }

  describe('the conformance scripts through --iotdb', () => {
    it.each([...(process.env.ALL_RECORDED_CASES ? RECORDED : REPRESENTATIVE), 'engine/jobs.test'])(
      '%s',
      async (name) => {
        const script = readScript(join(SCRIPTS, name));
        for (const { csv, cases } of script.groups) {
          await server().load(csv);
          expect.soft(faultsOf(script, cases)).toEqual([]);
        }
      }
    );

    it('with their data in tables', async () => {
      let tried = 0;
      for (const script of [...IN_TABLES, 'engine/jobs.test'].map((name) => readScript(join(SCRIPTS, name)))) {
        for (const { csv, cases } of script.groups) {
          if (await fitsInTables(csv)) {
            await loadAsTables(server(), csv);
            expect.soft(faultsOf(script, cases)).toEqual([]);
            tried += cases.length;
          }
        }
      }
      await server().clear();
      expect(tried).toBeGreaterThan(100);
    });
  });
}
