import { BATCH_ROWS, inBatches, stage } from '../batches.ts';
import { kernels } from '../instance.ts';
import { allocate, freeScratchBytes, withScratch } from '../scratch.ts';

/** With the bytes of one value. `INT64_REMAINDER` gives what an INT64 loses by being a double. */
const PLAIN_TYPES = { INT32: 4, UINT32: 4, FLOAT: 4, INT64: 8, INT64_REMAINDER: 8, INT96: 12, DOUBLE: 8 } as const;

export type PlainType = keyof typeof PLAIN_TYPES;

/** Nothing if the bytes are too few. */
export function decodePlain(bytes: Uint8Array, count: number, type: PlainType, divisor = 1): Float64Array | undefined {
  const size = PLAIN_TYPES[type];
  if (bytes.length < count * size) {
    return undefined;
  }
  const values = new Float64Array(count);
  if (type === 'DOUBLE') {
    new Uint8Array(values.buffer).set(bytes.subarray(0, count * size));
    return values;
  }
  const code = Object.keys(PLAIN_TYPES).indexOf(type);
  for (let from = 0; from < count; from += BATCH_ROWS) {
    const out = values.subarray(from, from + BATCH_ROWS);
    withScratch(() => {
      const address = stage(bytes, from * size, (from + out.length) * size);
      inBatches(out.length, { reads: [], writes: [out] }, (rows, to) =>
        kernels().decodePlain(rows, address, code, divisor, to)
      );
    });
  }
  return values;
}

export function fitsInKernel(bytes: Uint8Array, count: number): boolean {
  return withScratch(() => bytes.length + 8 * count + 64 < freeScratchBytes());
}

/** Decodes numbers of `width` bits that are in runs or packed. They must fit in the kernel. Nothing if they are damaged. */
export function decodeHybrid(bytes: Uint8Array, width: number, count: number): Float64Array | undefined {
  return withScratch(() => {
    const out = allocate(Float64Array, count);
    return width <= 32 && kernels().decodeHybrid(stage(bytes), bytes.length, width, count, out.byteOffset)
      ? out.slice()
      : undefined;
  });
}
