import type { Exports } from './generated/exports.ts';
import { WASM_BASE64 } from './generated/wasm.ts';

/** One instance of the kernels. Its memory never grows, so views of it stay valid. */
export interface Kernels extends Exports {
  readonly memory: { readonly buffer: ArrayBuffer };
}

// The core is compiled without the web's types. Only hosts that have these reach the code that uses them.
declare function atob(base64: string): string;
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { readonly exports: Kernels };
};

let instance: Kernels | undefined;

/** This thread's kernels: those that the host has installed, or else the WebAssembly build. */
export function kernels(): Kernels {
  instance ??= instantiateWasm();
  return instance;
}

/** Lets a host supply its own build. It must do so before any kernel runs. */
export function installKernels(build: Kernels): void {
  instance = build;
}

/** Falls back on the JavaScript build where WebAssembly is missing, lacks SIMD, or is forbidden by a security policy. */
export async function prepareKernels(): Promise<void> {
  try {
    kernels();
  } catch {
    installKernels(await import('./generated/fallback.js'));
  }
}

function instantiateWasm(): Kernels {
  const text = atob(WASM_BASE64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) {
    bytes[i] = text.charCodeAt(i);
  }
  return new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports;
}
