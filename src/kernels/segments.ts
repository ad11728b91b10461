// Encodes, decodes and summarises the file cache's segments. assembly/segments.ts gives their layout.
import { stage } from './batches.ts';
import { kernels } from './instance.ts';
import { allocate, withScratch } from './scratch.ts';
import { SUMMARY, SUMMARY_FIELDS, updateSummaries, type Windows, type WindowSummaries } from './summaries.ts';

/** The most points whose segment fits in scratch memory, both encoded and decoded. */
export const MAX_SEGMENT_POINTS = 1 << 17;

/** The length of one block's entry in a segment's index. */
export const INDEX_ENTRY_BYTES = 96;

const BLOCK_END_OFFSET = 88;
/** The two headers of a block, and the padding after its times and its values. */
const BLOCK_OVERHEAD_BYTES = 64;
const CHECKSUM_BATCH_BYTES = 1 << 20;

export interface EncodedSegment {
  readonly bytes: Uint8Array;
  readonly summary: Float64Array;
  readonly indexChecksum: number;
}

/** Some consecutive blocks of a segment, and where they lie after its index. */
export interface BlockRun {
  readonly first: number;
  readonly end: number;
  readonly offset: number;
  readonly length: number;
}

/** Always differs after a change within any four aligned bytes, and almost always after any other change. */
export function checksum(bytes: Uint8Array): number {
  let state = bytes.length;
  for (let from = 0; from < bytes.length; from += CHECKSUM_BATCH_BYTES) {
    const batch = bytes.subarray(from, from + CHECKSUM_BATCH_BYTES);
    state = withScratch(() => {
      const words = allocate(Uint8Array, (batch.length + 3) & -4);
      words.fill(0, batch.length).set(batch);
      return kernels().checksumWords(words.byteOffset, words.length, state);
    });
  }
  return state;
}

/** There must be from 1 to MAX_SEGMENT_POINTS points. `isSingle` says that the values have single precision. */
export function encodeSegment(
  times: Float64Array,
  values: Float64Array,
  blockPoints: number,
  isSingle: boolean
): EncodedSegment {
  const count = times.length;
  const blocks = Math.ceil(count / blockPoints);
  return withScratch(() => {
    const work = allocate(Float64Array, blockPoints).byteOffset;
    const summary = allocate(Float64Array, SUMMARY_FIELDS);
    const out = allocate(Uint8Array, blocks * (INDEX_ENTRY_BYTES + BLOCK_OVERHEAD_BYTES) + 16 * count);
    const input = [stage(times), stage(values), count, blockPoints, Number(isSingle)] as const;
    const length = kernels().encodeSegment(...input, work, summary.byteOffset, out.byteOffset);
    const indexBytes = blocks * INDEX_ENTRY_BYTES;
    const indexChecksum = kernels().checksumWords(out.byteOffset, indexBytes, indexBytes);
    return { bytes: out.slice(0, length), summary: summary.slice(), indexChecksum };
  });
}

/** The blocks that may have points from `start` up to `end`. */
export function blocksBetween(index: Uint8Array, start: number, end: number): BlockRun {
  const view = new DataView(index.buffer, index.byteOffset, index.length);
  const firstAtOrAfter = (field: number, time: number): number => {
    let low = 0;
    let high = index.length / INDEX_ENTRY_BYTES;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (view.getFloat64(middle * INDEX_ENTRY_BYTES + 8 * field, true) < time) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  };
  const startOf = (block: number): number =>
    block > 0 ? view.getInt32((block - 1) * INDEX_ENTRY_BYTES + BLOCK_END_OFFSET, true) : 0;
  const first = firstAtOrAfter(SUMMARY.lastTime, start);
  const after = Math.max(first, firstAtOrAfter(SUMMARY.firstTime, end));
  return { first, end: after, offset: startOf(first), length: startOf(after) - startOf(first) };
}

/** Hands `take` the points of some blocks, in arrays that last only for that call. False if a block is damaged. */
export function decodeBlocks(
  index: Uint8Array,
  { first, end }: BlockRun,
  data: Uint8Array,
  blockPoints: number,
  take: (times: Float64Array, values: Float64Array) => void
): boolean {
  return withScratch(() => {
    const times = allocate(Float64Array, (end - first) * blockPoints);
    const values = allocate(Float64Array, times.length);
    const count = kernels().decodeBlocks(stage(index), first, end, stage(data), times.byteOffset, values.byteOffset);
    if (count >= 0) {
      take(times.subarray(0, count), values.subarray(0, count));
    }
    return count >= 0;
  });
}

/** Where the blocks lie that a window's edge cuts, as pairs of a start and an end after the index. */
export function findCutBlocks(index: Uint8Array, { starts, ends }: Windows): Int32Array {
  const blocks = index.length / INDEX_ENTRY_BYTES;
  return withScratch(() => {
    const runs = allocate(Int32Array, 2 * blocks);
    const windows = [stage(starts), stage(ends), starts.length] as const;
    return runs.slice(0, 2 * kernels().findCutBlocks(stage(index), blocks, ...windows, runs.byteOffset));
  });
}

/** Adds a segment to the windows. `cut` holds the bytes that `findCutBlocks` named. False if a block is damaged. */
export function summarizeBlocks(
  index: Uint8Array,
  cut: Uint8Array,
  blockPoints: number,
  windows: WindowSummaries
): boolean {
  return updateSummaries(windows, (starts, ends, count, summaries) => {
    const times = allocate(Float64Array, 2 * blockPoints + SUMMARY_FIELDS).byteOffset;
    const values = times + 8 * blockPoints;
    const spare = values + 8 * blockPoints;
    const segment = [stage(index), index.length / INDEX_ENTRY_BYTES, stage(cut)] as const;
    return kernels().summarizeBlocks(...segment, starts, ends, count, summaries, times, values, spare) !== 0;
  });
}

/** Adds a whole segment, by its summary alone, to the one window that it lies in. */
export function summarizeWhole(summary: Float64Array, window: WindowSummaries): void {
  updateSummaries(window, (starts, ends, count, summaries) =>
    kernels().summarizeBlocks(stage(summary), 1, 0, starts, ends, count, summaries, 0, 0, 0)
  );
}
