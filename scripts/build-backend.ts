import { join } from 'node:path';
import { build } from 'esbuild';
import { buildGoKernels } from './build-kernels.ts';
import { go, GO_TAGS, missingGo } from './go.ts';
import { DIST, PROJECT } from './project.ts';
import { OWN_TARGET, PLUGIN_HOST, type Target } from './targets.ts';

/** Makes a script for pkg/script, whose value is the entry's default export. */
export async function bundleForGoja(entry: string, outfile: string): Promise<void> {
  await build({
    entryPoints: [join(PROJECT, entry)],
    outfile,
    bundle: true,
    format: 'iife',
    globalName: 'bundle',
    // The wrapper keeps the name from becoming a global, where users' functions would find it.
    banner: { js: '(() => {' },
    footer: { js: 'return bundle.default;\n})();' },
    platform: 'neutral',
    mainFields: ['module', 'main'],
    target: 'es2022',
    supported: { 'async-generator': false },
    inject: [join(PROJECT, 'src/backend/text-codecs.ts')],
    minifySyntax: true,
    logLevel: 'warning',
  });
}

/** Every Go command needs this first, since the executable embeds the bundle and the kernels. */
export async function bundleEngine(): Promise<void> {
  await buildGoKernels();
  await bundleForGoja('src/backend/main.ts', join(PROJECT, 'pkg/engine/bundle.js'));
}

/** Builds the executables, and the playground's host for them. Without Go, it says so and gives false. */
export async function buildBackend({
  dist = DIST,
  targets = [OWN_TARGET],
}: { dist?: string; targets?: readonly Target[] } = {}): Promise<boolean> {
  const missing = missingGo();
  if (missing) {
    console.warn(
      `${missing} The plugin is built without its backend, so it has no alert rules, folder of files or IoTDB server.`
    );
    return false;
  }
  await bundleEngine();
  for (const target of targets) {
    await go(['tool', 'mage', 'build:custom', ...target.split('_')], { ROOTLINE_DIST: dist });
  }
  await go(['build', GO_TAGS, '-o', PLUGIN_HOST, './playground/plugin-host']);
  return true;
}

if (import.meta.main) {
  await buildBackend();
}
