// A mask has one byte for each row, which is 1 or 0. `out` may be one of the operands, and is returned. By default it
// is a new array, and all the rows are computed.
import { BATCH_ROWS, inBatches } from './batches.ts';
import { kernels } from './instance.ts';
import { allocate, withScratch } from './scratch.ts';

export function fillMask(out: Uint8Array, value: 0 | 1, count = out.length): Uint8Array {
  inBatches(count, { reads: [], writes: [out] }, (rows, to) => kernels().fillMask(rows, to, value));
  return out;
}

export function combineMasks(
  operator: 'and' | 'or' | 'andNot',
  a: Uint8Array,
  b: Uint8Array,
  out: Uint8Array = new Uint8Array(a.length),
  count = out.length
): Uint8Array {
  inBatches(count, { reads: [a, b], writes: [out] }, kernels()[`${operator}Masks`]);
  return out;
}

export function countMask(mask: Uint8Array, count = mask.length): number {
  let total = 0;
  inBatches(count, { reads: [mask] }, (rows, from) => {
    total += kernels().countMask(rows, from);
  });
  return total;
}

/** Set where `low <= value <= high`, which is never true of NaN. */
export function maskWithin(
  values: Float64Array,
  low: number,
  high: number,
  out: Uint8Array = new Uint8Array(values.length),
  count = out.length
): Uint8Array {
  inBatches(count, { reads: [values], writes: [out] }, (rows, from, to) =>
    kernels().maskWithin(rows, from, to, low, high)
  );
  return out;
}

/** Set where the index is not -1. */
export function maskFound(
  indexes: Int32Array,
  out: Uint8Array = new Uint8Array(indexes.length),
  count = out.length
): Uint8Array {
  inBatches(count, { reads: [indexes], writes: [out] }, kernels().maskFound);
  return out;
}

/** Writes `whenSet` where the mask is set, and the other of 0 and 1 elsewhere. */
export function maskToValues(
  mask: Uint8Array,
  whenSet: 0 | 1,
  out: Float64Array = new Float64Array(mask.length),
  count = out.length
): Float64Array {
  inBatches(count, { reads: [mask], writes: [out] }, (rows, from, to) =>
    kernels().maskToValues(rows, from, to, whenSet)
  );
  return out;
}

/** Overwrites `out` with the values in the rows that are set. */
export function copyMasked(mask: Uint8Array, values: Float64Array, out: Float64Array, count = out.length): void {
  inBatches(count, { reads: [mask, values, out], writes: [out] }, kernels().copyMasked);
}

/** Writes the values of the rows that are set to the start of `out`, which needs room for all `count` rows of a batch. */
export function compact(mask: Uint8Array, values: Float64Array, out: Float64Array, count: number): Float64Array {
  if (count > BATCH_ROWS) {
    throw new Error(`${count} rows are more than a batch.`);
  }
  inBatches(count, { reads: [mask, values], writes: [out] }, kernels().compactValues);
  return out;
}

/** A new array with the values of the rows that are set. */
export function keepMasked(mask: Uint8Array, values: Float64Array): Float64Array {
  const kept = new Float64Array(countMask(mask));
  withScratch(() => {
    const buffer = allocate(Float64Array, Math.min(mask.length, BATCH_ROWS));
    let length = 0;
    inBatches(mask.length, { reads: [mask, values] }, (rows, set, from) => {
      const found = kernels().compactValues(rows, set, from, buffer.byteOffset);
      kept.set(buffer.subarray(0, found), length);
      length += found;
    });
  });
  return kept;
}

/** The selection vector of a mask: the indexes of the rows that are set. */
export function selectionOf(mask: Uint8Array, count = mask.length): Int32Array {
  const selection = new Int32Array(countMask(mask, count));
  if (selection.length === 0) {
    return selection;
  }
  withScratch(() => {
    const buffer = allocate(Int32Array, Math.min(count, BATCH_ROWS));
    let done = 0;
    let length = 0;
    inBatches(count, { reads: [mask] }, (rows, from) => {
      const found = kernels().selectMasked(rows, from, buffer.byteOffset, done);
      selection.set(buffer.subarray(0, found), length);
      length += found;
      done += rows;
    });
  });
  return selection;
}

export function invertMask(mask: Uint8Array): Uint8Array {
  const all = fillMask(new Uint8Array(mask.length), 1);
  return combineMasks('andNot', all, mask, all);
}
