import { execFile } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { go } from '../go.ts';
import { PROJECT } from '../project.ts';

export const ASSEMBLY = 'src/kernels/assembly';

/** 16 MiB, in WebAssembly's pages of 64 KiB. */
const MEMORY_PAGES = '256';
const FEATURES = ['--enable-bulk-memory', '--enable-nontrapping-float-to-int', '--enable-sign-ext'];

/** Compiles the AssemblyScript. The exports of each file directly in its folder are the kernels. */
export async function compileWasm(outfile: string, flags: readonly string[]): Promise<void> {
  const entries = readdirSync(join(PROJECT, ASSEMBLY)).filter((name) => name.endsWith('.ts'));
  await runTool('assemblyscript/bin/asc.js', [
    ...entries.map((name) => `${ASSEMBLY}/${name}`),
    ...['-O3', '--noAssert', '--runtime', 'stub', '--use', 'abort='],
    // That warning is about SIMD values in exports, but only the kernels' helpers, which are not exported, have any.
    ...['--disableWarning', '112'],
    ...['--initialMemory', MEMORY_PAGES, '--maximumMemory', MEMORY_PAGES],
    ...['--outFile', outfile, ...flags],
  ]);
}

/** Translates the module without SIMD into an ES module. */
export async function translateToJavaScript(wasm: string, outfile: string): Promise<void> {
  const lowering = ['--llvm-nontrapping-fptoint-lowering', '--signext-lowering'];
  const lowered = wasm.replace(/\.wasm$/, '-lowered.wasm');
  await runTool('binaryen/bin/wasm-opt', [wasm, ...FEATURES, ...lowering, '-o', lowered]);
  await runTool('binaryen/bin/wasm2js', [lowered, ...FEATURES, '-o', outfile]);
}

/**
 * Translates the module without SIMD into Go. wasm2go 0.4.22 gives wrong code for a loop that begins while a value waits on
 * the stack: it computes that value again in each pass. A flattened module keeps all such values in local variables.
 */
export async function translateToGo(wasm: string, outfile: string): Promise<void> {
  const flat = wasm.replace(/\.wasm$/, '-flat.wasm');
  await runTool('binaryen/bin/wasm-opt', [wasm, ...FEATURES, '--flatten', '--no-stack-ir', '-o', flat]);
  await go(['tool', 'wasm2go', '-unsafe', '-pkg', 'kernels', '-o', outfile, flat]);
}

async function runTool(script: string, args: readonly string[]): Promise<void> {
  const path = join(PROJECT, 'node_modules', script);
  const { stderr } = await promisify(execFile)(process.execPath, [path, ...args], { cwd: PROJECT }).catch(
    (error: { stderr: string }) => {
      throw new Error(`The kernels could not be built.\n${error.stderr}`);
    }
  );
  process.stderr.write(stderr);
}
