import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { buildKernels } from './build-kernels.ts';
import { PROJECT } from './project.ts';

const OUTPUT = join(PROJECT, 'build');

/** Bundles the command and the library into build/, with everything they need, so the npm package has no dependencies. */
export async function buildPackage(): Promise<void> {
  await buildKernels();
  const shared = {
    absWorkingDir: PROJECT,
    bundle: true,
    platform: 'node',
    target: 'node20',
    format: 'esm',
    // Puts constants' values into the loops that use them, which V8 does not do across modules.
    minifySyntax: true,
  } as const;
  await Promise.all([
    build({
      ...shared,
      entryPoints: ['src/cli/main.ts'],
      outfile: 'build/rootline.js',
      banner: { js: '#!/usr/bin/env node' },
    }),
    build({ ...shared, entryPoints: ['src/library/index.ts'], outfile: 'build/index.js' }),
  ]);
}

function writeDeclarations(): void {
  rmSync(join(OUTPUT, 'types'), { recursive: true, force: true });
  const tsc = join(PROJECT, 'node_modules/typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '-p', 'tsconfig.package.json'], { cwd: PROJECT, stdio: 'inherit' });
}

if (import.meta.main) {
  await buildPackage();
  writeDeclarations();
}
