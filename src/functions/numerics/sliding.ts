import { RunningMoments } from './moments.ts';

// A window that only moves forwards is kept in two parts. The older part has a total for each possible start, and the
// newer part has one running total. Nothing is ever subtracted, so a huge value or a NaN has no effect once it has
// left.

export class SlidingSum {
  private readonly values: Float64Array;
  private readonly older: Float64Array;
  private newer = 0;
  private split = 0;
  private end = 0;

  constructor(values: Float64Array) {
    this.values = values;
    this.older = new Float64Array(values.length);
  }

  /** Neither bound may be less than it was in the last call. */
  over(from: number, to: number): number {
    const { values, older } = this;
    if (from >= this.split) {
      for (let i = to - 1, sum = 0; i >= from; i--) {
        sum += values[i];
        older[i] = sum;
      }
      this.split = to;
      this.end = to;
      this.newer = 0;
    }
    while (this.end < to) {
      this.newer += values[this.end++];
    }
    return from < to ? older[from] + this.newer : 0;
  }
}

/** For each window of `size` consecutive values, its mean and the sum of squared distances from that mean. */
export function slidingMoments(values: Float64Array, size: number): { means: Float64Array; squares: Float64Array } {
  const count = values.length - size + 1;
  const means = new Float64Array(values.length);
  const squares = new Float64Array(values.length);
  for (let first = 0; first < count; first += size) {
    const split = first + size;
    const older = new RunningMoments();
    for (let i = split - 1; i >= first; i--) {
      older.add(values[i]);
      means[i] = older.mean;
      squares[i] = older.squares;
    }
    const newer = new RunningMoments();
    for (let i = first + 1; i < split && i < count; i++) {
      newer.add(values[i + size - 1]);
      const distance = newer.mean - means[i];
      const share = newer.count / size;
      means[i] += distance * share;
      squares[i] += newer.squares + distance * distance * share * (size - newer.count);
    }
  }
  return { means: means.subarray(0, count), squares: squares.subarray(0, count) };
}
