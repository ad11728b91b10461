import type { Budget } from '../../limits/budget.ts';
import { complex, convolveCircularly, powerOfTwoFrom } from './fourier.ts';
import { dotProduct } from './moments.ts';

/** Plain sums are exact for whole numbers, so they are preferred until a transform is clearly quicker. */
function isQuickerDirectly(shorter: number, longer: number): boolean {
  return shorter <= 100 || shorter * longer <= 100_000;
}

/** The coefficients of the product of two polynomials. It is empty if either of them is. */
export function convolve(a: Float64Array, b: Float64Array, budget: Budget): Float64Array {
  const [shorter, longer] = a.length < b.length ? [a, b] : [b, a];
  const length = shorter.length === 0 ? 0 : a.length + b.length - 1;
  if (!isQuickerDirectly(shorter.length, longer.length)) {
    const size = powerOfTwoFrom(length);
    const product = complex(size, budget, a);
    convolveCircularly(product, complex(size, budget, b), budget);
    return product.real.subarray(0, length);
  }
  const terms = new Float64Array(length);
  for (let i = 0; i < shorter.length; i++) {
    budget.checkpoint();
    const factor = shorter[i];
    for (let j = 0; j < longer.length; j++) {
      terms[i + j] += factor * longer[j];
    }
  }
  return terms;
}

/** The cross-correlation of two arrays of length n. Index `n - 1 + k` holds the sum of `x[j + k] * y[j]`. */
export function correlate(x: Float64Array, y: Float64Array, budget: Budget): Float64Array {
  return convolve(x, y.slice().reverse(), budget);
}

/** For each lag k up to `lastLag`, the sum of `values[j] * values[j + k]`. `lastLag` must be less than the length. */
export function lagProducts(values: Float64Array, lastLag: number, budget: Budget): Float64Array {
  if (!isQuickerDirectly(lastLag, values.length)) {
    return correlate(values, values, budget).subarray(values.length - 1, values.length + lastLag);
  }
  return new Float64Array(lastLag + 1).map((_, lag) => {
    budget.checkpoint();
    return dotProduct(values, values.subarray(lag));
  });
}
