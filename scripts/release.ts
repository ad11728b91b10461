import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { type Zippable, zipSync } from 'fflate';
import project from '../package.json' with { type: 'json' };
import manifest from '../plugin.json' with { type: 'json' };
import { buildBackend } from './build-backend.ts';
import { buildPlugin } from './build-plugin.ts';
import { missingGo } from './go.ts';
import { PROJECT } from './project.ts';
import { RELEASE_TARGETS, type Target } from './targets.ts';

const UNIX = 3;
const REGULAR_FILE = 0o100000;

/** Builds the plugin afresh in `folder`, and gives the path of its zip there. */
export async function release(folder: string, targets: readonly Target[]): Promise<string> {
  const missing = missingGo();
  if (missing) {
    throw new Error(`${missing} A release needs it, for the backend.`);
  }
  const dist = join(folder, manifest.id);
  rmSync(dist, { recursive: true, force: true });
  mkdirSync(dist, { recursive: true });
  await buildPlugin({ backend: true, dist, isRelease: true });
  await buildBackend({ dist, targets });

  const zip = zipSync(entriesUnder(dist, folder));
  const path = join(folder, `${manifest.id}-${project.version}.zip`);
  writeFileSync(path, zip);
  // The catalog's submission form asks for this.
  writeFileSync(`${path}.sha1`, `${createHash('sha1').update(zip).digest('hex')}\n`);
  return path;
}

/** Modes go by name, not by the file system's, so that a zip made on Windows runs on Linux. */
function entriesUnder(dist: string, base: string): Zippable {
  const files = readdirSync(dist, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  return Object.fromEntries(
    files.map(({ parentPath, name }) => {
      const path = join(parentPath, name);
      const mode = REGULAR_FILE | (name.startsWith(manifest.executable) ? 0o755 : 0o644);
      return [relative(base, path).replaceAll(sep, '/'), [readFileSync(path), { os: UNIX, attrs: mode * 0x10000 }]];
    })
  );
}

if (import.meta.main) {
  console.log(`Building for ${RELEASE_TARGETS.join(', ')}. With an empty Go cache, each takes a few minutes.`);
  console.log(relative(PROJECT, await release(join(PROJECT, 'release'), RELEASE_TARGETS)));
}
