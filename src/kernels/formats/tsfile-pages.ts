// Decodes the numbers in a TsFile's pages. Each function gives nothing for data that is damaged.
import { stage } from '../batches.ts';
import { kernels } from '../instance.ts';
import { allocate, withScratch } from '../scratch.ts';

/** A page must fit in scratch memory. Writers end one at 64 KB, or at about a million points. */
const MAX_PAGE_POINTS = 1_100_000;
export const MAX_PAGE_BYTES = 6 * 1024 * 1024;

const DECODERS = ['fixed', 'varints', 'zigzag', 'ts2diff', 'rle', 'gorilla', 'chimp'] as const;

export interface EncodedNumbers {
  readonly decoder: (typeof DECODERS)[number];
  /** The bits of one value. */
  readonly width: 8 | 32 | 64;
  readonly bytes: Uint8Array;
}

/** How reals were made into integers. Where a bitmap is absent, every value is scaled. */
export interface Scaling {
  readonly scale: number;
  readonly isScaled?: Uint8Array;
  readonly isBits?: Uint8Array;
}

export interface DecodedIntegers {
  readonly values: Float64Array;
  /** Only if some value is beyond 2^53. */
  readonly exact?: BigInt64Array;
}

/** All the times that the bytes hold, in the file's unit. They must not fall. */
export function decodeTimes(encoded: EncodedNumbers): BigInt64Array | undefined {
  return withScratch(() => {
    const times = allocate(BigInt64Array, MAX_PAGE_POINTS + 1);
    const count = decodeInto(times, encoded);
    const isSound = count >= 0 && count <= MAX_PAGE_POINTS && kernels().areIntegersSorted(count, times.byteOffset);
    return isSound ? times.slice(0, count) : undefined;
  });
}

export function decodeIntegers(encoded: EncodedNumbers, count: number): DecodedIntegers | undefined {
  return withDecoded(encoded, count, (integers) => {
    const exact = kernels().hasLargeIntegers(count, integers.byteOffset) ? integers.slice() : undefined;
    kernels().convertIntegers(count, integers.byteOffset, 1, 1);
    return { values: copyAsDoubles(integers), exact };
  });
}

/** Without a scaling, the integers are the bits of the reals. */
export function decodeReals(encoded: EncodedNumbers, count: number, scaling?: Scaling): Float64Array | undefined {
  return withDecoded(encoded, count, (integers) => {
    if (scaling) {
      const [isScaled, isBits] = [scaling.isScaled, scaling.isBits].map((bitmap) => (bitmap ? stage(bitmap) : 0));
      kernels().convertScaled(count, integers.byteOffset, encoded.width, scaling.scale, isScaled, isBits);
    } else if (encoded.width === 32) {
      kernels().convertFloatBits(count, integers.byteOffset);
    }
    return copyAsDoubles(integers);
  });
}

/** The times whose bit is set. If all are, it is the same array. */
export function presentTimes(times: BigInt64Array, bitmap: Uint8Array): BigInt64Array {
  return withScratch(() => {
    const kept = copyToScratch(times);
    const count = kernels().keepPresent(times.length, kept.byteOffset, stage(bitmap));
    return count === times.length ? times : kept.slice(0, count);
  });
}

/** Rounds down to whole milliseconds. */
export function toMilliseconds(times: BigInt64Array, ticksPerSecond: number): Float64Array {
  return withScratch(() => {
    const copy = copyToScratch(times);
    const [divisor, factor] = ticksPerSecond < 1000 ? [1, 1000 / ticksPerSecond] : [ticksPerSecond / 1000, 1];
    kernels().convertIntegers(times.length, copy.byteOffset, divisor, factor);
    return copyAsDoubles(copy);
  });
}

function withDecoded<T>(encoded: EncodedNumbers, count: number, use: (integers: BigInt64Array) => T): T | undefined {
  return withScratch(() => {
    const integers = allocate(BigInt64Array, count);
    return count === 0 || decodeInto(integers, encoded) === count ? use(integers) : undefined;
  });
}

function decodeInto(out: BigInt64Array, { decoder, width, bytes }: EncodedNumbers): number {
  const code = DECODERS.indexOf(decoder);
  return withScratch(() =>
    kernels().decodeTsIntegers(code, width, stage(bytes), bytes.length, out.byteOffset, out.length)
  );
}

function copyToScratch(integers: BigInt64Array): BigInt64Array {
  const copy = allocate(BigInt64Array, integers.length);
  copy.set(integers);
  return copy;
}

function copyAsDoubles({ buffer, byteOffset, length }: BigInt64Array): Float64Array {
  return new Float64Array(buffer, byteOffset, length).slice();
}
