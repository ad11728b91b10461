import { powerOfTen } from './powers-of-ten.ts';

export type Loop = (values: Float64Array, results: Float64Array, count: number) => void;

/** From here on, every double is a whole number. */
const ALL_WHOLE = 2 ** 52;

// These are single instructions, which a call through `each` would make several times slower.
export const floors: Loop = (values, results, count) => {
  for (let row = 0; row < count; row++) {
    results[row] = Math.floor(values[row]);
  }
};

export const ceilings: Loop = (values, results, count) => {
  for (let row = 0; row < count; row++) {
    results[row] = Math.ceil(values[row]);
  }
};

export const squareRoots: Loop = (values, results, count) => {
  for (let row = 0; row < count; row++) {
    results[row] = Math.sqrt(values[row]);
  }
};

export function each(compute: (value: number) => number): Loop {
  return (values, results, count) => {
    for (let row = 0; row < count; row++) {
      results[row] = compute(values[row]);
    }
  };
}

export function scalingBy(factor: number): Loop {
  return (values, results, count) => {
    for (let row = 0; row < count; row++) {
      results[row] = values[row] * factor;
    }
  };
}

/** Scales by an exact power of ten in either direction, so that `round(x, -5)` ends in five zeros. */
export function roundingTo(places: number): Loop {
  const up = powerOfTen(Math.max(places, 0));
  const down = Math.min(powerOfTen(Math.max(-places, 0)), Number.MAX_VALUE);
  return (values, results, count) => {
    for (let row = 0; row < count; row++) {
      const value = values[row];
      const scaled = (Math.abs(value) * up) / down;
      // The sum has no bits left for a fraction, so the addition itself rounds, and sends halves to the even side.
      results[row] = scaled < ALL_WHOLE ? (Math.sign(value) * (scaled + ALL_WHOLE - ALL_WHOLE) * down) / up : value;
    }
  };
}
