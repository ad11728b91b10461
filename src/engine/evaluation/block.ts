import type { Vector } from '../../functions/framework/vector.ts';
import type { DataType } from '../../series/data-type.ts';
import { sameTimes } from '../../series/join.ts';
import { indexAtOrAfter, type Series } from '../../series/series.ts';

/** The rows that are evaluated together: few enough for every operand to stay in the processor's cache. */
export interface Block {
  readonly count: number;
  /** The index of the first row among the scanned times. */
  readonly from: number;
  /** The index of each row, unless they follow one another. */
  readonly picks: Int32Array | undefined;
  /** Only the first `count` mean anything, and only until the next block. */
  times(): Float64Array;
}

/** Visits the picked rows among `times`, by default all. */
export function forEachBlock(
  times: Float64Array,
  picked: Int32Array | undefined,
  capacity: number,
  visit: (block: Block) => void
): void {
  const { length } = picked ?? times;
  const gathered = new Float64Array(picked ? capacity : 0);
  for (let at = 0; at < length; at += capacity) {
    const count = Math.min(capacity, length - at);
    const from = picked ? picked[at] : at;
    const picks = picked && picked[at + count - 1] >= from + count ? picked.subarray(at, at + count) : undefined;
    let known: Float64Array | undefined;
    const timesOfRows = (): Float64Array =>
      (known ??= picks ? gatherInto(gathered, times, picks, count) : times.subarray(from, from + count));
    visit({ count, from, picks, times: timesOfRows });
  }
}

export function gatherInto(target: Float64Array, source: Float64Array, picks: Int32Array, count: number): Float64Array {
  for (let i = 0; i < count; i++) {
    target[i] = source[picks[i]];
  }
  return target;
}

/** A series this many times denser than the rows is searched, not walked. */
const DENSE = 32;

/** A series' values in the rows of one block after another. Where it has the scanned times, they are only a view. */
export class SeriesReader implements Vector {
  readonly type: DataType;
  readonly dictionary: readonly string[] | undefined;
  values: Float64Array;
  exact: BigInt64Array | undefined = undefined;
  validity: Uint8Array | undefined = undefined;
  private readonly series: Series;
  private readonly aligned: boolean;
  private readonly capacity: number;
  private buffers: { values: Float64Array; indexes: Int32Array; validity: Uint8Array } | undefined = undefined;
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
    this.validity = undefined;
    if (this.aligned && !block.picks) {
      this.values = series.values.subarray(from, from + count);
      this.exact = series.exact?.subarray(from, from + count);
      return;
    }
    const { values, indexes, validity } = (this.buffers ??= {
      values: new Float64Array(capacity),
      indexes: new Int32Array(capacity),
      validity: new Uint8Array(capacity),
    });
    const picks = this.aligned && block.picks ? block.picks : indexes;
    const found = picks === indexes ? this.locate(block.times(), count, indexes, validity) : count;
    this.values = values;
    this.validity = found < count ? validity : undefined;
    if (found > 0) {
      const { exact } = series;
      gatherInto(values, series.values, picks, count);
      this.exact = exact && BigInt64Array.from(picks.subarray(0, count), (index) => exact[index]);
    } else {
      this.exact = undefined;
    }
  }

  /** Finds each row's point, and returns how many rows have one. A row without one gets the index of a neighbour. */
  private locate(rows: Float64Array, count: number, indexes: Int32Array, validity: Uint8Array): number {
    const { times } = this.series;
    let next = indexAtOrAfter(times, rows[0], this.cursor);
    const last = indexAtOrAfter(times, rows[count - 1] + 1, next) - 1;
    this.cursor = last + 1;
    if (last < next) {
      validity.fill(0, 0, count);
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
      found += validity[row] = +(times[next] === time);
    }
    return found;
  }
}
