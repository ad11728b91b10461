// A code is a whole number from 0 that stands for a value. Codes are held as doubles, with NaN for a row that has none.
import { inBatches, stage } from './batches.ts';
import { lookUp } from './gather.ts';
import { kernels } from './instance.ts';
import type { Ranges } from './ranges.ts';
import { allocate, withScratch } from './scratch.ts';

export const MAX_CODES = 500_000;
/** A script does some work for each code in each chunk, so chunks are longer than batches. */
const CHUNK_BITS = 17;
const CHUNK_ROWS = 1 << CHUNK_BITS;

/** The code of each value. `codeAt` gives the code of the value at an index, and is called for few of the equal ones. */
export function encodeValues(values: Float64Array, codeAt: (index: number) => number): Float64Array {
  const codes = new Float64Array(values.length);
  for (let from = 0; from < values.length; from += CHUNK_ROWS) {
    const count = Math.min(CHUNK_ROWS, values.length - from);
    withScratch(() => {
      const bits = 33 - Math.clz32(count);
      const local = allocate(Float64Array, count);
      const firsts = allocate(Int32Array, count);
      const table = allocate(Int32Array, 1 << bits).byteOffset;
      const chunk = stage(values, from, from + count);
      const distinct = kernels().numberValues(count, chunk, local.byteOffset, firsts.byteOffset, table, bits);
      const translation = Float64Array.from(firsts.subarray(0, distinct), (index) => codeAt(from + index));
      lookUp(translation, local, codes.subarray(from), count);
    });
  }
  return codes;
}

/** Sorts columns by their rows' codes, keeping the order of rows with the same code. It gives each code's range. */
export function sortByCode(
  codes: Float64Array,
  codeCount: number,
  columns: readonly Float64Array[]
): { ranges: Ranges; columns: Float64Array[] } {
  const edges = withScratch(() => offsetsOf(codes, codeCount).slice());
  const sorted = columns.map(() => new Float64Array(edges[codeCount]));
  const next = edges.slice();
  for (let from = 0; from < codes.length; from += CHUNK_ROWS) {
    const to = Math.min(codes.length, from + CHUNK_ROWS);
    withScratch(() => {
      const starts = offsetsOf(codes.subarray(from, to), codeCount);
      const chunk = stage(codes, from, to);
      const out = allocate(Float64Array, to - from);
      columns.forEach((column, index) =>
        withScratch(() => {
          const offsets = allocate(Int32Array, codeCount + 1);
          offsets.set(starts);
          kernels().scatterByCode(to - from, chunk, stage(column, from, to), offsets.byteOffset, out.byteOffset);
          copyRuns(out, starts, sorted[index], next);
        })
      );
      for (let code = 0; code < codeCount; code++) {
        next[code] += starts[code + 1] - starts[code];
      }
    });
  }
  return { ranges: { from: edges.subarray(0, codeCount), to: edges.subarray(1) }, columns: sorted };
}

/** For each code, how many rows have a lower one, and then how many have any. The array is in scratch memory. */
function offsetsOf(codes: Float64Array, codeCount: number): Int32Array {
  const offsets = allocate(Int32Array, codeCount + 1).fill(0);
  inBatches(codes.length, { reads: [codes] }, (rows, from) => kernels().countCodes(rows, from, offsets.byteOffset));
  kernels().countsToOffsets(codeCount + 1, offsets.byteOffset);
  return offsets;
}

function copyRuns(source: Float64Array, starts: Int32Array, target: Float64Array, offsets: Int32Array): void {
  for (let code = 0, count = starts.length - 1; code < count; code++) {
    if (starts[code] < starts[code + 1]) {
      target.set(source.subarray(starts[code], starts[code + 1]), offsets[code]);
    }
  }
}
