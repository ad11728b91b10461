import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { PROJECT } from '../support/requirements.ts';
import { scratchFolder } from './command.ts';

const folder = scratchFolder();

/** With the machine's own Node, and not the one that the project pins. */
function run(program: string, ...args: string[]) {
  const PATH = process.env
    .PATH!.split(delimiter)
    .filter((path) => !path.includes('node_modules'))
    .join(delimiter);
  return execFileSync(program, args, {
    cwd: folder.path,
    encoding: 'utf8',
    env: { ...process.env, PATH },
    stdio: 'pipe',
  });
}

describe('the npm package, installed outside the checkout', () => {
  beforeAll(() => {
    folder.file('package.json', '{ "private": true, "type": "module" }');
    const tarball = run('npm', 'pack', PROJECT, '--silent').trim().split('\n').at(-1);
    run('npm', 'install', '--offline', '--no-audit', `./${tarball}`);
  });

  it('brings no other package with it', () => {
    expect(readdirSync(join(folder.path, 'node_modules')).filter((name) => !name.startsWith('.'))).toEqual([
      'rootline',
    ]);
  });

  it('gives the command', () => {
    expect(run('npx', '--no', 'rootline', 'query', 'count devices root.sg.*', '--format=csv')).toBe(
      'count(devices)\n2\n'
    );
  });

  it("gives a library on which the manual's example runs and type-checks", () => {
    const manual = readFileSync(join(PROJECT, 'docs/command.md'), 'utf8');
    const [, example, printed] = /```js\n([^]*?)```[^]*?```text\n([^]*?)```/.exec(manual)!;
    expect(run('node', folder.file('example.js', example))).toBe(printed);

    const misuse =
      "// @ts-expect-error\nawait open({ data: 'one.csv' });\ndeclare const console: { log(...values: unknown[]): void };";
    const tsc = join(PROJECT, 'node_modules/typescript/bin/tsc');
    const options = ['--strict', '--noEmit', '--module', 'nodenext', '--lib', 'es2022'];
    expect(run('node', tsc, ...options, folder.file('example.ts', `${example}\n${misuse}`))).toBe('');
  });
});
