// Kernels that compute each row from the same row of their operands. `out` may be one of the operands, and is returned.
// By default it is a new array, and all the rows are computed.
import { inBatches, stage } from './batches.ts';
import { kernels } from './instance.ts';
import { withScratch } from './scratch.ts';

export type BinaryKernel =
  | `${'add' | 'subtract' | 'multiply' | 'divide' | 'remainder' | 'pow'}Values`
  | `test${'Less' | 'AtMost' | 'AtMostWithNaNLast' | 'Equal' | 'NotEqual' | 'LessOrGreater'}`;

export type UnaryKernel =
  | `${'abs' | 'sign' | 'floor' | 'ceil' | 'sqrt' | 'exp' | 'ln' | 'log10'}Values`
  | `${'sin' | 'cos' | 'tan' | 'asin' | 'acos' | 'atan' | 'sinh' | 'cosh' | 'tanh'}Values`
  | 'wrapToInt32'
  | 'roundToFloat';

export function applyBinary(
  kernel: BinaryKernel,
  a: Float64Array,
  b: Float64Array,
  out: Float64Array = new Float64Array(a.length),
  count = out.length
): Float64Array {
  inBatches(count, { reads: [a, b], writes: [out] }, kernels()[kernel]);
  return out;
}

export function applyUnary(
  kernel: UnaryKernel,
  values: Float64Array,
  out: Float64Array = new Float64Array(values.length),
  count = out.length
): Float64Array {
  inBatches(count, { reads: [values], writes: [out] }, kernels()[kernel]);
  return out;
}

/** `value * factor + offset`. The default offset is -0, the only number whose addition changes no value's bits. */
export function scale(
  values: Float64Array,
  { factor = 1, offset = -0 }: { factor?: number; offset?: number },
  out: Float64Array = new Float64Array(values.length),
  count = out.length
): Float64Array {
  inBatches(count, { reads: [values], writes: [out] }, (rows, from, to) =>
    kernels().scaleValues(rows, from, to, factor, offset)
  );
  return out;
}

/** Rounds to a multiple of `down / up`, both of which are powers of ten. A half goes to the even neighbour. */
export function round(values: Float64Array, up: number, down: number, out: Float64Array, count: number): void {
  inBatches(count, { reads: [values], writes: [out] }, (rows, from, to) =>
    kernels().roundValues(rows, from, to, up, down)
  );
}

/** Writes 1 where `low <= value <= high`, and 0 elsewhere. */
export function testWithin(values: Float64Array, low: number, high: number, out: Float64Array, count: number): void {
  inBatches(count, { reads: [values], writes: [out] }, (rows, from, to) =>
    kernels().testWithin(rows, from, to, low, high)
  );
}

/** Writes 1 where the value is one of `members`, which are sorted and at least one, and 0 elsewhere. */
export function testMembership(values: Float64Array, members: Float64Array, out: Float64Array, count: number): void {
  withScratch(() => {
    const address = stage(members);
    inBatches(count, { reads: [values], writes: [out] }, (rows, from, to) =>
      kernels().testMembership(rows, from, to, address, members.length)
    );
  });
}

/** `length` numbers from `first`, `step` apart. */
export function progression(length: number, first = 0, step = 1): Float64Array {
  const numbers = new Float64Array(length);
  let done = 0;
  inBatches(length, { reads: [], writes: [numbers] }, (rows, out) => {
    kernels().fillProgression(rows, out, first, step, done);
    done += rows;
  });
  return numbers;
}

/** Like `progression`, for indexes. */
export function indexProgression(length: number, first = 0, step = 1): Int32Array {
  const indexes = new Int32Array(length);
  let done = 0;
  inBatches(length, { reads: [], writes: [indexes] }, (rows, out) => {
    kernels().fillIndexProgression(rows, out, first + done * step, step);
    done += rows;
  });
  return indexes;
}
