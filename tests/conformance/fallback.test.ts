// The scripts on the JavaScript build of the kernels, which a page gets if its security policy forbids WebAssembly.
import { expect, it, vi } from 'vitest';
import * as fallback from '../../src/kernels/generated/fallback.js';
import { kernels, prepareKernels } from '../../src/kernels/instance.ts';
import { sessionOn } from '../support/ask.ts';
import { runScripts } from './run-scripts.ts';

vi.stubGlobal('WebAssembly', undefined);
await prepareKernels();
vi.unstubAllGlobals();

it('takes the fallback where there is no WebAssembly', () => {
  expect(kernels().memory).toBe(fallback.memory);
});

runScripts(sessionOn);
