import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { PROJECT } from '../support/requirements.ts';

/** Runs the built command, under the heap that its limits are meant for. */
export function rootline(args: string[], input: string | Uint8Array = '') {
  const command = ['--max-old-space-size=512', join(PROJECT, 'build/rootline.js'), ...args];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, {
    input,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  return { status, stdout, stderr };
}

/** A folder that lasts as long as the suite. */
export function scratchFolder() {
  const path = mkdtempSync(join(tmpdir(), 'rootline-'));
  afterAll(() => rmSync(path, { recursive: true, force: true }));
  return {
    path,
    file(name: string, content: string | Uint8Array) {
      writeFileSync(join(path, name), content);
      return join(path, name);
    },
  };
}
