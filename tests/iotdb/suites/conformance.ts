import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { difference, readScript } from '../../conformance/script.ts';
import { PROJECT } from '../../support/requirements.ts';
import type { TestServer } from '../server/test-server.ts';

const RECORDED = join(PROJECT, 'tests/conformance/recorded');
const REPRESENTATIVE = ['aggregates.test', 'calendar.test', 'devices.test', 'levels.test', 'windows.test'];

export function conformance(server: () => TestServer) {
  describe('the recorded cases through --iotdb', () => {
    it.each(process.env.ALL_RECORDED_CASES ? readdirSync(RECORDED) : REPRESENTATIVE)('%s', async (name) => {
      const script = readScript(join(RECORDED, name));
      for (const { csv, cases } of script.groups) {
        await server().load(csv);
        const input = cases.map(({ sql }) => `${sql.replace(/;$/, '')};\n`).join('');
        for (const flags of [[], ['--no-pushdown']]) {
          const args = ['query', '--iotdb', server().url, `--zone=${script.zone}`, '--format', 'json', ...flags];
          const { stdout } = spawnSync(process.execPath, [join(PROJECT, 'src/cli/main.ts'), ...args], { input });
          const answers = String(stdout).trim().split('\n');
          const faults = cases.flatMap((test, i) => {
            const fault = difference(test, JSON.parse(answers[i]), script);
            return fault ? `${test.sql} ${flags}: ${fault}` : [];
          });
          expect.soft(faults).toEqual([]);
        }
      }
    });
  });
}
