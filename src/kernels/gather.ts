import { BATCH_ROWS, inBatches, stage } from './batches.ts';
import { kernels } from './instance.ts';
import { allocate, withScratch } from './scratch.ts';

/** Indexes that lie further apart than this are fetched one by one, which costs less than copying all between them. */
const MAX_SPAN_PER_INDEX = 32;
/** Fewer indexes than this are not worth the call of a kernel. */
const MIN_KERNEL_INDEXES = 32;

/** The values at the given indexes, with NaN for an index of -1. */
export function gather(
  source: Float64Array,
  indexes: ArrayLike<number>,
  out: Float64Array = new Float64Array(indexes.length)
): Float64Array {
  if (indexes.length < MIN_KERNEL_INDEXES) {
    gatherOneByOne(source, indexes, out);
    return out;
  }
  const all = indexes instanceof Int32Array ? indexes : new Int32Array(indexes);
  for (let from = 0; from < all.length; from += BATCH_ROWS) {
    const to = Math.min(all.length, from + BATCH_ROWS);
    withScratch(() => gatherBatch(source, all.subarray(from, to), out.subarray(from, to)));
  }
  return out;
}

function gatherBatch(source: Float64Array, indexes: Int32Array, out: Float64Array): void {
  const count = indexes.length;
  const address = stage(indexes);
  const bounds = allocate(Int32Array, 2);
  kernels().boundIndexes(count, address, bounds.byteOffset);
  const first = Math.max(0, bounds[0]);
  const end = bounds[1] + 1;
  if (end - first > MAX_SPAN_PER_INDEX * count || end > source.length) {
    gatherOneByOne(source, indexes, out);
    return;
  }
  const values = stage(source, first, end);
  inBatches(count, { reads: [], writes: [out] }, (rows, to) =>
    kernels().gatherValues(rows, address, to, values, first)
  );
}

function gatherOneByOne(source: Float64Array, indexes: ArrayLike<number>, out: Float64Array): void {
  for (let i = 0, count = indexes.length; i < count; i++) {
    out[i] = source[indexes[i]];
  }
}

/** Looks up each of the first `count` codes in a table. A code that is not an index of the table gives NaN. */
export function lookUp(table: Float64Array, codes: Float64Array, out: Float64Array, count: number): void {
  for (let from = 0; from < count; from += BATCH_ROWS) {
    const to = Math.min(count, from + BATCH_ROWS);
    withScratch(() => {
      const indexes = allocate(Int32Array, to - from);
      kernels().convertToIndexes(to - from, stage(codes, from, to), indexes.byteOffset, table.length);
      gather(table, indexes, out.subarray(from, to));
    });
  }
}
