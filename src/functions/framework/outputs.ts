import { progression } from '../../kernels/elementwise.ts';
import { type DataType, isInteger, type Value } from '../../series/data-type.ts';
import { QueryError } from '../../diagnostics/errors.ts';
import { emptySeries, type Series } from '../../series/series.ts';
import { SeriesBuilder } from '../../series/series-builder.ts';

export { progression };

export const NO_POINTS = emptySeries('DOUBLE');

const INT32_END = 0x80000000;
const INT64_END = 9223372036854775808;

export function doubles(times: Float64Array, values: Float64Array): Series {
  return { type: 'DOUBLE', times, values };
}

/** Points at the times 0, 1, 2... */
export function indexed(values: Float64Array): Series {
  return doubles(progression(values.length), values);
}

/** One point, or none for null. */
export function single(value: Value | null, type: DataType = 'DOUBLE', time = 0): Series {
  const builder = new SeriesBuilder(type, 1);
  if (value !== null) {
    builder.add(time, value);
  }
  return builder.build();
}

/** Refuses a whole number that its type cannot hold. */
export function fitting<T extends number | bigint>(value: T, type: DataType): T {
  const end = type === 'INT32' ? INT32_END : INT64_END;
  if (value < -end || value >= end) {
    throw new QueryError('data', `the result ${value} does not fit ${type}. Cast the input to DOUBLE first.`);
  }
  return value;
}

/** Computed values in the type of their input. Integers round half up, and have no point where the value is NaN. */
export function inType(type: DataType, times: Float64Array, values: Float64Array): Series {
  if (!isInteger(type)) {
    return { type, times, values: type === 'FLOAT' ? values.map(Math.fround) : values };
  }
  const builder = new SeriesBuilder(type, times.length);
  for (let i = 0; i < times.length; i++) {
    if (Number.isFinite(values[i])) {
      builder.add(times[i], fitting(Math.round(values[i]) + 0, type));
    }
  }
  return builder.build();
}
