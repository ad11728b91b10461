import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { chiSquareTail } from '../../../src/functions/numerics/chi-square.ts';
import { random } from '../../../src/sources/demo/signals.ts';
import { call, series } from './call.ts';
import * as defined from './definitions.ts';
import { mean, sum, upTo } from './definitions.ts';

fc.configureGlobal({ seed: 8, numRuns: 100 });

/** Few different values, so that there are many ties. */
const wholes = (minLength: number, maxLength: number) =>
  fc.array(fc.integer({ min: -6, max: 6 }), { minLength, maxLength, size: 'max' });
const noise = (minLength: number, maxLength: number) =>
  fc
    .tuple(fc.nat(), fc.integer({ min: minLength, max: maxLength }))
    .map(([seed, n]) => upTo(n).map((i) => random(seed, i)));
const upToAtMost = (max: number) => fc.integer({ min: 1, max });

function expectClose(actual: ArrayLike<number>, expected: number[], tolerance = 1e-9) {
  const isClose = (value: number, i: number) =>
    Math.abs(value - expected[i]) <= tolerance * Math.max(1, Math.abs(value));
  expect(Array.from(actual, (value, i) => (isClose(value, i) ? expected[i] : value))).toEqual(expected);
}

function check<T extends [unknown, ...unknown[]]>(
  inputs: { [K in keyof T]: fc.Arbitrary<T[K]> },
  body: (...values: T) => void
) {
  fc.assert(fc.property<T>(...inputs, body));
}

describe('a quick algorithm gives what its definition does', () => {
  it('selection', () => {
    check([wholes(1, 200), upToAtMost(100)], (values, percent) => {
      expectClose(call('median', [series(values)]).values, [defined.median(values)]);
      const wanted = defined.ascending(values)[Math.ceil((percent * values.length) / 100) - 1];
      const found = call('percentile', [series(values)], { rank: percent / 100 });
      expect([...found.times, ...found.values]).toEqual([1000 * values.indexOf(wanted), wanted]);
    });
  });

  it('distinct values', () => {
    const special = fc.constantFrom(0, -0, NaN, Infinity - Infinity, Infinity);
    const mixed = fc.array(fc.oneof(special, fc.integer({ min: -50, max: 50 }), fc.double()), { size: 'large' });
    check([mixed], (values) => {
      const found = Array.from(call('distinct', [series(values)]).values, (value) => value + 0);
      expect(found).toEqual([...new Set(values)]);
    });
    const exact = BigInt64Array.of(0n, 2n ** 60n, 2n ** 60n + 1n, 2n ** 60n).subarray(1);
    const wide = { ...series(Array.from(exact, Number)), type: 'INT64', exact } as const;
    expect(call('distinct', [wide]).exact).toEqual(exact.slice(0, 2));
  });

  it('sliding windows', () => {
    check([noise(2, 80), upToAtMost(20)], (values, size) => {
      const ending = (i: number) => values.slice(Math.max(0, i - size + 1), i + 1);
      const means = values.map((_, i) => mean(ending(i)));
      expectClose(call('mvavg', [series(values)], { window: `${size}s` }).values, means);
      expectClose(call('mvavg', [series(values)], { window: size }).values, means.slice(size - 1));
      const strays = values.filter((value, i) => {
        const window = i < size ? values.slice(0, size) : ending(i);
        const deviation = Math.sqrt(sum(window.map((x) => (x - mean(window)) ** 2)) / (window.length - 1));
        return Math.abs(value - mean(window)) > 1.1 * deviation;
      });
      expectClose(call('ksigma', [series(values)], { k: 1.1, window: size }).values, strays);
    });
  });

  it('outlier', () => {
    check([wholes(1, 60), upToAtMost(20), upToAtMost(25)], (values, w, s) => {
      const starts = [...upTo(values.length - w + 1).filter((i) => i % s === 0), Math.max(0, values.length - w)];
      const isLonely = (i: number, start: number) =>
        i >= start &&
        i < start + w &&
        values.slice(start, start + w).filter((x) => Math.abs(x - values[i]) <= 1).length < 3;
      const expected = upTo(values.length).filter((i) => starts.some((start) => isLonely(i, start)));
      expectClose(
        call('outlier', [series(values)], { r: 1, w, s }).times,
        expected.map((i) => 1000 * i)
      );
    });
  });

  it('the Fourier transform of any length, and its inverse', () => {
    check([fc.oneof(wholes(1, 70), wholes(64, 64))], (values) => {
      const parts = ['real', 'imag'].map((result) => call('fft', [series(values)], { result }));
      expectClose(parts[0].values, defined.fourier(values, Math.cos));
      expectClose(parts[1].values, defined.fourier(values, Math.sin));
      expectClose(call('ifft', parts).values, values);
    });
  });

  it.each([16_384, 10_007])('a tone among %i points', (length) => {
    const tone = upTo(length).map((i) => 7 + 3 * Math.sin((2 * Math.PI * 1234 * i) / length));
    const { values, positions } = call('spectrum', [series(tone)]);
    expectClose(
      values,
      upTo(length >> 1).map((i) => (i === 1233 ? 3 : 0))
    );
    expect(positions![1233]).toBeCloseTo(1234 / length, 12);
  });

  it('convolution and division', () => {
    const [a, b] = [700, 301].map((length) => upTo(length).map((i) => random(length, i)));
    expectClose(call('conv', [series(a), series(b)]).values, defined.convolution(a, b));
    check([wholes(1, 30), wholes(0, 5)], (values, lower) => {
      const divisor = series([...lower, 1]);
      expectClose(call('deconv', [call('conv', [series(values), divisor]), divisor]).values, values);
    });
  });

  it('wavelets invert', () => {
    check([wholes(32, 32), fc.constantFrom('haar', 'db4', 'db6', 'db8'), upToAtMost(7)], (values, method, layer) => {
      expectClose(call('idwt', [call('dwt', [series(values)], { method, layer })], { method, layer }).values, values);
    });
  });

  it('period', () => {
    fc.assert(
      fc.property(noise(3, 360), fc.integer({ min: 3, max: 130 }), (jitter, length) => {
        const values = jitter.map((x, i) => x + Math.sin((2 * Math.PI * i) / length));
        expectClose(call('period', [series(values)]).values, [defined.period(values)]);
      }),
      { numRuns: 20 }
    );
  });

  it('lof', () => {
    check([wholes(12, 70), upToAtMost(5), upToAtMost(4)], (values, k, windowsize) => {
      const stretches = upTo(values.length - windowsize + 1).map((i) => values.slice(i, i + windowsize));
      expectClose(
        call('lof', [series(values)], { k, method: 'series', windowsize }).values,
        defined.outlierFactors(stretches, k)
      );
    });
  });

  it('ptnsym', () => {
    check([wholes(0, 20), upToAtMost(7)], (values, window) => {
      const expected = upTo(values.length - window + 1).map((i) => defined.asymmetry(values.slice(i, i + window)));
      expectClose(call('ptnsym', [series(values)], { window }).values, expected);
    });
  });

  it('segment', () => {
    check([noise(1, 60), upToAtMost(30)], (values, percent) => {
      const error = percent / 100;
      expectClose(call('segment', [series(values)], { error, output: 'all' }).values, defined.segments(values, error));
    });
  });

  it('timestamprepair', () => {
    const tenths = fc.array(fc.constantFrom(1, 1, 2, 5, 9, 10, 10, 10, 11, 20, 35, 90), {
      minLength: 3,
      maxLength: 60,
      size: 'max',
    });
    fc.assert(
      fc.property(tenths, fc.constantFrom(10, 1000, 20_000, 100_000, 600_000), (steps, interval) => {
        const times = steps.map((_, i) => (sum(steps.slice(0, i + 1)) * interval) / 10);
        const repaired = call('timestamprepair', [series(upTo(times.length), times)], { interval });
        expect([...repaired.values]).toEqual(defined.alignment(times, [...repaired.times]));
      }),
      { numRuns: 500 }
    );
  });

  it('the smoothest fill cannot be bettered by moving one value', () => {
    check([noise(3, 30)], (chances) => {
      const times = chances.map((_, i) => sum(chances.slice(0, i + 1).map((x) => Math.ceil(4 * x))));
      const given = chances.map((x, i) => (x < 0.6 && i > 0 && i < chances.length - 1 ? NaN : 10 * x));
      const filled = [...call('valuefill', [series(given, times)], { method: 'likelihood' }).values];
      const roughness = (values: number[]) => {
        const speeds = values.slice(1).map((x, i) => (x - values[i]) / (times[i + 1] - times[i]));
        return sum(speeds.slice(1).map((speed, i) => (speed - speeds[i]) ** 2));
      };
      for (const hole of upTo(given.length).filter((i) => Number.isNaN(given[i]))) {
        expect(roughness(filled.with(hole, filled[hole] + 1e-4))).toBeGreaterThan(roughness(filled));
        expect(roughness(filled.with(hole, filled[hole] - 1e-4))).toBeGreaterThan(roughness(filled));
      }
    });
  });

  it('the tail of χ²', () => {
    for (const degrees of [2, 10, 200, 1998, 2000, 20_000]) {
      const statistics = [-0.9, -0.3, 0, 0.01, 0.4, 2, 6].map((z) => degrees + z * Math.sqrt(2 * degrees));
      const expected = statistics.map((statistic) => defined.evenChiSquareTail(statistic, degrees));
      expectClose(
        statistics.map((statistic) => chiSquareTail(statistic, degrees)),
        expected
      );
    }
  });
});
