import type { Budget } from '../../limits/budget.ts';

export interface Complex {
  readonly real: Float64Array;
  readonly imag: Float64Array;
}

/** Halves are finished one after the other down to this size, so that most passes stay within the cache. */
const BLOCK = 4096;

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

/** Zeros, after a copy of `start` if there is one. */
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
    new Butterflies(length, budget).scatter(data, 0, length);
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
  butterflies.scatter(a, 0, length);
  butterflies.scatter(b, 0, length);
  for (let i = 0; i < length; i++) {
    multiply(a, i, b.real[i] / length, b.imag[i] / length);
  }
  butterflies.gather(a, 0, length);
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
    data.real[j] = kernel.real[j] = kernel.real[mirror] = Math.cos(angle);
    data.imag[j] = -(kernel.imag[j] = kernel.imag[mirror] = Math.sin(angle));
    multiply(signal, j, data.real[j], data.imag[j]);
    // j² modulo 2n, which keeps the angle small and so exact.
    square = (square + 2 * j + 1) % (2 * length);
  }
  convolveCircularly(signal, kernel, budget);
  for (let k = 0; k < length; k++) {
    multiply(data, k, signal.real[k], signal.imag[k]);
  }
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

/** Radix-2 transforms whose bins are in bit-reversed order, which a convolution need never undo. */
class Butterflies {
  /** At half + j: e^(-πij / half), for each power of two `half`. */
  private readonly roots: Complex;
  private readonly budget: Budget;

  constructor(length: number, budget: Budget) {
    this.budget = budget;
    const { real, imag } = (this.roots = complex(length, budget));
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

  /** From values to bins. */
  scatter(data: Complex, from: number, length: number): void {
    this.budget.checkpoint();
    if (length > BLOCK) {
      this.split(data, from, from + length, length >>> 1);
      this.scatter(data, from, length >>> 1);
      this.scatter(data, from + (length >>> 1), length >>> 1);
      return;
    }
    for (let half = length >>> 1; half > 0; half >>>= 1) {
      this.split(data, from, from + length, half);
    }
  }

  /** From bins back to values, times the length. */
  gather(data: Complex, from: number, length: number): void {
    this.budget.checkpoint();
    if (length > BLOCK) {
      this.gather(data, from, length >>> 1);
      this.gather(data, from + (length >>> 1), length >>> 1);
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
