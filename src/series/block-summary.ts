import {
  betterPeak,
  type Direction,
  evenRanges,
  foldSums,
  type Peaks,
  type Ranges,
  scanPeak,
  scanPeaks,
  scanSum,
} from '../kernels/ranges.ts';

export const BLOCK_SIZE = 64;
/** Blocks are summarised at least this many at a time, so that consecutive windows share the calls of the kernels. */
const MIN_GROWTH = 1024;

/**
 * The sum, the lowest and the highest value of each full block of a column. Each of the three is computed when it is
 * first asked for, and only near the blocks asked for, so the first short window of a long series stays cheap.
 */
export class BlockSummary {
  readonly values: Float64Array;
  private readonly blockCount: number;
  private sums: Float64Array | undefined;
  private readonly peaks = new Map<Direction, Peaks>();
  private readonly summed: Coverage;
  private readonly searched: Readonly<Record<Direction, Coverage>>;

  constructor(values: Float64Array) {
    this.values = values;
    this.blockCount = Math.floor(values.length / BLOCK_SIZE);
    this.summed = new Coverage(this.blockCount);
    this.searched = { [1]: new Coverage(this.blockCount), [-1]: new Coverage(this.blockCount) };
  }

  /** The sum of a range that includes at least one full block. */
  sum(from: number, to: number): number {
    const { values } = this;
    const first = Math.ceil(from / BLOCK_SIZE);
    const end = Math.floor(to / BLOCK_SIZE);
    const head = scanSum(values, from, first * BLOCK_SIZE);
    return head + scanSum(this.blockSums(first, end), first, end) + scanSum(values, end * BLOCK_SIZE, to);
  }

  /** The index of the peak of a range that includes at least one full block, or -1 if all its values are NaN. */
  peak(from: number, to: number, direction: Direction): number {
    const { values } = this;
    const first = Math.ceil(from / BLOCK_SIZE);
    const end = Math.floor(to / BLOCK_SIZE);
    const blocks = this.blockPeaks(first, end, direction);
    const block = scanPeak(blocks.values, first, end, direction);
    let best = block < 0 ? -1 : blocks.indexes[block];
    // The blocks that the range cuts are read only if their own peaks could win.
    const couldWin = (cut: number): boolean =>
      best < 0 || !(direction * blocks.values[cut] < direction * blocks.values[block]);
    if (couldWin(first - 1)) {
      best = betterPeak(values, scanPeak(values, from, first * BLOCK_SIZE, direction), best, direction);
    }
    if (couldWin(end)) {
      best = betterPeak(values, best, scanPeak(values, end * BLOCK_SIZE, to, direction), direction);
    }
    return best;
  }

  /** An entry for every block. Those from `first` up to `end`, and one on either side, are filled in. */
  blockPeaks(first: number, end: number, direction: Direction): Peaks {
    const blocks = this.blockCount;
    const peaks = this.peaks.get(direction) ?? { values: new Float64Array(blocks), indexes: new Int32Array(blocks) };
    this.peaks.set(direction, peaks);
    this.searched[direction].extend(Math.max(0, first - 1), Math.min(blocks, end + 1), (ranges, block) => {
      const found = scanPeaks(this.values, ranges, direction);
      peaks.values.set(found.values, block);
      peaks.indexes.set(found.indexes, block);
    });
    return peaks;
  }

  private blockSums(first: number, end: number): Float64Array {
    const sums = this.sums ?? new Float64Array(this.blockCount);
    this.sums = sums;
    this.summed.extend(first, end, (ranges, block) => foldSums(this.values, ranges, sums.subarray(block)));
    return sums;
  }
}

/** The consecutive blocks for which something has been computed. */
class Coverage {
  private readonly blockCount: number;
  private first = 0;
  private end = 0;

  constructor(blockCount: number) {
    this.blockCount = blockCount;
  }

  /** Calls `compute` for the blocks that must be added to cover those from `first` up to `end`. */
  extend(first: number, end: number, compute: (ranges: Ranges, firstBlock: number) => void): void {
    if (this.first === this.end) {
      this.first = first;
      this.end = first;
    }
    if (first < this.first) {
      compute(evenRanges(this.first - first, first * BLOCK_SIZE, BLOCK_SIZE), first);
      this.first = first;
    }
    if (end > this.end) {
      const newEnd = Math.min(this.blockCount, Math.max(end, this.end + MIN_GROWTH));
      compute(evenRanges(newEnd - this.end, this.end * BLOCK_SIZE, BLOCK_SIZE), this.end);
      this.end = newEnd;
    }
  }
}
