// Series live outside the kernels' memory, so a kernel gets them a batch at a time.
import { allocate, isInScratch, withScratch } from './scratch.ts';

/** Few enough rows for a program's vectors to stay in the processor's cache, and enough to hide the cost of a call. */
export const BATCH_ROWS = 8192;

export type NumberArray = Float64Array | Int32Array | Uint8Array;

export interface BatchedArrays {
  readonly reads: readonly NumberArray[];
  /** An array that is also among `reads` is updated in place. */
  readonly writes?: readonly NumberArray[];
  /** The kernel reads this many entries beyond each batch. */
  readonly lookahead?: number;
  readonly lastFirst?: boolean;
}

/**
 * Calls `run` for batches of the first `count` rows, with the number of rows and the addresses of the arrays: first
 * those that it reads, then those that it writes. Arrays outside scratch memory are copied in and out.
 */
export function inBatches(
  count: number,
  { reads, writes = [], lookahead = 0, lastFirst = false }: BatchedArrays,
  run: (count: number, ...addresses: number[]) => void
): void {
  const arrays = reads.concat(writes);
  if (count <= BATCH_ROWS && arrays.every(isInScratch)) {
    run(count, ...arrays.map(addressOf));
    return;
  }
  withScratch(() => {
    const capacity = Math.min(count, BATCH_ROWS) + lookahead;
    const inputs = reads.map((array) => allocateLike(array, capacity));
    const outputs = writes.map((array) => inputs[reads.indexOf(array)] ?? allocateLike(array, capacity));
    const addresses = inputs.concat(outputs).map(addressOf);
    const batches = Math.ceil(count / BATCH_ROWS);
    for (let batch = 0; batch < batches; batch++) {
      const from = (lastFirst ? batches - 1 - batch : batch) * BATCH_ROWS;
      const length = Math.min(BATCH_ROWS, count - from);
      inputs.forEach((buffer, i) => buffer.set(reads[i].subarray(from, from + length + lookahead)));
      run(length, ...addresses);
      outputs.forEach((buffer, i) => writes[i].set(buffer.subarray(0, length), from));
    }
  });
}

/** The address of these entries in scratch memory. Unless they are there already, they are copied there. */
export function stage(array: NumberArray, from = 0, to = array.length): number {
  if (isInScratch(array)) {
    return array.byteOffset + from * array.BYTES_PER_ELEMENT;
  }
  const copy = allocateLike(array, to - from);
  copy.set(array.subarray(from, to));
  return copy.byteOffset;
}

function allocateLike(array: NumberArray, length: number): NumberArray {
  if (array instanceof Float64Array) {
    return allocate(Float64Array, length);
  }
  return array instanceof Int32Array ? allocate(Int32Array, length) : allocate(Uint8Array, length);
}

function addressOf(array: NumberArray): number {
  return array.byteOffset;
}
