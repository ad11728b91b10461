import { join, relative } from 'node:path';
import { describe, expect, it } from 'vitest';
import { formatQuery } from '../../src/language/format.ts';
import { DEFAULT_LIMITS } from '../../src/limits/limits.ts';
import { askAsJson, sessionOn } from '../support/ask.ts';
import { SHARED, sharedFile, suiteNeeding } from '../support/requirements.ts';
import { difference, readScript, scriptFiles, SHARED_SCRIPTS } from './script.ts';

function runScript(file: string) {
  const script = readScript(file);
  for (const { csv, cases } of script.groups) {
    const session = sessionOn(csv);
    for (const test of cases) {
      it(`${test.line}: ${test.sql.slice(0, 200)}`, async () => {
        const answer = await askAsJson(test.sql, session, { zone: script.zone });
        expect(difference(test, answer, script)).toBeUndefined();
        if (!answer.error) {
          const formatted = formatQuery(test.sql, DEFAULT_LIMITS);
          const again = await askAsJson(formatted, session, { zone: script.zone });
          expect(difference(test, again, script), formatted).toBeUndefined();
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
