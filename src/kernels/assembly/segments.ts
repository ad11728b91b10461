// The file cache's segments. A segment is an index and then its blocks. A block is its packed times and then its packed
// values, and its entry in the index is its summary, the offset of its end among the blocks, and its checksum.
import { doubleAt, setDouble, setInt } from './support/elements';
import { packNumbers, unpackNumbers } from './support/packing';
import { COUNT, extendSummary, FIRST_TIME, LAST_TIME, SUMMARY_BYTES, summarizeRun } from './support/summary';

const ENTRY_BYTES: usize = 96;
const BLOCK_END: usize = 88;
const BLOCK_CHECKSUM: usize = 92;

/** Each step can be undone, so a change within any one word always changes the result. `length` is a multiple of 4. */
export function checksumWords(bytes: usize, length: i32, seed: i32): i32 {
  let state = (seed ^ length) as u32;
  for (let at = bytes, end = bytes + (length as usize); at < end; at += 4) {
    state = rotl<u32>((state ^ load<u32>(at)) * 0x9e3779b1, 15) + 0x7f4a7c15;
  }
  return state as i32;
}

/** Writes a segment at `out` and its summary at `summary`, and gives its length. `work` has room for a block of doubles. */
export function encodeSegment(
  times: usize,
  values: usize,
  count: i32,
  blockPoints: i32,
  isSingle: i32,
  work: usize,
  summary: usize,
  out: usize
): i32 {
  const blocks = out + (((count + blockPoints - 1) / blockPoints) as usize) * ENTRY_BYTES;
  let end = blocks;
  setDouble(summary, COUNT, 0);
  for (let from = 0; from < count; from += blockPoints) {
    const entry = out + ((from / blockPoints) as usize) * ENTRY_BYTES;
    const length = min(blockPoints, count - from);
    const start = end;
    end = packNumbers(times + ((from as usize) << 3), length, false, work, end);
    end = packNumbers(values + ((from as usize) << 3), length, isSingle !== 0, work, end);
    summarizeRun(times, values, from, from + length, entry);
    store<u32>(entry, (end - blocks) as u32, BLOCK_END);
    store<i32>(entry, checksumWords(start, (end - start) as i32, 0), BLOCK_CHECKSUM);
    extendSummary(summary, entry);
  }
  return (end - out) as i32;
}

/** Decodes the blocks from `first` up to, and without, `end`, which lie at `data`. Gives their points' count, or -1 if one is damaged. */
export function decodeBlocks(index: usize, first: i32, end: i32, data: usize, times: usize, values: usize): i32 {
  let count = 0;
  for (let block = first; block < end; block++) {
    const entry = entryOf(index, block);
    const length = blockBytes(index, block);
    if (checksumWords(data, length, 0) !== load<i32>(entry, BLOCK_CHECKSUM)) {
      return -1;
    }
    const points = doubleAt(entry, COUNT) as i32;
    const offset = (count as usize) << 3;
    unpackNumbers(unpackNumbers(data, points, times + offset), points, values + offset);
    data += length as usize;
    count += points;
  }
  return count;
}

/**
 * Lists the blocks that lie only partly in some window, so that their summaries will not do. Each run of such blocks is
 * written as the offsets of its start and of its end. Gives the number of runs.
 */
export function findCutBlocks(index: usize, blocks: i32, starts: usize, ends: usize, windows: i32, runs: usize): i32 {
  let count = 0;
  let lastCut = -2;
  for (let block = 0, window = 0; block < blocks; block++) {
    const entry = entryOf(index, block);
    window = firstWindowAfter(ends, window, windows, doubleAt(entry, FIRST_TIME));
    if (window < windows && touches(entry, starts, window) && !liesInside(entry, starts, ends, window)) {
      const end = load<i32>(entry, BLOCK_END);
      if (lastCut !== block - 1) {
        setInt(runs, 2 * count, end - blockBytes(index, block));
        count++;
      }
      setInt(runs, 2 * count - 1, end);
      lastCut = block;
    }
  }
  return count;
}

/**
 * Adds a segment to the windows' summaries, and gives 0 if a block is damaged. `cut` holds the blocks that
 * `findCutBlocks` lists. `times` and `values` have room for a block, and `spare` for a summary.
 */
export function summarizeBlocks(
  index: usize,
  blocks: i32,
  cut: usize,
  starts: usize,
  ends: usize,
  windows: i32,
  summaries: usize,
  times: usize,
  values: usize,
  spare: usize
): i32 {
  for (let block = 0, window = 0; block < blocks; block++) {
    const entry = entryOf(index, block);
    window = firstWindowAfter(ends, window, windows, doubleAt(entry, FIRST_TIME));
    if (window === windows || !touches(entry, starts, window)) {
      continue;
    }
    const summary = summaries + (window as usize) * SUMMARY_BYTES;
    if (liesInside(entry, starts, ends, window)) {
      extendSummary(summary, entry);
      continue;
    }
    const count = decodeBlocks(index, block, block + 1, cut, times, values);
    if (count < 0) {
      return 0;
    }
    cut += blockBytes(index, block) as usize;
    const offset = (window as usize) << 3;
    summarizePoints(times, values, count, starts + offset, ends + offset, windows - window, summary, spare);
  }
  return 1;
}

/** Adds points to the windows' summaries. `spare` has room for a summary. */
export function summarizePoints(
  times: usize,
  values: usize,
  count: i32,
  starts: usize,
  ends: usize,
  windows: i32,
  summaries: usize,
  spare: usize
): void {
  for (let window = 0, to = 0; window < windows && to < count; window++) {
    const start = doubleAt(starts, window);
    const end = doubleAt(ends, window);
    let from = to;
    while (from < count && doubleAt(times, from) < start) {
      from++;
    }
    to = from;
    while (to < count && doubleAt(times, to) < end) {
      to++;
    }
    if (from < to) {
      summarizeRun(times, values, from, to, spare);
      extendSummary(summaries + (window as usize) * SUMMARY_BYTES, spare);
    }
  }
}

function entryOf(index: usize, block: i32): usize {
  return index + (block as usize) * ENTRY_BYTES;
}

function blockBytes(index: usize, block: i32): i32 {
  const entry = entryOf(index, block);
  return load<i32>(entry, BLOCK_END) - (block > 0 ? load<i32>(entry - ENTRY_BYTES, BLOCK_END) : 0);
}

function firstWindowAfter(ends: usize, window: i32, windows: i32, time: f64): i32 {
  while (window < windows && doubleAt(ends, window) <= time) {
    window++;
  }
  return window;
}

function touches(entry: usize, starts: usize, window: i32): bool {
  return doubleAt(starts, window) <= doubleAt(entry, LAST_TIME);
}

function liesInside(entry: usize, starts: usize, ends: usize, window: i32): bool {
  return doubleAt(starts, window) <= doubleAt(entry, FIRST_TIME) && doubleAt(entry, LAST_TIME) < doubleAt(ends, window);
}
