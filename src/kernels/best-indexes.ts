import { inBatches } from './batches.ts';
import { kernels } from './instance.ts';
import type { Direction } from './ranges.ts';
import { allocate, withScratch } from './scratch.ts';
import { indexAtOrAfter } from './search.ts';

const MAX_HEAP_SIZE = 1 << 18;
const VACANT = 0x7fff_ffff;

/** The indexes of the `count` best scores, in ascending order. A tie goes to the earlier index, and NaN is never chosen. */
export function bestIndexes(scores: Float64Array, count: number, direction: Direction): Int32Array {
  const size = Math.min(count, scores.length);
  if (size > MAX_HEAP_SIZE) {
    const best = bestIndexes(scores, MAX_HEAP_SIZE, direction);
    const others = scores.slice();
    best.forEach((index) => others.fill(NaN, index, index + 1));
    return Int32Array.from([...best, ...bestIndexes(others, size - MAX_HEAP_SIZE, direction)]).sort();
  }
  return withScratch(() => {
    const heap = allocate(Float64Array, size).fill(-Infinity);
    const indexes = allocate(Int32Array, size).fill(VACANT);
    let done = 0;
    inBatches(size > 0 ? scores.length : 0, { reads: [scores] }, (rows, values) => {
      kernels().offerScores(rows, values, done, direction, heap.byteOffset, indexes.byteOffset, size);
      done += rows;
    });
    indexes.sort();
    return indexes.slice(0, indexAtOrAfter(indexes, VACANT));
  });
}
