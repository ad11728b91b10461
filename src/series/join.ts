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
  const indexes = new Int32Array(rows.length).fill(-1);
  const last = times.length - 1;
  for (let row = 0, next = 0, count = last < 0 ? 0 : rows.length; row < count; row++) {
    const time = rows[row];
    while (next < last && times[next] < time) {
      next++;
    }
    if (times[next] === time) {
      indexes[row] = next;
    }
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
  for (const [iEnd, jEnd] = [longer.length, shorter.length]; i < iEnd && j < jEnd;) {
    const a = longer[i];
    const b = shorter[j];
    union[length++] = a < b ? a : b;
    i += +(a <= b);
    j += +(b <= a);
  }
  const rest = i < longer.length ? longer.subarray(i) : shorter.subarray(j);
  union.set(rest, length);
  return union.subarray(0, length + rest.length);
}

/** `times` is the longer of the two. */
function containsAll(times: Float64Array, wanted: Float64Array): boolean {
  const last = times.length - 1;
  for (let i = 0, next = 0, count = wanted.length; i < count; i++) {
    const time = wanted[i];
    while (next < last && times[next] < time) {
      next++;
    }
    if (times[next] !== time) {
      return false;
    }
  }
  return true;
}
