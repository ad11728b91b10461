import { watch } from 'node:fs';
import { join, sep } from 'node:path';
import { bundlePage } from '../playground/server/bundle-page.ts';
import type { Playground } from '../playground/server/server.ts';
import { buildBackend } from './build-backend.ts';
import { buildPackage } from './build-package.ts';
import { buildPlugin } from './build-plugin.ts';
import { missingGo } from './go.ts';
import { PROJECT } from './project.ts';

const WATCHED = ['src', 'pkg', 'playground/page', 'provisioning'];
const GENERATED = /generated|bundle\.js$/;
/** The backend has none of this code, and takes the longest to build. */
const NOT_IN_BACKEND = /^(?:src\/(?:plugin|worker|assist|dashboards|cli|node|library)|playground|provisioning)\//;
const SETTLE_MS = 150;

/** After each change to the sources, builds what it affects and reloads the open pages. */
export function rebuildOnChange(playground: Playground, firstBuild: Promise<unknown>): void {
  const changed = new Set<string>();
  let building = firstBuild.catch(() => undefined);
  let timer: NodeJS.Timeout | undefined;

  async function rebuild(): Promise<void> {
    const paths = [...changed];
    changed.clear();
    await Promise.all([buildPlugin({ backend: !missingGo() }), buildPackage(), bundlePage()]);
    if (!missingGo() && paths.some((path) => !NOT_IN_BACKEND.test(path))) {
      await buildBackend();
    }
    await playground.reload();
    console.log(`Rebuilt for ${paths.join(', ')}.`);
  }

  function schedule(path: string): void {
    changed.add(path);
    clearTimeout(timer);
    timer = setTimeout(() => {
      building = building
        .then(() => (changed.size > 0 ? rebuild() : undefined))
        .catch(({ message }: Error) => console.error(message));
    }, SETTLE_MS);
  }

  for (const folder of WATCHED) {
    watch(join(PROJECT, folder), { recursive: true }, (_, name) => {
      if (name && !GENERATED.test(name)) {
        schedule(`${folder}/${name.replaceAll(sep, '/')}`);
      }
    });
  }
}
