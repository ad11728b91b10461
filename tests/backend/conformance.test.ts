import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { createInterface } from 'node:readline';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { bundleForGoja } from '../../scripts/build-backend.ts';
import { go, GO_TAGS } from '../../scripts/go.ts';
import { difference, readScript, scriptFiles } from '../conformance/script.ts';
import { program, PROJECT, suiteNeeding } from '../support/requirements.ts';

// Each script's own tolerance holds here too, with no allowance for Go's arithmetic.
suiteNeeding([program('go')], 'the conformance scripts in goja', () => {
  let folder: string;
  let goja: ReturnType<typeof spawn>;
  let lines: AsyncIterator<string>;

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'rootline-goja-'));
    const [executable, bundle] = [join(folder, 'goja.exe'), join(folder, 'bundle.js')];
    await bundleForGoja('tests/backend/conformance-entry.ts', bundle);
    await go(['build', GO_TAGS, '-o', executable, './tests/backend/goja']);
    goja = spawn(executable, [bundle], { stdio: ['pipe', 'pipe', 'inherit'] });
    lines = createInterface(goja.stdout!)[Symbol.asyncIterator]();
  });
  afterAll(() => {
    goja?.kill();
    rmSync(folder, { recursive: true, force: true });
  });

  async function answers(csv: string, zone: string, statements: string[]) {
    goja.stdin!.write(`${JSON.stringify({ csv, zone, statements })}\n`);
    return JSON.parse((await lines.next()).value);
  }

  for (const file of scriptFiles()) {
    const script = readScript(file);
    const count = script.groups.reduce((sum, { cases }) => sum + cases.length, 0);
    it(`${relative(PROJECT, file)}: ${count} cases`, async () => {
      const faults = [];
      for (const { csv, cases } of script.groups) {
        const statements = cases.map(({ sql }) => sql);
        const found = await answers(csv, script.zone, statements);
        faults.push(
          ...cases.map((test, i) => [test, difference(test, found[i], script)] as const).filter(([, fault]) => fault)
        );
      }
      expect(faults.map(([{ line, sql }, fault]) => `line ${line}: ${sql.slice(0, 200)}: ${fault}`)).toEqual([]);
    });
  }

  it('keeps exact cases exact', async () => {
    const sql = 'select log10(s), sqrt(s * s), ln(s / s), exp(s - s) from root.sg.d';
    const powers = Array.from({ length: 23 }, (_, power) => [power, Number(`1e${power}`)]);
    const csv = `Time,root.sg.d.s(DOUBLE)\n${powers.join('\n')}\n`;
    const [{ rows }] = await answers(csv, 'UTC', [sql]);
    expect(rows).toEqual(powers.map(([power, value]) => [power, power, value, 0, 1]));
  });
});
