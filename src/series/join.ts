import { locateTimes, mergeTimes } from '../kernels/search.ts';

export { locateTimes };

/** Whether two arrays are views of the very same times, which is how series say that they need no join. */
export function sameTimes(a: Float64Array, b: Float64Array): boolean {
  return a === b || (a.length === b.length && a.byteOffset === b.byteOffset && a.buffer === b.buffer);
}

/** Every time that occurs in any of the arrays. An array that already holds them all is returned as it is. */
export function unionOfTimes(arrays: readonly Float64Array[]): Float64Array {
  if (arrays.length <= 1) {
    return arrays[0] ?? new Float64Array(0);
  }
  const half = arrays.length >>> 1;
  return unionOfTwo(unionOfTimes(arrays.slice(0, half)), unionOfTimes(arrays.slice(half)));
}

function unionOfTwo(first: Float64Array, second: Float64Array): Float64Array {
  const [longer, shorter] = first.length >= second.length ? [first, second] : [second, first];
  if (shorter.length === 0 || sameTimes(longer, shorter)) {
    return longer;
  }
  const union = mergeTimes(longer, shorter);
  return union.length === longer.length ? longer : union;
}
