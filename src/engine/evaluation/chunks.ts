import type { Vector } from '../../functions/framework/vector.ts';
import { integerAt } from '../../series/column.ts';
import type { DataType } from '../../series/data-type.ts';
import { emptySeries, type Series } from '../../series/series.ts';
import { type Block, gatherInto } from './block.ts';

/** Takes the next `count` points of an expression. The chunk's arrays are overwritten afterwards. */
export type ChunkSink = (chunk: Series, count: number) => void;

/** A block without nulls. Most aggregates never ask for its times, which under a filter would have to be gathered. */
class WholeBlock implements Series {
  readonly type: DataType;
  readonly values: Float64Array;
  readonly dictionary: readonly string[] | undefined;
  readonly exact: BigInt64Array | undefined;
  private readonly block: Block;

  constructor(block: Block, { type, values, dictionary, exact }: Vector) {
    this.type = type;
    this.values = values;
    this.dictionary = dictionary;
    this.exact = exact;
    this.block = block;
  }

  get times(): Float64Array {
    return this.block.times();
  }
}

/** Turns blocks, which have nulls, into chunks, which have none. */
export class Compactor {
  private picks = new Int32Array(0);
  private times = new Float64Array(0);
  private values = new Float64Array(0);

  /** Returns how many points it passed on. */
  pass(block: Block, vector: Vector, sink: ChunkSink): number {
    const { type, values, dictionary, exact, validity } = vector;
    if (!validity) {
      sink(new WholeBlock(block, vector), block.count);
      return block.count;
    }
    if (this.picks.length < block.count) {
      this.picks = new Int32Array(block.count);
      this.times = new Float64Array(block.count);
      this.values = new Float64Array(block.count);
    }
    let count = 0;
    for (let row = 0; row < block.count; row++) {
      this.picks[count] = row;
      count += validity[row];
    }
    if (count > 0) {
      gatherInto(this.times, block.times(), this.picks, count);
      gatherInto(this.values, values, this.picks, count);
      const picked = exact && BigInt64Array.from(this.picks.subarray(0, count), (row) => exact[row]);
      sink({ type, times: this.times, values: this.values, dictionary, exact: picked }, count);
    }
    return count;
  }
}

/** Makes a series of an expression's chunks. If the expression has a value in every row, the series shares the rows' times. */
export class Collector {
  private readonly type: DataType;
  private readonly rows: Float64Array;
  private readonly values: Float64Array;
  private times: Float64Array | undefined = undefined;
  private exact: BigInt64Array | undefined = undefined;
  private dictionary: readonly string[] | undefined = undefined;
  private length = 0;

  constructor(type: DataType, rows: Float64Array) {
    this.type = type;
    this.rows = rows;
    this.values = new Float64Array(rows.length);
  }

  add(chunk: Series, count: number): void {
    const { length, rows } = this;
    if (!this.times && chunk.times[count - 1] !== rows[length + count - 1]) {
      (this.times = new Float64Array(rows.length)).set(rows.subarray(0, length));
    }
    this.times?.set(chunk.times.subarray(0, count), length);
    if (chunk.exact || this.exact) {
      this.exact ??= BigInt64Array.from(this.values, BigInt);
      for (let i = 0; i < count; i++) {
        this.exact[length + i] = integerAt(chunk, i);
      }
    }
    this.values.set(chunk.values.subarray(0, count), length);
    this.dictionary = chunk.dictionary;
    this.length += count;
  }

  build(): Series {
    const { type, length, rows, dictionary } = this;
    if (length === 0) {
      return emptySeries(type);
    }
    const times = length === rows.length ? rows : (this.times ?? rows).subarray(0, length);
    return { type, times, values: this.values.subarray(0, length), dictionary, exact: this.exact?.subarray(0, length) };
  }
}
