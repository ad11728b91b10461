import { build, type Plugin } from 'esbuild';
import { createHash } from 'node:crypto';
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const PROJECT = join(import.meta.dirname, '../..');
const PAGE = join(PROJECT, 'playground/page');
const OUTPUT = join(PROJECT, 'build/playground');

/** Builds the page unless it is up to date, and returns its folder. */
export async function bundlePage(): Promise<string> {
  const stamp = join(OUTPUT, `built-from-${fingerprint()}`);
  if (existsSync(stamp)) {
    return OUTPUT;
  }
  rmSync(OUTPUT, { recursive: true, force: true });
  await build({
    absWorkingDir: PROJECT,
    entryPoints: { main: join(PAGE, 'main.tsx'), 'monaco-worker': 'monaco-editor/esm/vs/editor/editor.worker.js' },
    outdir: OUTPUT,
    bundle: true,
    splitting: true,
    format: 'esm',
    minify: true,
    // SystemJS's global `define` would otherwise capture the UMD packages in this bundle.
    define: { define: 'undefined', global: 'globalThis', 'process.env.NODE_ENV': '"production"' },
    alias: { '@grafana/plugin-compat/datasources': join(PAGE, 'host/plugin-compat.ts') },
    loader: { '.ttf': 'file' },
    plugins: [UNWRAP_DEFAULT],
    logLevel: 'error',
  });
  cpSync(join(PAGE, 'index.html'), join(OUTPUT, 'index.html'));
  writeFileSync(stamp, '');
  return OUTPUT;
}

function fingerprint(): string {
  const sources = readdirSync(PAGE, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const hash = createHash('sha1');
  for (const path of sources.map(({ parentPath, name }) => join(parentPath, name))) {
    hash.update(readFileSync(path));
  }
  return hash
    .update(readFileSync(join(PROJECT, 'package-lock.json')))
    .update(readFileSync(import.meta.filename))
    .digest('hex');
}

/** From an .mjs file, esbuild takes a CommonJS package's whole exports for its default. These mean their `default`. */
const UNWRAP_DEFAULT: Plugin = {
  name: 'unwrap-default',
  setup({ onResolve, onLoad }) {
    const namespace = 'unwrapped';
    onResolve({ filter: /^(react-custom-scrollbars-2|calculate-size)$/, namespace: 'file' }, ({ path }) => ({
      path,
      namespace,
    }));
    onLoad({ filter: /./, namespace }, ({ path }) => ({
      contents: `export * from '${path}'; export { default } from '${path}';`,
      resolveDir: PROJECT,
    }));
  },
};
