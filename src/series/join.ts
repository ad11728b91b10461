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

/** For each of `rows`, the index of that time in `times`, or -1. */
export function locateTimes(rows: Float64Array, times: Float64Array): Int32Array {
  const indexes = new Int32Array(rows.length);
  let next = 0;
  for (let row = 0; row < rows.length; row++) {
    const time = rows[row];
    while (next < times.length && times[next] < time) {
      next++;
    }
    indexes[row] = next < times.length && times[next] === time ? next : -1;
  }
  return indexes;
}

function unionOfTwo(first: Float64Array, second: Float64Array): Float64Array {
  const [longer, shorter] = first.length >= second.length ? [first, second] : [second, first];
  if (sameTimes(longer, shorter) || containsAll(longer, shorter)) {
    return longer;
  }
  const union = new Float64Array(longer.length + shorter.length);
  let length = 0;
  let i = 0;
  let j = 0;
  while (i < longer.length && j < shorter.length) {
    const a = longer[i];
    const b = shorter[j];
    union[length++] = a < b ? a : b;
    i += Number(a <= b);
    j += Number(b <= a);
  }
  const rest = i < longer.length ? longer.subarray(i) : shorter.subarray(j);
  union.set(rest, length);
  return union.subarray(0, length + rest.length);
}

function containsAll(times: Float64Array, wanted: Float64Array): boolean {
  let next = 0;
  for (let i = 0; i < wanted.length; i++) {
    const time = wanted[i];
    while (next < times.length && times[next] < time) {
      next++;
    }
    if (next === times.length || times[next] !== time) {
      return false;
    }
  }
  return true;
}
