import type { Vector } from '../../functions/vector.ts';
import type { DataType } from '../../series/data-type.ts';
import { sameTimes } from '../../series/join.ts';
import { indexAtOrAfter, type Series } from '../../series/series.ts';

/** The rows that are evaluated together: few enough for every operand to stay in the processor's cache. */
export interface Block {
  readonly count: number;
  readonly times: Float64Array;
  /** Where the block begins among the scanned times. */
  readonly from: number;
  /** Set if a mask left some rows out: the index of each row among the scanned times. */
  readonly picks: Int32Array | undefined;
}

/** Visits the rows at `times` that the mask lets through. A block's arrays are reused for the next. */
export function forEachBlock(
  times: Float64Array,
  mask: Uint8Array | undefined,
  capacity: number,
  visit: (block: Block) => void
): void {
  const picks = new Int32Array(mask ? capacity : 0);
  const picked = new Float64Array(picks.length);
  for (let from = 0; from < times.length; from += capacity) {
    const to = Math.min(from + capacity, times.length);
    const count = mask ? pickRows(mask, from, to, picks) : to - from;
    if (count === to - from) {
      visit({ count, times: times.subarray(from, to), from, picks: undefined });
    } else if (count > 0) {
      gatherInto(picked, times, picks, count);
      visit({ count, times: picked, from, picks });
    }
  }
}

/** Writes the indexes at which the mask is 1, without a branch that the processor could mispredict. */
export function pickRows(mask: Uint8Array, from: number, to: number, picks: Int32Array): number {
  let count = 0;
  for (let i = from; i < to; i++) {
    picks[count] = i;
    count += mask[i];
  }
  return count;
}

export function gatherInto(target: Float64Array, source: Float64Array, picks: Int32Array, count: number): void {
  for (let i = 0; i < count; i++) {
    target[i] = source[picks[i]];
  }
}

/** A series this many times denser than the rows is searched, not walked. */
const DENSE = 32;

/** A series' values in the rows of one block after another. Where it has the scanned times, they are only a view. */
export class SeriesReader implements Vector {
  readonly type: DataType;
  readonly dictionary: readonly string[] | undefined;
  values: Float64Array;
  exact: BigInt64Array | undefined = undefined;
  present: Uint8Array | undefined = undefined;
  private readonly series: Series;
  private readonly aligned: boolean;
  private readonly capacity: number;
  private buffers: { values: Float64Array; indexes: Int32Array; present: Uint8Array } | undefined = undefined;
  private cursor = 0;

  constructor(series: Series, scanned: Float64Array, capacity: number) {
    this.type = series.type;
    this.dictionary = series.dictionary;
    this.values = series.values;
    this.series = series;
    this.aligned = sameTimes(series.times, scanned);
    this.capacity = capacity;
  }

  read(block: Block): void {
    const { series, capacity } = this;
    const { from, count } = block;
    this.present = undefined;
    if (this.aligned && !block.picks) {
      this.values = series.values.subarray(from, from + count);
      this.exact = series.exact?.subarray(from, from + count);
      return;
    }
    const { values, indexes, present } = (this.buffers ??= {
      values: new Float64Array(capacity),
      indexes: new Int32Array(capacity),
      present: new Uint8Array(capacity),
    });
    const picks = this.aligned && block.picks ? block.picks : indexes;
    const found = picks === indexes ? this.locate(block, indexes, present) : count;
    this.values = values;
    this.present = found < count ? present : undefined;
    if (found > 0) {
      const { exact } = series;
      gatherInto(values, series.values, picks, count);
      this.exact = exact && BigInt64Array.from(picks.subarray(0, count), (index) => exact[index]);
    } else {
      this.exact = undefined;
    }
  }

  /** Finds each row's point, and returns how many rows have one. A row without one gets the index of a neighbour. */
  private locate({ times: rows, count }: Block, indexes: Int32Array, present: Uint8Array): number {
    const { times } = this.series;
    let next = indexAtOrAfter(times, rows[0], this.cursor);
    const last = indexAtOrAfter(times, rows[count - 1] + 1, next) - 1;
    this.cursor = last + 1;
    if (last < next) {
      present.fill(0, 0, count);
      return 0;
    }
    const dense = last - next > DENSE * count;
    let found = 0;
    for (let row = 0; row < count; row++) {
      const time = rows[row];
      if (dense) {
        next = indexAtOrAfter(times, time, next, last);
      }
      while (next < last && times[next] < time) {
        next++;
      }
      indexes[row] = next;
      found += present[row] = +(times[next] === time);
    }
    return found;
  }
}
