import { QueryError } from '../../diagnostics/errors.ts';

export function differences(values: Float64Array): Float64Array {
  const result = new Float64Array(Math.max(0, values.length - 1));
  for (let i = 0, { length } = result; i < length; i++) {
    result[i] = values[i + 1] - values[i];
  }
  return result;
}

/** The rate of change from each point to the next, per millisecond. */
export function speeds(times: Float64Array, values: Float64Array): Float64Array {
  const result = differences(values);
  for (let i = 0, { length } = result; i < length; i++) {
    result[i] /= times[i + 1] - times[i];
  }
  return result;
}

/** The value at `x` of the line through the points with the indexes `a` and `b`. */
export function lineAt(xs: Float64Array, ys: Float64Array, a: number, b: number, x: number): number {
  return ys[a] + ((ys[b] - ys[a]) * (x - xs[a])) / (xs[b] - xs[a]);
}

/** A copy in which each NaN or infinity is interpolated between its finite neighbours, or at the ends extrapolated. */
export function bridged(times: Float64Array, values: Float64Array): Float64Array {
  const nextFinite = (after: number): number => {
    let i = after + 1;
    while (i < values.length && !Number.isFinite(values[i])) {
      i++;
    }
    return i;
  };
  const result = values.slice();
  let before = nextFinite(-1);
  let after = nextFinite(before);
  let beyond = nextFinite(after);
  if (values.length > 0 && after >= values.length) {
    throw new QueryError('data', 'it needs at least two points that are numbers. Take in more points.');
  }
  for (let i = 0, { length } = values; i < length; i++) {
    if (i > after && beyond < values.length) {
      before = after;
      after = beyond;
      beyond = nextFinite(after);
    }
    if (!Number.isFinite(values[i])) {
      result[i] = lineAt(times, values, before, after, times[i]);
    }
  }
  return result;
}
