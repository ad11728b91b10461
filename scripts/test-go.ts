import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { bundleEngine } from './build-backend.ts';
import { go, GO_TAGS, missingGo } from './go.ts';
import { PROJECT } from './project.ts';

function checkFormat(): void {
  const root = execFileSync('go', ['env', 'GOROOT'], { cwd: PROJECT, encoding: 'utf8' }).trim();
  const sources = ['Magefile.go', 'pkg', 'playground', 'tests'];
  const unformatted = execFileSync(join(root, 'bin/gofmt'), ['-l', ...sources], { cwd: PROJECT, encoding: 'utf8' });
  if (unformatted) {
    throw new Error(`These files need gofmt:\n${unformatted}`);
  }
}

function hasCCompiler(): boolean {
  return execFileSync('go', ['env', 'CGO_ENABLED'], { cwd: PROJECT, encoding: 'utf8' }).trim() === '1';
}

function skip(reason: string): void {
  if (process.env.CI) {
    throw new Error(reason);
  }
  console.warn(`Skipped: ${reason}`);
}

const missing = missingGo();
if (missing) {
  skip(`the backend's Go tests cannot run. ${missing}`);
} else {
  await bundleEngine();
  checkFormat();
  await go(['vet', GO_TAGS, './...']);
  // Left on, the smaller vet in `go test` would analyse every dependency again, for each set of flags.
  const test = ['test', GO_TAGS, '-vet=off'];
  await go([...test, './pkg/...']);
  if (hasCCompiler()) {
    await go([...test, '-race', '-run=Concurrent', './pkg/plugin'], { CGO_ENABLED: '1' });
  } else {
    skip("Go's race detector needs a C compiler.");
  }
}
