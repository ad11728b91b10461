import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT } from './project.ts';

/** The tag that the SDK builds with. Using it everywhere lets all builds share one cache. */
export const GO_TAGS = '-tags=arrow_json_stdlib';

/** What keeps this machine from building Go code, as a sentence, or nothing if it can. */
export function missingGo(): string | undefined {
  // Inside the module, this fails on a Go that is too old and may not fetch a newer one.
  if (spawnSync('go', ['list', '-m'], { cwd: PROJECT }).status === 0) {
    return undefined;
  }
  const [, version] = /^go (\S+)/m.exec(readFileSync(join(PROJECT, 'go.mod'), 'utf8')) ?? [];
  return `Go ${version} or later was not found.`;
}

/** Runs the go command in the project, without cgo unless `env` asks for it. */
export async function go(args: readonly string[], env: Record<string, string> = {}): Promise<void> {
  const child = spawn('go', args, {
    cwd: PROJECT,
    env: { ...process.env, CGO_ENABLED: '0', ...env },
    stdio: ['ignore', 'inherit', 'inherit'],
  });
  const stop = (): boolean => child.kill();
  process.once('exit', stop);
  const [status] = await once(child, 'exit');
  process.off('exit', stop);
  if (status !== 0) {
    throw new Error(`"go ${args.join(' ')}" failed.`);
  }
}
