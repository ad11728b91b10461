import { join, relative } from 'node:path';
import { describe, expect, it } from 'vitest';
import type { Session } from '../../src/query/session.ts';
import { askAsJson } from '../support/ask.ts';
import { SHARED, sharedFile, suiteNeeding } from '../support/requirements.ts';
import { difference, readScript, scriptFiles, SHARED_SCRIPTS } from './script.ts';

/** Makes a test of every case. Each statement that succeeds is also run as `respell` gives it. */
export function runScripts(sessionOn: (csv: string) => Session, respell?: (sql: string) => string) {
  function runScript(file: string) {
    const script = readScript(file);
    for (const { csv, cases } of script.groups) {
      const session = sessionOn(csv);
      for (const test of cases) {
        it(`${test.line}: ${test.sql.slice(0, 200)}`, async () => {
          const answer = await askAsJson(test.sql, session, { zone: script.zone });
          expect(difference(test, answer, script)).toBeUndefined();
          if (respell && !answer.error) {
            const sql = respell(test.sql);
            expect(difference(test, await askAsJson(sql, session, { zone: script.zone }), script), sql).toBeUndefined();
          }
        });
      }
    }
  }

  for (const file of scriptFiles().filter((other) => !other.startsWith(SHARED))) {
    describe(relative(import.meta.dirname, file), () => runScript(file));
  }
  for (const name of SHARED_SCRIPTS) {
    suiteNeeding([sharedFile(name)], name, () => runScript(join(SHARED, name)));
  }
}
