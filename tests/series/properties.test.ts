import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { extremesOf, sumOf } from '../../src/series/ranges.ts';
import { unionOfTimes } from '../../src/series/join.ts';
import { parsePath, printPath } from '../../src/paths/path.ts';
import { slicePoints, withSummary } from '../../src/series/series.ts';
import { shortestFloat } from '../../src/series/value-text.ts';

const seeded = { seed: 20_261 };

describe('properties of series', () => {
  it('summaries give what a scan gives, in whatever order they are asked', () => {
    const run = fc.tuple(fc.oneof(fc.integer({ min: -5, max: 5 }), fc.constant(NaN)), fc.integer({ min: 1, max: 150 }));
    const runs = fc.array(run, { minLength: 10, maxLength: 40 });
    const cuts = fc.array(fc.tuple(fc.nat(99), fc.nat(99), fc.nat(99)), { minLength: 3 });
    fc.assert(
      fc.property(runs, cuts, (pairs, requests) => {
        const values = Float64Array.from(pairs.flatMap(([value, length]) => new Array(length).fill(value)));
        const stored = withSummary({ type: 'DOUBLE', times: values.map((_, i) => i), values });
        for (const percents of requests) {
          const [offset, from, to] = percents
            .map((percent) => Math.floor((percent * values.length) / 100))
            .sort((a, b) => a - b);
          const view = slicePoints(stored, offset, values.length);
          const bare = { ...view, summary: undefined };
          expect(extremesOf(view, from - offset, to - offset)).toEqual(extremesOf(bare, from - offset, to - offset));
          expect(sumOf(view, from - offset, to - offset)).toBe(sumOf(bare, from - offset, to - offset));
        }
      }),
      seeded
    );
  });

  it('a union holds each time once, in order', () => {
    const times = fc.uniqueArray(fc.integer({ min: -20, max: 20 })).map((some) => Float64Array.from(some).sort());
    fc.assert(
      fc.property(fc.array(times), (arrays) => {
        expect(unionOfTimes(arrays)).toEqual(Float64Array.from(new Set(arrays.flatMap((array) => [...array]))).sort());
      }),
      seeded
    );
  });

  it('a FLOAT is shown with the fewest digits that identify it', () => {
    const everyday = fc.tuple(fc.integer({ min: -99_999_999, max: 99_999_999 }), fc.nat(11));
    const floats = fc.oneof(
      fc.float({ noNaN: true, noDefaultInfinity: true }),
      everyday.map(([digits, places]) => Math.fround(digits / 10 ** places))
    );
    const digitsOf = (value: number) => value.toExponential().replace(/e.*|\D/g, '').length;
    fc.assert(
      fc.property(floats, (value) => {
        const fewest = [2, 3, 4, 5, 6, 7, 8, 9].find(
          (digits) => Math.fround(Number(value.toPrecision(digits))) === value
        );
        expect(Math.fround(shortestFloat(value))).toBe(value);
        expect(digitsOf(shortestFloat(value))).toBeLessThanOrEqual(fewest!);
      }),
      { ...seeded, numRuns: 5000 }
    );
  });

  it('a printed path is read back as it was', () => {
    const name = fc.string({ minLength: 1, unit: fc.constantFrom('a', '1', '.', '`', ' ', '*', 'é') });
    fc.assert(
      fc.property(fc.array(name), (names) => {
        expect(parsePath(printPath(['root', ...names]))).toEqual(['root', ...names]);
      }),
      seeded
    );
  });
});
