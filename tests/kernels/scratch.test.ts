import { expect, it } from 'vitest';
import { allocate, freeScratchBytes, isInScratch, withScratch } from '../../src/kernels/scratch.ts';

it('gives aligned arrays that do not overlap', () => {
  withScratch(() => {
    const bytes = allocate(Uint8Array, 3);
    const doubles = allocate(Float64Array, 5);
    expect(doubles.byteOffset).toBe(bytes.byteOffset + 16);
    expect([isInScratch(doubles), isInScratch(doubles.slice())]).toEqual([true, false]);
  });
});

it('frees what nested work allocated, even if that work fails', () => {
  withScratch(() => {
    const free = freeScratchBytes();
    const overflow = () => [allocate(Uint8Array, free), allocate(Uint8Array, 1)];
    expect(() => withScratch(overflow)).toThrow('1 bytes do not fit');
    expect(freeScratchBytes()).toBe(free);
  });
});

it('refuses an array that nothing would free', () => {
  expect(() => allocate(Uint8Array, 1)).toThrow('outside withScratch');
});
