import { gather } from '../../kernels/gather.ts';
import { combineMasks, countMask, maskFound } from '../../kernels/masks.ts';
import { allocate } from '../../kernels/scratch.ts';
import { locateTimes } from '../../kernels/search.ts';
import { type Column, takeExact } from '../../series/column.ts';
import { sameTimes } from '../../series/join.ts';
import type { Series } from '../../series/series.ts';
import type { Batch, Instruction } from './program.ts';

type ReadVector = { -readonly [Key in keyof Column]: Column[Key] } & { validity: Uint8Array | undefined };

export interface ReaderOptions {
  readonly capacity: number;
  /** Operands are copied into the kernels' memory once, however many kernels read them. Other values stay where they are. */
  readonly isOperand: boolean;
}

/** The instruction that reads a series' values in the rows of each batch. */
export class SeriesReader implements Instruction {
  readonly vector: ReadVector;
  private readonly series: Series;
  private readonly rows: Float64Array;
  private readonly isOperand: boolean;
  /** Needed only by a series whose times are not the rows. */
  private readonly join: { readonly indexes: Int32Array; readonly found: Uint8Array } | undefined;

  constructor(series: Series, rows: Float64Array, { capacity, isOperand }: ReaderOptions) {
    const { type, dictionary } = series;
    this.vector = { type, dictionary, values: allocate(Float64Array, capacity), exact: undefined, validity: undefined };
    this.series = series;
    this.rows = rows;
    this.isOperand = isOperand;
    this.join = sameTimes(series.times, rows)
      ? undefined
      : { indexes: allocate(Int32Array, capacity), found: allocate(Uint8Array, capacity) };
  }

  run(batch: Batch): void {
    if (this.join) {
      this.readByTime(batch, this.join.indexes.subarray(0, batch.count), this.join.found);
    } else {
      this.readInOrder(batch);
    }
  }

  private readInOrder({ from, count, mask }: Batch): void {
    const { series, vector } = this;
    const values = series.values.subarray(from, from + count);
    if (this.isOperand) {
      vector.values.set(values);
    } else {
      vector.values = values;
    }
    vector.exact = series.exact?.subarray(from, from + count);
    vector.validity = mask;
  }

  private readByTime({ from, count, mask }: Batch, indexes: Int32Array, found: Uint8Array): void {
    const { series, vector } = this;
    locateTimes(this.rows.subarray(from, from + count), series.times, indexes);
    gather(series.values, indexes, vector.values);
    vector.exact = series.exact && takeExact(series.exact, indexes);
    maskFound(indexes, found, count);
    if (countMask(found, count) === count) {
      vector.validity = mask;
    } else {
      vector.validity = mask ? combineMasks('and', found, mask, found, count) : found;
    }
  }
}
