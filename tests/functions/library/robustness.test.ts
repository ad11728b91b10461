import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { SequenceFunction } from '../../../src/functions/framework/definition.ts';
import { BUILT_IN_FUNCTIONS } from '../../../src/functions/built-in.ts';
import { Budget } from '../../../src/limits/budget.ts';
import { DATA_TYPES, NUMERIC_TYPES, type DataType } from '../../../src/series/data-type.ts';
import { QueryError } from '../../../src/diagnostics/errors.ts';
import { DEFAULT_LIMITS } from '../../../src/limits/limits.ts';
import { SeriesBuilder } from '../../../src/series/series-builder.ts';
import { random } from '../../../src/sources/demo/signals.ts';
import { call, series } from './call.ts';
import { upTo } from './definitions.ts';

const SEQUENCES = BUILT_IN_FUNCTIONS.categories
  .flatMap(({ functions }) => functions)
  .filter((record): record is SequenceFunction => record.kind === 'sequence')
  .filter(({ inputs }) => inputs.every(({ types }) => types.includes('DOUBLE')));

const VALUES: Partial<Record<DataType, Array<number | bigint>>> = {
  INT32: [0, 1, 2, -7, 2147483647, -2147483648],
  INT64: [0, 1, 2, -7, 2n ** 63n - 1n, 2n ** 53n + 1n],
  FLOAT: [0, 1, 2, -7.5, 0.1, NaN, NaN, Infinity],
  DOUBLE: [0, 1, 2, -7.5, 1e-300, 1.7e308, -1.7e308, NaN, NaN, -Infinity],
};

const awkwardSeries = fc.constantFrom(...NUMERIC_TYPES).chain((type) =>
  fc
    .array(fc.tuple(fc.constantFrom(1, 500, 1000, 1000, 1000, 7000), fc.constantFrom(...VALUES[type]!)), {
      maxLength: 18,
      size: 'max',
    })
    .map((points) => {
      const builder = new SeriesBuilder(type);
      points.reduce((time, [step, value]) => (builder.add(time + step, value), time + step), -2000);
      return builder.build();
    })
);

function attributesOf({ attributes }: SequenceFunction) {
  const entries = Object.entries(attributes).map(([key, { choices, sample, default: byDefault, required, parse }]) => {
    const small = ['1', '2', '3', '0.5', '1s'].filter((written) => parse(written, undefined as never) !== undefined);
    const valid = [...(choices ?? small), sample ?? byDefault].filter((written) => written !== undefined);
    return [key, fc.constantFrom(...valid, ...(required ? [] : [undefined]))];
  });
  return fc
    .record(Object.fromEntries(entries))
    .map((all) => Object.fromEntries(Object.entries(all).filter(([, value]) => value)) as Record<string, string>);
}

describe('on short, empty and extreme series', () => {
  it.each(SEQUENCES.map((record) => [record.name, record] as const))(
    '%s gives a sound series or an error, and points for some inputs',
    (name, record) => {
      const inputs = fc.array(awkwardSeries, { minLength: record.inputs.length, maxLength: record.inputs.length });
      let resultsWithPoints = 0;
      const property = fc.property(inputs, attributesOf(record), (given, attributes) => {
        const untouched = structuredClone(given);
        try {
          const budget = new Budget({ ...DEFAULT_LIMITS, windows: 20_000, querySeconds: 0.01 }, () => 0);
          const { type, times, values, positions = times } = call(name, given, attributes, budget);
          const allowed = { same: [given[0].type], varies: DATA_TYPES }[record.returns] ?? [record.returns];
          expect(allowed).toContain(type);
          expect([values.length, positions.length]).toEqual([times.length, times.length]);
          expect(times.every((time, i) => Number.isInteger(time) && (i === 0 || time > times[i - 1]))).toBe(true);
          expect(type.startsWith('INT') && !values.every(Number.isInteger)).toBe(false);
          resultsWithPoints += Number(times.length > 0);
        } catch (error) {
          if (!(error instanceof QueryError)) {
            throw error;
          }
        }
        expect(given).toEqual(untouched);
      });
      fc.assert(property, { seed: 8, numRuns: 100 });
      expect(resultsWithPoints).toBeGreaterThan(0);
    }
  );
});

describe('on long series', () => {
  const noise = series(upTo(100_000).map((i) => random(1, i)));
  const flat = series(new Float64Array(100_000).fill(0.1));

  it.each([
    ['dtw', [noise, noise], {}, 'resample'],
    ['deconv', [noise, series(noise.values.subarray(50_000))], {}, 'resample'],
    ['ptnsym', [noise], { window: 50_000 }, "smaller 'window'"],
    ['outlier', [noise], { w: 10_000, s: 1 }, "larger 's'"],
    ['pacf', [noise], { lag: 90_000 }, "smaller 'lag'"],
    ['resample', [noise], { every: '1ms' }, "longer 'every'"],
    ['timestamprepair', [noise], { interval: 1 }, "longer 'interval'"],
    ['histogram', [noise], { count: 1e12 }, "smaller 'count'"],
    ['ifft', [noise, noise], {}, 'results of fft'],
  ])('%s refuses what is too much, and says what to do', (name, inputs, attributes, advice) => {
    expect(() => call(name, inputs, attributes)).toThrow(advice);
  });

  it('a flat series is no worst case', () => {
    const budget = () => new Budget({ ...DEFAULT_LIMITS, querySeconds: 0.4 }, () => 0);
    expect([...call('segment', [flat], {}, budget()).values]).toEqual([0.1]);
    expect(new Set(call('lof', [flat], {}, budget()).values)).toEqual(new Set([1]));
    expect(call('timestamprepair', [flat], {}, budget()).times).toHaveLength(100_000);
  });

  it.each(['fft', 'acf', 'lof', 'segment', 'valuerepair', 'outlier', 'validity'])('%s can be cancelled', (name) => {
    const budget = new Budget(DEFAULT_LIMITS, Date.now, { aborted: true });
    expect(() => call(name, [noise], {}, budget)).toThrow('cancelled');
  });
});
