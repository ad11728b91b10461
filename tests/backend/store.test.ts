// The built executable on folders of its own, with nothing between it and the disk.
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeAll, expect, it } from 'vitest';
import { RunningBackend } from '../../bench/running-backend.ts';
import { WEB_HOST } from '../../src/host/web-host.ts';
import { scratchFolder } from '../package/command.ts';
import { readWith } from '../sources/files/formats/read-format.ts';
import { CORPUS, idOf, isSupported, TSFILES } from '../sources/files/formats/tsfile-figures.ts';
import { program, PROJECT, suiteNeeding } from '../support/requirements.ts';

const [FILES, ROWS] = [12, 100_000];
const START = Date.UTC(2024, 0, 1);
const ALL = { from: 0, to: Date.UTC(2100, 0) };
const SQL = 'select count(v), sum(v) from root.line';
const TOTALS = [FILES * ROWS, (FILES * ROWS * 99) / 2];

const KINDS = join(PROJECT, 'tests/sources/files/kinds');
const KINDS_WITHOUT_SETTINGS = JSON.parse(readFileSync(join(KINDS, 'expected.json'), 'utf8')).filter(
  ({ flags, orSays }) => !flags && !orSays
);

const logOf = (file: number) =>
  `Time,root.line.v\n${Array.from({ length: ROWS }, (_, i) => `${START + (file * ROWS + i) * 1000},${i % 100}\n`).join('')}`;

suiteNeeding([program('go')], 'the store in the backend', () => {
  const { path, file } = scratchFolder();
  const [data, cache] = [join(path, 'data'), join(path, 'cache')];
  const running: RunningBackend[] = [];
  const start = async (dataFolder = data, cacheFolder = cache) => {
    const backend = await RunningBackend.start(dataFolder, cacheFolder);
    running.push(backend);
    return backend;
  };
  const cacheFiles = () => readdirSync(cache, { recursive: true, withFileTypes: true }).filter((one) => one.isFile());

  beforeAll(() => {
    [data, cache].forEach((folder) => mkdirSync(folder));
    for (let i = 0; i < FILES; i++) {
      writeFileSync(join(data, `${i}.csv`), logOf(i));
    }
  });
  afterEach(async () => {
    await Promise.all(running.splice(0).map((backend) => backend.stop()));
    rmSync(cache, { recursive: true });
    mkdirSync(cache);
  });

  it('gives the whole after it is killed in the middle of an import, and leaves the files as they were', async () => {
    const first = await start();
    const cutOff = first.rule(SQL, ALL).catch(() => undefined);
    await expect.poll(() => cacheFiles().length, { interval: 2, timeout: 60_000 }).toBeGreaterThan(1);
    process.kill(first.pid(), 'SIGKILL');
    await cutOff;
    expect(await (await start()).ruleWhenLoaded(SQL, ALL)).toEqual(TOTALS);
    expect([readdirSync(data).length, readFileSync(join(data, '3.csv'), 'utf8') === logOf(3)]).toEqual([FILES, true]);
  });

  it('shares both folders with another server', async () => {
    const both = [await start(), await start()];
    expect(await Promise.all(both.map((backend) => backend.ruleWhenLoaded(SQL, ALL)))).toEqual([TOTALS, TOTALS]);
  });

  it('works from memory when the cache cannot be written', async () => {
    const backend = await start(data, join(file('plain file', ''), 'cache'));
    expect(await backend.ruleWhenLoaded(SQL, ALL)).toEqual(TOTALS);
  });

  it('makes again what is damaged on disk', async () => {
    await (await start()).ruleWhenLoaded(SQL, ALL);
    for (const { parentPath, name } of cacheFiles()) {
      const bytes = readFileSync(join(parentPath, name));
      bytes[bytes.length >> 1] ^= 4;
      writeFileSync(join(parentPath, name), bytes);
    }
    expect(await (await start()).ruleWhenLoaded('select sum(v * 2) from root.line', ALL)).toEqual([2 * TOTALS[1]]);
  });

  it.each(CORPUS.filter(({ series }) => series.some(isSupported)))('reads $file', async ({ file: name, series }) => {
    const backend = await start(join(TSFILES, name));
    for (const wanted of series.filter(isSupported).slice(0, 12)) {
      const relative = idOf(name, wanted).slice('root.'.length);
      const hasSum = 'sum' in wanted && wanted.type !== 'BOOLEAN';
      const sql = `select count(${relative})${hasSum ? `, sum(${relative})` : ''} from root`;
      const sum = hasSum ? [expect.closeTo(wanted.sum, -Math.log10(Math.abs(wanted.sum) * 1e-9 + 1e-9))] : [];
      expect(await backend.ruleWhenLoaded(sql, { ...ALL, from: -ALL.to }), sql).toEqual([wanted.count, ...sum]);
    }
  });

  // The backend's kernels come from another compiler than Node's.
  it.each(KINDS_WITHOUT_SETTINGS)('reads $file as Node does', async ({ file: name }) => {
    const { series } = await readWith(WEB_HOST, name, readFileSync(join(KINDS, name)), { zone: 'UTC' });
    const numeric = Object.entries(series).filter(([, { type, points }]) => type === 'DOUBLE' && points.length > 0);
    const backend = await start(join(KINDS, name));
    expect(numeric.length).toBeGreaterThan(0);
    for (const [id, { points }] of numeric) {
      const relative = id.slice('root.'.length);
      const sql = `select count(${relative}), min_time(${relative}), last_value(${relative}) from root`;
      const wanted = [points.length, points[0][0], points.at(-1)[1]];
      expect(await backend.ruleWhenLoaded(sql, ALL), sql).toEqual(wanted);
    }
  });

  it('reads Parquet files and workbooks', async () => {
    const folder = join(path, 'written');
    cpSync(join(PROJECT, 'tests/sources/files/formats/written'), join(folder, 'tank'), { recursive: true });
    rmSync(join(folder, 'tank/brotli.parquet'));
    const sums = await (await start(folder)).ruleWhenLoaded('select sum(level) from root.tank.**', ALL);
    expect(sums).toEqual(Array(11).fill(1428));
  });
});
