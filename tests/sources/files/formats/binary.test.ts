import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { unzipSync, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { QueryError } from '../../../../src/diagnostics/errors.ts';
import { openPortableGzip } from '../../../../src/host/portable-gzip.ts';
import { WEB_HOST } from '../../../../src/host/web-host.ts';
import { NODE_HOST } from '../../../../src/node/node-host.ts';
import { readWith, valuesOf } from './read-format.ts';
import { CORPUS, tsfile } from './tsfile-figures.ts';

const WRITTEN = join(import.meta.dirname, 'written');
const written = (name: string) => new Uint8Array(readFileSync(join(WRITTEN, name)));
const SINGLE_TABLES = readdirSync(WRITTEN).filter((name) => !/^(?:write|brotli|sheets)\./.test(name));
const CSV = Buffer.from('time,v\n2024-03-05T00:00Z,1\n2024-03-05T00:01Z,2\n');
const HOSTS = [
  ['Node', NODE_HOST],
  ['a browser', WEB_HOST],
  ['a host without native gzip', { ...WEB_HOST, openGzip: async (packed) => openPortableGzip(packed) }],
] as const;

/** The table that written/write.py puts in every file. */
function tableAt(device: string) {
  const points = (value) =>
    Array.from({ length: 120 }, (_, i) => [Date.UTC(2024, 2, 5, 0, 0, 7 * i), value(i)]).filter(([, v]) => v !== null);
  return {
    [`${device}.level`]: { points: points((i) => (i % 5 === 2 ? null : i / 4)) },
    [`${device}.count`]: { points: points((i) => i * i - 50) },
    [`${device}.running`]: { points: points((i) => i % 3 === 0) },
    [`${device}.state`]: { points: points((i) => ['ok', 'Störung'][Math.floor(i / 9) % 2]) },
  };
}

describe.each(HOSTS)('in %s', (_, host) => {
  it.each(SINGLE_TABLES)('%s gives its table', async (name) => {
    const { series, warnings } = await readWith(host, `f.${name.split('.')[1]}`, written(name));
    expect(series).toMatchObject(tableAt('root.f'));
    expect([Object.keys(series).length, warnings]).toEqual([4, []]);
  });

  it('takes gzip with zeros at its end', async () => {
    const padded = Buffer.concat([gzipSync(CSV), Buffer.alloc(700)]);
    expect(valuesOf(await readWith(host, 'f.csv.gz', padded))).toEqual({ 'root.f.v': [1, 2] });
  });
});

it('makes a device of each sheet', async () => {
  const { series } = await readWith(NODE_HOST, 'f.xlsx', written('sheets.xlsx'));
  expect(series).toMatchObject({ ...tableAt('root.f.North'), ...tableAt('root.f.South') });
});

it('reads the files of an archive, under their names', async () => {
  const archive = zipSync({ 'a.csv': CSV, 'site/b.parquet': written('snappy.parquet'), 'notes.pdf': CSV });
  const found = await readWith(NODE_HOST, 'f.zip', archive);
  expect(found.series).toMatchObject(tableAt('root.f.site.b'));
  expect(valuesOf(found)['root.f.a.v']).toEqual([1, 2]);
});

it('makes levels of the folders of a partitioned table, but not of those that hold dates', async () => {
  const { series } = await readWith(NODE_HOST, 'log/site=north/year=2024/part-0.parquet', written('snappy.parquet'));
  expect(series).toMatchObject(tableAt('root.log.north'));
});

it.each([
  ['f.parquet', written('brotli.parquet'), /Brotli/i],
  ['f.xls', Buffer.from('d0cf11e0a1b11ae1'.padEnd(1024, '0'), 'hex'), /\.xlsx/],
  ['f.zip', zipSync({ 'a.csv': Buffer.concat([CSV, Buffer.alloc(2e6, '\n')]) }), /"fileBytes" limit/],
  [
    'f.xlsx',
    zipSync({ ...unzipSync(written('sheets.xlsx')), 'xl/sharedStrings.xml': Buffer.alloc(2e6, ' ') }),
    /"fileBytes" limit/,
  ],
])('refuses %s, and says why', async (name, bytes, cause) => {
  await expect(readWith(NODE_HOST, name, bytes, { limits: { fileBytes: 1e6 } })).rejects.toThrow(cause);
});

describe('a damaged file is read or refused, and never breaks its reader', () => {
  const unpacked = (bytes) => zipSync(unzipSync(bytes), { level: 0 });
  const SAMPLES = [
    ...SINGLE_TABLES.map((name) => [name, name.endsWith('.xlsx') ? unpacked(written(name)) : written(name)] as const),
    ...CORPUS.map(({ file }) => [file, tsfile(file)] as const),
    ['archive.zip', zipSync({ 'a.csv': CSV, 'b.csv': CSV })] as const,
  ];
  const place = fc.double({ min: 0, max: 1, maxExcluded: true, noNaN: true });
  const anywhere = fc.noBias(fc.nat(999_999)).map((n) => n / 1e6);
  const nearTheEnd = anywhere.map((share) => 1 - share / 10 - 1e-6);
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 0x7f, 0xff));
  const changes = fc.array(fc.tuple(fc.oneof(place, anywhere, nearTheEnd), byte), { minLength: 1, maxLength: 4 });

  it.each(SAMPLES)('%s', async (name, original) => {
    const survives = fc.asyncProperty(changes, fc.option(anywhere, { freq: 2 }), async (edits, cut) => {
      const bytes = original.slice(0, Math.ceil(original.length * (cut ?? 1)));
      edits.forEach(([share, value]) => (bytes[Math.floor(share * bytes.length)] = value));
      const failure = await readWith(NODE_HOST, name, bytes).then(
        () => undefined,
        (error) => error
      );
      expect(failure === undefined || failure instanceof QueryError, failure?.stack).toBe(true);
    });
    await fc.assert(survives, { seed: 17, numRuns: Number(process.env.FUZZ_RUNS ?? 40), endOnFailure: true });
  });
});
