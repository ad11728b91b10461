import { build, type BuildOptions, type Metafile, type Plugin } from 'esbuild';
import { basename, join } from 'node:path';
import { PROJECT } from '../project.ts';

/** What Grafana supplies to a plugin, of the packages that this one uses. */
const SHARED_PACKAGES = ['@grafana/data', '@grafana/runtime', '@grafana/ui', '@emotion/css', 'react', 'rxjs'];

const LOADER = join(import.meta.dirname, 'chunk-loader.ts');
const ENTRY = './module.js';

const COMMON = {
  absWorkingDir: PROJECT,
  bundle: true,
  target: 'es2022',
  define: { 'process.env.NODE_ENV': '"production"' },
  logLevel: 'warning',
} satisfies BuildOptions;

interface Chunk {
  readonly code: string;
  /** Other chunks, by name, that must be evaluated first. */
  readonly imports: readonly string[];
}

/**
 * Writes module.js, one AMD module, and beside it the worker and a chunk for whatever is reached through `import()`.
 * esbuild splits only ES modules, so the plugin is split as such first, and each piece is then rewritten for its loader.
 */
export async function bundlePlugin(outdir: string): Promise<void> {
  const chunks = await split(outdir, await bundleWorker(outdir));
  const eager = importedBy(ENTRY, chunks);
  const lazy = [...chunks].filter(([name]) => !eager.has(name));
  const options = { ...COMMON, format: 'cjs', minify: true, sourcemap: true, external: SHARED_PACKAGES } as const;

  const entry = [
    `import { provide } from ${JSON.stringify(LOADER)};`,
    ...[...eager].map((name, i) => `import * as chunk${i} from '${name}'; provide('${name}', chunk${i});`),
    `export * from '${ENTRY}';`,
  ];
  await Promise.all([
    build({
      ...options,
      ...amdWrapper(Object.fromEntries(lazy.map(([name, { imports }]) => [name, imports]))),
      stdin: { contents: entry.join('\n'), resolveDir: outdir, sourcefile: 'entry.js' },
      outfile: join(outdir, ENTRY),
      inject: [LOADER],
      plugins: [readChunks(chunks, outdir, (name) => eager.has(name))],
    }),
    ...lazy.map(([name]) =>
      build({
        ...options,
        entryPoints: [name],
        outfile: join(outdir, name),
        banner: { js: `self.rootlineChunks["${name}"]=function(module,require,$chunk){` },
        footer: { js: '};' },
        plugins: [readChunks(chunks, outdir, (other) => other === name)],
      })
    ),
  ]);
}

/** Returns the file's name, which changes with its content because Grafana lets browsers cache it. */
async function bundleWorker(outdir: string): Promise<string> {
  const { metafile } = await build({
    ...COMMON,
    entryPoints: ['src/worker/worker.ts'],
    entryNames: 'worker-[hash]',
    outdir,
    format: 'iife',
    minify: true,
    sourcemap: true,
    metafile: true,
  });
  return basename(Object.keys(metafile.outputs).filter((path) => path.endsWith('.js'))[0]);
}

async function split(outdir: string, workerFile: string): Promise<Map<string, Chunk>> {
  const { outputFiles, metafile } = await build({
    ...COMMON,
    entryPoints: ['src/plugin/module.ts'],
    outdir,
    format: 'esm',
    splitting: true,
    sourcemap: 'inline',
    external: SHARED_PACKAGES,
    define: { ...COMMON.define, WORKER_FILE: JSON.stringify(workerFile) },
    metafile: true,
    write: false,
  });
  const nameOf = (path: string): string => `./${basename(path)}`;
  const outputs = new Map(Object.entries(metafile.outputs).map(([path, output]) => [nameOf(path), output]));
  const importsOf = (name: string, kind: Metafile['outputs'][string]['imports'][number]['kind']): string[] =>
    (outputs.get(name)?.imports ?? []).filter((it) => it.kind === kind && !it.external).map((it) => nameOf(it.path));

  return new Map(
    outputFiles.map(({ path, text }) => {
      const name = nameOf(path);
      // `$chunk` is as long as `import`, so the source map still holds.
      const code = importsOf(name, 'dynamic-import').reduce(
        (code, other) => code.replaceAll(`import("${other}")`, () => `$chunk("${other}")`),
        text
      );
      return [name, { code, imports: importsOf(name, 'import-statement') }];
    })
  );
}

/** The chunk itself, and all that it imports statically. */
function importedBy(name: string, chunks: ReadonlyMap<string, Chunk>): Set<string> {
  const found = new Set([name]);
  for (const member of found) {
    chunks.get(member)?.imports.forEach((imported) => found.add(imported));
  }
  return found;
}

function readChunks(chunks: ReadonlyMap<string, Chunk>, folder: string, isInlined: (name: string) => boolean): Plugin {
  return {
    name: 'chunks',
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /^\.\// }, ({ path }) =>
        isInlined(path) ? { path: join(folder, path.replace('.js', '.split.js')) } : { path, external: true }
      );
      onLoad({ filter: /\.split\.js$/ }, ({ path }) => ({
        contents: chunks.get(`./${basename(path, '.split.js')}.js`)?.code,
      }));
    },
  };
}

function amdWrapper(chunkImports: Record<string, readonly string[]>): Pick<BuildOptions, 'banner' | 'footer'> {
  const names = JSON.stringify(SHARED_PACKAGES);
  const open = [
    `define(${JSON.stringify(['module', ...SHARED_PACKAGES])},function({uri},...packages){`,
    // Grafana's frontend sandbox gives a relative address.
    'var moduleUri=new URL(uri,document.baseURI).href,',
    `sharedPackages=Object.fromEntries(${names}.map((name,i)=>[name,packages[i]])),`,
    `chunkImports=${JSON.stringify(chunkImports)},`,
    'require=name=>sharedPackages[name],module={exports:{}};',
  ];
  return { banner: { js: open.join('') }, footer: { js: 'return module.exports});' } };
}
