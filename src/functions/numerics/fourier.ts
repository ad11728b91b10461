import type { Budget } from '../../limits/budget.ts';

export interface Complex {
  readonly real: Float64Array;
  readonly imag: Float64Array;
}

/**
 * A transform longer than this is split in halves that are finished one at a time, so that most passes stay in the
 * cache.
 */
const MAX_CACHED_LENGTH = 4096;

export function isPowerOfTwo(n: number): boolean {
  return n > 0 && (n & (n - 1)) === 0;
}

export function powerOfTwoFrom(n: number): number {
  let size = 1;
  while (size < n) {
    size *= 2;
  }
  return size;
}

/** Complex zeros, whose first real parts are copied from `start` if it is given. */
export function complex(length: number, budget: Budget, start?: Float64Array): Complex {
  budget.reservePoints(length);
  const real = new Float64Array(length);
  real.set(start ?? []);
  return { real, imag: new Float64Array(length) };
}

/** The discrete Fourier transform of any length, in place. */
export function transform(data: Complex, budget: Budget): void {
  const { length } = data.real;
  if (isPowerOfTwo(length)) {
    new Butterflies(length, budget).forward(data, 0, length);
    reverseBits(data);
  } else if (length > 0) {
    transformByChirp(data, budget);
  }
}

/** The real part of the inverse transform. It overwrites `bins`. */
export function inverseReal(bins: Complex, budget: Budget): Float64Array {
  // Swapping the parts before and after turns the transform into its inverse.
  transform({ real: bins.imag, imag: bins.real }, budget);
  const { real } = bins;
  for (let i = 0; i < real.length; i++) {
    real[i] /= real.length;
  }
  return real;
}

/** Leaves the circular convolution in `a`, and overwrites `b`. Their length is the same power of two. */
export function convolveCircularly(a: Complex, b: Complex, budget: Budget): void {
  const { length } = a.real;
  const butterflies = new Butterflies(length, budget);
  butterflies.forward(a, 0, length);
  butterflies.forward(b, 0, length);
  for (let i = 0; i < length; i++) {
    multiply(a, i, b.real[i] / length, b.imag[i] / length);
  }
  butterflies.inverse(a, 0, length);
}

/** Bluestein's method: since 2jk = j² + k² - (k - j)², the transform is a convolution, which may be padded. */
function transformByChirp(data: Complex, budget: Budget): void {
  const { length } = data.real;
  const size = powerOfTwoFrom(2 * length - 1);
  const signal = complex(size, budget, data.real);
  const kernel = complex(size, budget);
  signal.imag.set(data.imag);
  for (let j = 0, square = 0; j < length; j++) {
    const angle = (Math.PI * square) / length;
    const mirror = (size - j) & (size - 1);
    const cosine = Math.cos(angle);
    const sine = Math.sin(angle);
    put(kernel, j, cosine, sine);
    put(kernel, mirror, cosine, sine);
    put(data, j, cosine, -sine);
    multiply(signal, j, cosine, -sine);
    // j² modulo 2n, which keeps the angle small and so exact.
    square = (square + 2 * j + 1) % (2 * length);
  }
  convolveCircularly(signal, kernel, budget);
  for (let k = 0; k < length; k++) {
    multiply(data, k, signal.real[k], signal.imag[k]);
  }
}

function put(target: Complex, index: number, real: number, imag: number): void {
  target.real[index] = real;
  target.imag[index] = imag;
}

function multiply({ real, imag }: Complex, index: number, byReal: number, byImag: number): void {
  const product = real[index] * byReal - imag[index] * byImag;
  imag[index] = real[index] * byImag + imag[index] * byReal;
  real[index] = product;
}

function reverseBits({ real, imag }: Complex): void {
  for (let i = 1, j = 0; i < real.length; i++) {
    let bit = real.length >>> 1;
    for (; j & bit; bit >>>= 1) {
      j ^= bit;
    }
    j |= bit;
    if (i < j) {
      const x = real[i];
      const y = imag[i];
      real[i] = real[j];
      imag[i] = imag[j];
      real[j] = x;
      imag[j] = y;
    }
  }
}

/** Radix-2 transforms. Their bins are in bit-reversed order, which a convolution can leave as it is. */
class Butterflies {
  /** The twiddle factors. For each power of two `half`, index `half + j` holds e^(-πij / half). */
  private readonly roots: Complex;
  private readonly budget: Budget;

  constructor(length: number, budget: Budget) {
    this.budget = budget;
    this.roots = complex(length, budget);
    const { real, imag } = this.roots;
    const half = length >>> 1;
    for (let j = 0; j < half; j++) {
      real[half + j] = 2 * j === half ? 0 : Math.cos((Math.PI * j) / half);
      imag[half + j] = -Math.sin((Math.PI * j) / half);
    }
    for (let i = half - 1; i > 0; i--) {
      real[i] = real[2 * i];
      imag[i] = imag[2 * i];
    }
  }

  /** The forward transform. */
  forward(data: Complex, from: number, length: number): void {
    this.budget.checkpoint();
    if (length > MAX_CACHED_LENGTH) {
      this.split(data, from, from + length, length >>> 1);
      this.forward(data, from, length >>> 1);
      this.forward(data, from + (length >>> 1), length >>> 1);
      return;
    }
    for (let half = length >>> 1; half > 0; half >>>= 1) {
      this.split(data, from, from + length, half);
    }
  }

  /** The inverse transform, without its division by the length. */
  inverse(data: Complex, from: number, length: number): void {
    this.budget.checkpoint();
    if (length > MAX_CACHED_LENGTH) {
      this.inverse(data, from, length >>> 1);
      this.inverse(data, from + (length >>> 1), length >>> 1);
      this.merge(data, from, from + length, length >>> 1);
      return;
    }
    for (let half = 1; half < length; half *= 2) {
      this.merge(data, from, from + length, half);
    }
  }

  private split({ real, imag }: Complex, from: number, to: number, half: number): void {
    const { real: cos, imag: sin } = this.roots;
    for (let start = from; start < to; start += 2 * half) {
      for (let a = start, b = start + half, root = half; root < 2 * half; a++, b++, root++) {
        const x = real[a] - real[b];
        const y = imag[a] - imag[b];
        real[a] += real[b];
        imag[a] += imag[b];
        real[b] = x * cos[root] - y * sin[root];
        imag[b] = x * sin[root] + y * cos[root];
      }
    }
  }

  private merge({ real, imag }: Complex, from: number, to: number, half: number): void {
    const { real: cos, imag: sin } = this.roots;
    for (let start = from; start < to; start += 2 * half) {
      for (let a = start, b = start + half, root = half; root < 2 * half; a++, b++, root++) {
        const x = real[b] * cos[root] + imag[b] * sin[root];
        const y = imag[b] * cos[root] - real[b] * sin[root];
        real[b] = real[a] - x;
        imag[b] = imag[a] - y;
        real[a] += x;
        imag[a] += y;
      }
    }
  }
}
