import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { parseJavaDouble } from '../../src/functions/conversion/java-numbers.ts';
import { applyUnary } from '../../src/kernels/elementwise.ts';
import { bestIndexes } from '../../src/kernels/best-indexes.ts';
import { BOTTOM_K, TOP_K } from '../../src/functions/sampling/top-k.ts';
import { timeWindows } from '../../src/functions/framework/windows.ts';
import { Budget } from '../../src/limits/budget.ts';
import { DEFAULT_LIMITS } from '../../src/limits/limits.ts';
import { slicePoints, withSummary } from '../../src/series/series.ts';
import { UTC } from '../../src/time/zone.ts';

const log10 = (value: number) => applyUnary('log10Values', Float64Array.of(value))[0];

describe.each([
  ['sin', 'sinValues', Math.sin],
  ['cos', 'cosValues', Math.cos],
] as const)('%s', (_name, kernel, reference) => {
  const compute = (angles: number[]) => [...applyUnary(kernel, Float64Array.from(angles))];

  test('is right to the last places at any angle', () => {
    const angles = [1e-3, 0.37, 41].flatMap((step) => Array.from({ length: 5000 }, (_, i) => (i - 2500) * step));
    const errors = compute(angles).map((result, i) => Math.abs(result / reference(angles[i]) - 1) || 0);
    expect(Math.max(...errors)).toBeLessThanOrEqual(2 * Number.EPSILON);
  });

  test('is exact where people look', () => {
    const angles = [0, -0, 1, 2, Math.PI, Math.PI / 2, Math.PI / 6, 1e-300, 1e22, Infinity, NaN];
    expect(compute(angles)).toEqual(angles.map(reference));
  });
});

test('log10 is exact at the powers of ten in a host where Math.log10 is not', () => {
  const spy = vi.spyOn(Math, 'log10').mockImplementation((value) => Math.log(value) * (1 / Math.LN10));
  const exponents = Array.from({ length: 601 }, (_, i) => i - 300);
  const [rough, exact] = [Math.log10, log10].map((log) => exponents.map((exponent) => log(Number(`1e${exponent}`))));
  spy.mockRestore();
  expect(rough).not.toEqual(exponents);
  expect(exact).toEqual(exponents);
});

test.each<[string, number | undefined]>([
  [' +1.5e2d\n', 150],
  ['5.', 5],
  ['-Infinity', -Infinity],
  ['NaN', NaN],
  ['0x1.8p1', 3],
  ['-0x1p-1074f', -5e-324],
  ['', undefined],
  ['0x10', undefined],
  ['infinity', undefined],
  ['1,5', undefined],
  ['1e', undefined],
])('%j is read as Java reads it', (text, expected) => {
  expect(parseJavaDouble(text)).toBe(expected);
});

test('the best indexes are those of a stable sort', () => {
  const scores = fc.array(fc.oneof(fc.integer({ min: -3, max: 3 }), fc.constantFrom(NaN, Infinity, -Infinity)), {
    maxLength: 40,
  });
  const property = fc.property(scores, fc.integer({ min: 1, max: 12 }), fc.constantFrom(1, -1), (values, k, sign) => {
    const ranked = [...values.keys()]
      .filter((i) => !Number.isNaN(values[i]))
      .sort((a, b) => sign * (values[b] - values[a]) || a - b);
    expect([...bestIndexes(Float64Array.from(values), k, sign)]).toEqual(ranked.slice(0, k).sort((a, b) => a - b));
  });
  fc.assert(property, { seed: 1, numRuns: 1500 });
});

test('top_k finds the same points in a window of a summarised series as by reading them all', () => {
  const size = 3000;
  const times = Float64Array.from({ length: size }, (_, i) => i);
  const bound = fc.integer({ min: 0, max: 300 });
  const shape = fc.record({ levels: fc.integer({ min: 1, max: 5000 }), from: bound, cut: bound });
  const selector = fc.constantFrom([TOP_K, 1] as const, [BOTTOM_K, -1] as const);
  const property = fc.property(shape, selector, fc.integer({ min: 1, max: 9 }), (made, [record, sign], k) => {
    const values = times.map((i) => (i % 700 < 150 ? NaN : (i * i * 7919) % made.levels));
    const series = slicePoints(withSummary({ type: 'DOUBLE', times, values }), made.from, size - made.cut);
    const budget = new Budget(DEFAULT_LIMITS, Date.now);
    const site = { types: [series.type], literals: [], written: new Map([['k', String(k)]]), zone: UTC, budget };
    const found = record.bind(site).body([series], { rows: () => times });
    expect([...found.times]).toEqual([...bestIndexes(series.values, k, sign)].map((i) => made.from + i));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('time windows end, however far their numbers are from exact', () => {
  const sizes = [1, 7, 2 ** 53, 2 ** 60 + 2 ** 10, 2 ** 63];
  const times = Float64Array.of(-3, 1, 5000, 1.7e12);
  const windowsOf = (length: number, step: number, begin: number) => {
    const found: number[][] = [];
    timeWindows(times, { length, step, begin, distinct: true }, (from, to) => found.push([from, to]));
    return found;
  };
  expect(windowsOf(2 ** 63, 2 ** 63, -3)).toEqual([[0, 4]]);
  for (const [length, step] of sizes.flatMap((first) => sizes.map((second) => [first, second]))) {
    for (const begin of sizes) {
      try {
        expect(windowsOf(length, step, -begin).length).toBeLessThanOrEqual(2 * times.length);
      } catch (error) {
        expect(String(error)).toContain('cannot be placed');
      }
    }
  }
});

test('time windows are those found by trying every start', () => {
  const moment = fc.integer({ min: -40, max: 40 });
  const size = fc.integer({ min: 1, max: 15 });
  const stride = fc.record({ length: size, step: size, begin: moment, end: moment, distinct: fc.boolean() });
  const property = fc.property(fc.uniqueArray(moment, { maxLength: 12 }), stride, (unsorted, options) => {
    const times = Float64Array.from(unsorted).sort();
    const countBefore = (limit: number) => times.filter((time) => time < limit).length;
    const expected: number[][] = [];
    for (let start = options.begin; start < options.end; start += options.step) {
      const [from, to] = [countBefore(start), countBefore(Math.min(start + options.length, options.end))];
      const repeats = options.distinct && expected.at(-1)?.[0] === from && expected.at(-1)?.[1] === to;
      if (to > from && !repeats) {
        expected.push([from, to, start]);
      }
    }
    const found: number[][] = [];
    timeWindows(times, options, (...window) => found.push(window));
    expect(found).toEqual(expected);
  });
  fc.assert(property, { seed: 1, numRuns: 1500 });
});
