import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { missingGo } from './go.ts';
import {
  embeddedWasm,
  fallbackDeclarations,
  goBindings,
  readSignatures,
  type Signature,
  typeScriptInterface,
} from './kernels/bindings.ts';
import { ASSEMBLY, compileWasm, translateToGo, translateToJavaScript } from './kernels/compile.ts';
import { PROJECT } from './project.ts';

const generated = (name: string): string => join(PROJECT, 'src/kernels/generated', name);
const inGoPackage = (name: string): string => join(PROJECT, 'pkg/kernels', name);

let building: Promise<void> | undefined;

/** Builds the kernels as WebAssembly with SIMD and as JavaScript, unless they are up to date or being built. */
export function buildKernels(): Promise<void> {
  building ??= buildWebKernels().finally(() => {
    building = undefined;
  });
  return building;
}

async function buildWebKernels(): Promise<void> {
  await unlessUpToDate(generated('sources.sha256'), async () => {
    mkdirSync(generated(''), { recursive: true });
    await Promise.all([
      compileWasm(generated('simd.wasm'), ['--enable', 'simd']),
      compileWasm(generated('scalar.wasm'), ['--bindings', 'raw']).then(() =>
        translateToJavaScript(generated('scalar.wasm'), generated('fallback.js'))
      ),
    ]);
    writeFileSync(generated('exports.ts'), typeScriptInterface(signatures()));
    writeFileSync(generated('fallback.d.ts'), fallbackDeclarations(signatures()));
    writeFileSync(generated('wasm.ts'), embeddedWasm(readFileSync(generated('simd.wasm'))));
  });
}

/** Translates the build without SIMD into Go, for the backend. */
export async function buildGoKernels(): Promise<void> {
  await buildKernels();
  await unlessUpToDate(generated('go-sources.sha256'), async () => {
    await translateToGo(generated('scalar.wasm'), inGoPackage('module_generated.go'));
    writeFileSync(inGoPackage('bindings_generated.go'), goBindings(signatures()));
  });
}

function signatures(): Signature[] {
  return readSignatures(readFileSync(generated('scalar.d.ts'), 'utf8'));
}

/** The stamp file holds the hash of the sources from which the last build was made. */
async function unlessUpToDate(stamp: string, build: () => Promise<void>): Promise<void> {
  const hash = hashOfSources();
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === hash) {
    return;
  }
  rmSync(stamp, { force: true });
  await build();
  writeFileSync(stamp, hash);
}

function hashOfSources(): string {
  const hash = createHash('sha256');
  for (const folder of [ASSEMBLY, 'scripts/kernels']) {
    const names = readdirSync(join(PROJECT, folder), { recursive: true, encoding: 'utf8' });
    for (const name of names.filter((name) => name.endsWith('.ts')).sort()) {
      hash.update(readFileSync(join(PROJECT, folder, name)));
    }
  }
  return hash.digest('hex');
}

if (import.meta.main) {
  await (missingGo() ? buildKernels() : buildGoKernels());
}
