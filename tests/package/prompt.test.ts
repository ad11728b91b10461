import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { expect, it, onTestFinished, vi } from 'vitest';
import { PROJECT, suiteNeeding } from '../support/requirements.ts';
import { scratchFolder } from './command.ts';

const SCRIPT = {
  what: "util-linux's script, to make a terminal",
  met: spawnSync('script', ['--version']).status === 0,
};

suiteNeeding([SCRIPT], 'the prompt', () => {
  const home = scratchFolder();

  async function openPrompt() {
    const command = `stty cols 80 rows 24; '${process.execPath}' '${join(PROJECT, 'build/rootline.js')}' query`;
    const child = spawn('script', ['-qec', command, '/dev/null'], {
      env: { ...process.env, HOME: home.path, TERM: 'xterm' },
    });
    onTestFinished(() => void child.kill());
    let screen = '';
    child.stdout.setEncoding('utf8').on('data', (text) => (screen += text));
    async function type(keys: string, expected: string | RegExp) {
      screen = '';
      child.stdin.write(keys);
      await vi.waitFor(() => expect(stripVTControlCharacters(screen)).toMatch(expected), { timeout: 20_000 });
    }
    await type('', 'rootline> ');
    return { type, exited: once(child, 'exit') };
  }

  it('completes, runs a statement of several lines, and recalls it whole the next time', async () => {
    const first = await openPrompt();
    await first.type('.range 2025-01-01T00:00Z 2025-01-01T00:09Z\r', /\nrootline> /);
    await first.type('select count(s1) -- per minute\r', '...> ');
    await first.type('fro', 'fro');
    await first.type('\t', 'm root.');
    await first.type('sg.d1;\r', /count\(s1\)\s+─+\s+10\s+1 row from root.sg.d1/);
    await first.type('\x04', '');
    expect((await first.exited)[0]).toBe(0);

    const second = await openPrompt();
    await second.type('\x1b[A', 'select count(s1) from root.sg.d1;');
  });

  it('cancels a running statement at Ctrl-C, drops a half-typed one, and goes on', async () => {
    const { type } = await openPrompt();
    await type('.range now-3000d\r', /\nrootline> /);
    await type('select count(lof(power)) from root.plant.turbine* ;\r', /;\s/);
    await type('\x03', 'The query was cancelled');
    await type('select nonsense\r', '...> ');
    await type('\x03', 'rootline> ');
    await type('show version;\r', 'BuildInfo');
  });
});
