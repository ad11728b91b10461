import fc from 'fast-check';
import { expect, it } from 'vitest';
import { QueryError } from '../../../src/diagnostics/errors.ts';
import { lastAtEachTime } from '../../../src/series/time-order.ts';
import { MemoryFolder } from './memory-folder.ts';
import { column, read } from './read.ts';
import { dialects, pointsOf, tables, write } from './tables.ts';

/** FUZZ=100 makes each property run that many times as long, on fresh seeds. */
const FUZZ = Number(process.env.FUZZ ?? 0);
const runs = (numRuns: number) => (FUZZ ? { numRuns: numRuns * FUZZ } : { numRuns, seed: 2024 });
const AMBIGUITY = /Day and month cannot be told apart|may be a decimal or a number of thousands|code for "no reading"/;

it('rounds every number as Number does', async () => {
  const digits = (maxLength: number) =>
    fc.string({ unit: fc.constantFrom(...'00123456789'), minLength: 1, maxLength, size: 'max' });
  const spelled = fc.tuple(
    fc.constantFrom('', '-'),
    digits(12),
    digits(12),
    fc.constantFrom('', '', 'e5', 'E-7', 'e+30', 'e-320')
  );
  // Integers from 2^53 lie exactly between two doubles, and these texts on or just beside that tie.
  const nearTies = fc
    .tuple(fc.bigInt(1n << 52n, 1n << 53n), fc.constantFrom('', '.0', '.01', '.99'))
    .map(([half, rest]) => `${2n * half + 1n}${rest}`);
  const texts = fc.oneof(
    spelled.map(([sign, whole, part, exponent]) => `${sign}${whole}.${part}${exponent}`),
    fc.double({ min: 1e-3, max: 1e6, noNaN: true }).map(String),
    nearTies
  );
  await fc.assert(
    fc.asyncProperty(fc.array(texts, { minLength: 100, maxLength: 100 }), async (cells) => {
      const { values } = await read(column('v', cells), { decimal: '.', types: { v: 'DOUBLE' } });
      expect(values.v).toEqual(cells.map(Number));
    }),
    runs(100)
  );
});

it('keeps the last row at each time, in order', () => {
  fc.assert(
    fc.property(fc.array(fc.nat(30), { size: 'medium' }), (times) => {
      const expected = [...new Map(times.map((time, row) => [time, row]))]
        .sort(([a], [b]) => a - b)
        .map(([, row]) => row);
      expect([...lastAtEachTime(Float64Array.from(times))]).toEqual(expected);
    }),
    runs(300)
  );
});

it('reads back any table in any dialect, or names a real ambiguity', async () => {
  let [total, ambiguous] = [0, 0];
  await fc.assert(
    fc.asyncProperty(tables, dialects, fc.integer({ min: 20, max: 2000 }), async (table, dialect, stepBytes) => {
      total++;
      const bytes = write(table, dialect);
      let result = await read(bytes, {}, { stepBytes }).catch((error: Error) => ({ warnings: [error.message] }));
      if (result.warnings.length > 0) {
        ambiguous++;
        result.warnings.forEach((warning) => expect(warning).toMatch(AMBIGUITY));
        result = await read(bytes, {
          decimal: dialect.isJson ? '.' : dialect.decimal,
          dateOrder: dialect.timeStyle === 'american' ? 'mdy' : 'dmy',
          missingCodes: Object.fromEntries(
            result.warnings
              .flatMap((text) => /of "(.*?)" taken for a code/.exec(text)?.[1] ?? [])
              .map((name) => [name, 'none'])
          ),
        });
      }
      const { times, values, warnings } = result as Awaited<ReturnType<typeof read>>;
      const points = Object.keys(times).map((id) => [
        id.replaceAll('`', ''),
        times[id].map((time, i) => [time, values[id][i]]),
      ]);
      expect([Object.fromEntries(points), warnings]).toEqual([pointsOf(table), []]);
    }),
    runs(400)
  );
  expect(ambiguous / total).toBeLessThan(0.1);
});

it('gives a file that grows in any steps the points of the whole', async () => {
  await fc.assert(
    fc.asyncProperty(
      tables,
      dialects,
      fc.array(fc.integer({ min: 1, max: 300 }), { minLength: 1 }),
      async (table, dialect, steps) => {
        const bytes = write(table, dialect);
        const [growing, whole] = [new MemoryFolder(), new MemoryFolder()];
        for (let at = 0, i = 0; at < bytes.length; i++) {
          const end = i < steps.length ? at + steps[i] : bytes.length;
          growing.append('f.csv', bytes.subarray(at, (at = end)));
          await growing.select();
        }
        whole.write('f.csv', bytes);
        const points = async (folder: MemoryFolder) => {
          const { values, series } = await folder.select();
          return [values, series.map(({ times }) => [...times])];
        };
        expect(await points(growing)).toEqual(await points(whole));
      }
    ),
    runs(80)
  );
});

it('answers corrupted bytes with sound series or with an error of its own', async () => {
  const junk = fc.oneof(
    fc.uint8Array({ maxLength: 4 }),
    fc.string({ unit: fc.constantFrom(...'",;\n\r\t\\{}[]:#.-+e09 /T'), maxLength: 6 }).map((text) => Buffer.from(text))
  );
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(12), junk), { minLength: 1, maxLength: 8 });
  await fc.assert(
    fc.asyncProperty(tables, dialects, edits, async (table, dialect, changes) => {
      const bytes = changes.reduce(
        (text, [at, cut, inserted]) =>
          Buffer.concat([
            text.subarray(0, at % (text.length + 1)),
            inserted,
            text.subarray((at % (text.length + 1)) + cut),
          ]),
        write(table, dialect)
      );
      const outcome = await read(bytes).catch((error) =>
        error instanceof QueryError ? undefined : Promise.reject(error)
      );
      for (const { times, values } of Object.values(outcome?.series ?? {})) {
        expect(
          values.length === times.length &&
            times.every((time, i) => Number.isSafeInteger(time) && (i === 0 || time > times[i - 1]))
        ).toBe(true);
      }
    }),
    runs(600)
  );
});
