import { gather } from '../kernels/gather.ts';
import type { DataType, Value } from './data-type.ts';

export { gather };

/**
 * Values of one type. Every type is held as doubles, so that one loop serves all six and stays monomorphic: a FLOAT is
 * already rounded to single precision, a BOOLEAN is 0 or 1, and a TEXT is an index into `dictionary`.
 * Columns share their arrays freely, so nothing may write to one that it did not allocate.
 */
export interface Column {
  readonly type: DataType;
  readonly values: Float64Array;
  /** TEXT only. Its entries are distinct, so equal codes mean equal texts. Some may be unused. */
  readonly dictionary?: readonly string[];
  /** INT64 only, and needed only if some value is beyond 2^53: every value exactly. `values` holds the nearest doubles. */
  readonly exact?: BigInt64Array;
}

export function valueAt(column: Column, index: number): Value {
  const value = column.values[index];
  if (column.dictionary) {
    return column.dictionary[value];
  }
  if (column.type === 'BOOLEAN') {
    return value !== 0;
  }
  return column.exact && !Number.isSafeInteger(value) ? column.exact[index] : value;
}

/** The exact value of an INT32 or INT64. */
export function integerAt(column: Column, index: number): bigint {
  return column.exact ? column.exact[index] : BigInt(column.values[index]);
}

/** A copy that holds the values at the given indexes. The value for an index of -1 means nothing. */
export function takeValues(column: Column, indexes: ArrayLike<number>): Column {
  const { type, dictionary, exact } = column;
  return {
    type,
    values: gather(column.values, indexes),
    dictionary,
    exact: exact && takeExact(exact, indexes),
  };
}

/** An index of -1 gives 0. */
export function takeExact(exact: BigInt64Array, indexes: ArrayLike<number>): BigInt64Array {
  return BigInt64Array.from(indexes, (index) => exact[index] ?? 0n);
}
