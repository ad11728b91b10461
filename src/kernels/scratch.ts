// Kernels see only their own memory. This module hands it out as typed arrays, whose `byteOffset` is their address.
// It is a stack: an array lives until the `withScratch` around it returns, so none may be kept or cross an `await`.
import { kernels } from './instance.ts';

/** Arrays begin at multiples of this, and a kernel may read this far past the end of one. */
const ALIGNMENT = 16;

export interface ArrayType<T> {
  new (buffer: ArrayBuffer, byteOffset: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

/** The first free address, or 0 outside `withScratch`. */
let top = 0;
/** The kernels' memory and its last usable address. They are kept here because goja is slow to ask for them. */
let buffer = new ArrayBuffer(0);
let limit = 0;

/** Runs synchronous work, and then frees the scratch memory that it allocated. Calls may nest. */
export function withScratch<T>(work: () => T): T {
  const before = top;
  if (top === 0) {
    top = aligned(kernels().scratchStart());
    buffer = kernels().memory.buffer;
    limit = buffer.byteLength - ALIGNMENT;
  }
  try {
    return work();
  } finally {
    top = before;
  }
}

/** An array in scratch memory. It holds whatever was there before. */
export function allocate<T>(type: ArrayType<T>, length: number): T {
  const bytes = length * type.BYTES_PER_ELEMENT;
  if (bytes > freeScratchBytes()) {
    throw new Error(`${bytes} bytes do not fit in the kernels' scratch memory.`);
  }
  const array = new type(buffer, top, length);
  top += aligned(bytes);
  return array;
}

export function freeScratchBytes(): number {
  if (top === 0) {
    throw new Error('Scratch memory is used outside withScratch.');
  }
  return limit - top;
}

export function isInScratch(array: ArrayBufferView): boolean {
  return array.buffer === buffer;
}

function aligned(bytes: number): number {
  return (bytes + ALIGNMENT - 1) & -ALIGNMENT;
}
