// A sink takes an expression's points while they are computed, and keeps them, downsamples them or aggregates them.
import type { Vector } from '../../functions/framework/vector.ts';
import { compact, countMask } from '../../kernels/masks.ts';
import { allocate, withScratch } from '../../kernels/scratch.ts';
import { integerAt } from '../../series/column.ts';
import type { DataType } from '../../series/data-type.ts';
import { emptySeries, type Series, slicePoints, takePoints } from '../../series/series.ts';
import { SeriesBuilder } from '../../series/series-builder.ts';
import type { Downsampler } from '../context.ts';

export interface Sink {
  /** Takes the next `count` points, which are at least one. Their arrays are overwritten when it returns. */
  add(points: Series, count: number): void;
}

/** Gives a sink the rows of a batch in which the vector has a value. */
export function sendBatch(vector: Vector, times: Float64Array, sink: Sink): void {
  const { type, values, dictionary, exact, validity } = vector;
  const rows = times.length;
  const count = validity ? countMask(validity, rows) : rows;
  if (!validity || count === rows) {
    sink.add({ type, times, values: values.subarray(0, rows), dictionary, exact: exact?.subarray(0, rows) }, rows);
  } else if (count > 0) {
    withScratch(() => sink.add(new ValidPoints(vector, times, validity, count), count));
  }
}

/** Compacts times and values only when they are asked for, since many aggregates need just one of them, or neither. */
class ValidPoints implements Series {
  readonly type: DataType;
  readonly dictionary: readonly string[] | undefined;
  readonly exact: BigInt64Array | undefined;
  private readonly compactTimes: () => Float64Array;
  private readonly compactValues: () => Float64Array;

  constructor({ type, values, dictionary, exact }: Vector, times: Float64Array, validity: Uint8Array, count: number) {
    const rows = times.length;
    const lazily = (source: Float64Array): (() => Float64Array) => {
      const buffer = allocate(Float64Array, rows);
      let compacted: Float64Array | undefined;
      return () => {
        compacted ??= compact(validity, source, buffer, rows).subarray(0, count);
        return compacted;
      };
    };
    this.type = type;
    this.dictionary = dictionary;
    this.exact = exact?.filter((_, row) => row < rows && validity[row] === 1);
    this.compactTimes = lazily(times);
    this.compactValues = lazily(values);
  }

  get times(): Float64Array {
    return this.compactTimes();
  }

  get values(): Float64Array {
    return this.compactValues();
  }
}

/** Keeps the points of one program's root. If it has a value in every row, its series shares the rows' times. */
export class CollectingSink implements Sink {
  private readonly type: DataType;
  private readonly rows: Float64Array;
  private readonly values: Float64Array;
  /** Set from the first row that has no value. */
  private times: Float64Array | undefined = undefined;
  private exact: BigInt64Array | undefined = undefined;
  private dictionary: readonly string[] | undefined = undefined;
  private length = 0;

  constructor(type: DataType, rows: Float64Array) {
    this.type = type;
    this.rows = rows;
    this.values = new Float64Array(rows.length);
  }

  add(points: Series, count: number): void {
    const { length, rows } = this;
    if (!this.times && points.times[count - 1] !== rows[length + count - 1]) {
      this.times = rows.slice();
    }
    this.times?.set(points.times, length);
    if (points.exact || this.exact) {
      this.exact ??= BigInt64Array.from(this.values, BigInt);
      for (let i = 0; i < count; i++) {
        this.exact[length + i] = integerAt(points, i);
      }
    }
    this.values.set(points.values, length);
    this.dictionary = points.dictionary;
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

/** Keeps the points that a panel may draw, or all points if there is no downsampler. They may come from several programs. */
export class DownsamplingSink implements Sink {
  readonly kept: SeriesBuilder;
  private readonly downsampler: Downsampler | undefined;

  constructor(type: DataType, downsampler: Downsampler | undefined) {
    this.kept = new SeriesBuilder(type);
    this.downsampler = downsampler;
  }

  add(points: Series): void {
    const { kept, downsampler } = this;
    const start = downsampler ? Math.max(0, downsampler.keptWhole + 1 - kept.length) : Infinity;
    kept.addAll(points, 0, Math.min(start, points.times.length));
    if (downsampler && start < points.times.length) {
      const rest = slicePoints(points, start, points.times.length);
      kept.addAll(takePoints(rest, downsampler.choose(rest)));
    }
  }
}
