import { type Column, integerAt, valueAt } from './column.ts';
import type { DataType, Value } from './data-type.ts';
import type { Series } from './series.ts';
import { TextDictionary } from './text-dictionary.ts';

/** Collects points, which the caller gives in ascending time. */
export class SeriesBuilder {
  readonly type: DataType;
  length = 0;
  private times: Float64Array;
  private values: Float64Array;
  private exact: BigInt64Array | undefined;
  private readonly dictionary: TextDictionary | undefined;

  constructor(type: DataType, capacity = 16) {
    this.type = type;
    this.times = new Float64Array(capacity);
    this.values = new Float64Array(capacity);
    this.dictionary = type === 'TEXT' ? new TextDictionary() : undefined;
  }

  /** A FLOAT is rounded to single precision. Any other value must already fit the type. */
  add(time: number, value: Value): void {
    this.reserve(1);
    const index = this.length;
    if (typeof value === 'string') {
      this.values[index] = this.dictionary ? this.dictionary.codeOf(value) : NaN;
    } else {
      this.values[index] = this.type === 'FLOAT' ? Math.fround(Number(value)) : Number(value);
      if (this.type === 'INT64' && (this.exact || !Number.isSafeInteger(this.values[index]))) {
        this.exactValues()[index] = BigInt(value);
      }
    }
    this.times[index] = time;
    this.length++;
  }

  /** Appends the points `from` up to `to` of a series of the same type. */
  addAll(series: Series, from = 0, to = series.times.length): void {
    this.reserve(to - from);
    if (this.exact || series.exact) {
      for (let i = from; i < to; i++) {
        this.add(series.times[i], valueAt(series, i));
      }
      return;
    }
    const values = series.values.subarray(from, to);
    this.times.set(series.times.subarray(from, to), this.length);
    this.values.set(this.dictionary?.recode(series.dictionary ?? [], values) ?? values, this.length);
    this.length += to - from;
  }

  /** A view of the points so far, which later additions leave unchanged. */
  build(): Series {
    return {
      type: this.type,
      times: this.times.subarray(0, this.length),
      values: this.values.subarray(0, this.length),
      dictionary: this.dictionary?.texts,
      exact: this.exact?.subarray(0, this.length),
    };
  }

  private exactValues(): BigInt64Array {
    if (!this.exact) {
      const soFar: Column = { type: this.type, values: this.values };
      this.exact = new BigInt64Array(this.values.length);
      for (let i = 0; i < this.length; i++) {
        this.exact[i] = integerAt(soFar, i);
      }
    }
    return this.exact;
  }

  private reserve(more: number): void {
    if (this.length + more <= this.times.length) {
      return;
    }
    const capacity = Math.max(this.length + more, this.times.length * 2);
    const { times, values, exact } = this;
    this.times = new Float64Array(capacity);
    this.times.set(times);
    this.values = new Float64Array(capacity);
    this.values.set(values);
    if (exact) {
      this.exact = new BigInt64Array(capacity);
      this.exact.set(exact);
    }
  }
}

/** Joins series that follow one another in time. If only one has points, it is returned as it is. */
export function concatenate(type: DataType, pieces: readonly Series[]): Series {
  const filled = pieces.filter(({ times }) => times.length > 0);
  if (filled.length === 1) {
    return filled[0];
  }
  const length = filled.reduce((sum, { times }) => sum + times.length, 0);
  const builder = new SeriesBuilder(type, length);
  filled.forEach((piece) => builder.addAll(piece));
  return builder.build();
}
