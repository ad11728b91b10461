// Which of its series' tracks a cell is bound for.
const NO_VALUE = 0;
export const NUMBER = 1;
export const WORD = 2;

/** The rows of one device in a batch: `order[from]` up to `order[to]`. */
export interface Stretch {
  readonly order: Int32Array;
  readonly from: number;
  readonly to: number;
}

/**
 * Rows that have been read, and wait to be dealt out to their series. Dealing out many at once, series by series, keeps
 * the loops tight, and touches each of 10,000 series once a batch instead of once a row.
 */
export class Batch {
  readonly capacity: number;
  /** Cells a row. */
  readonly width: number;
  length = 0;
  readonly times: Float64Array;
  readonly lines: Float64Array;
  /** A number for each row's tags. */
  readonly groups: Int32Array;
  /** Row by row. */
  readonly tracks: Uint8Array;
  readonly values: Float64Array;
  /** By cell, what an integer beyond 2^53 loses by being a double. */
  readonly remainders = new Map<number, number>();
  /** The rows as they came, until there is a second group to sort them by. */
  private readonly order: Int32Array;
  private counts = new Int32Array(1);

  constructor(capacity: number, width: number) {
    this.capacity = capacity;
    this.width = width;
    this.times = new Float64Array(capacity);
    this.lines = new Float64Array(capacity);
    this.groups = new Int32Array(capacity);
    this.order = new Int32Array(capacity).map((_, row) => row);
    this.tracks = new Uint8Array(capacity * width);
    this.values = new Float64Array(capacity * width);
  }

  /** Hands over the rows of each group, in their order, and is then empty. */
  drain(groupCount: number, take: (group: number, stretch: Stretch) => void): void {
    const { order, length } = this;
    if (groupCount === 1) {
      take(0, { order, from: 0, to: length });
    } else {
      this.dealByGroup(groupCount, take);
    }
    this.tracks.fill(NO_VALUE, 0, length * this.width);
    this.remainders.clear();
    this.length = 0;
  }

  holdsValue(column: number, { order, from, to }: Stretch): boolean {
    return order.subarray(from, to).some((row) => this.tracks[row * this.width + column] !== NO_VALUE);
  }

  private dealByGroup(groupCount: number, take: (group: number, stretch: Stretch) => void): void {
    const { groups, order, length } = this;
    const counts = (this.counts = groupCount > this.counts.length ? new Int32Array(2 * groupCount) : this.counts);
    const present: number[] = [];
    for (let row = 0; row < length; row++) {
      if (counts[groups[row]]++ === 0) {
        present.push(groups[row]);
      }
    }
    // Each count becomes the place of its group's next row.
    let place = 0;
    for (const group of present) {
      place += counts[group];
      counts[group] = place - counts[group];
    }
    for (let row = 0; row < length; row++) {
      order[counts[groups[row]]++] = row;
    }
    let from = 0;
    for (const group of present) {
      take(group, { order, from, to: counts[group] });
      from = counts[group];
      counts[group] = 0;
    }
  }
}
