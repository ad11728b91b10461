// How time and memory grow: ten times the rows, ten thousand series, and the command's start.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { buildPackage } from '../scripts/build-package.ts';
import { Session } from '../src/query/session.ts';
import { MemoryStore, type StoredSeries } from '../src/series/memory-store.ts';
import { describeSeries } from '../src/series/store.ts';
import { WEB_HOST } from '../src/web/web-host.ts';
import { openFile, rootline } from './comparison/rootline.ts';
import { csvOf, makeData, START, type Workload, WORKLOADS } from './comparison/workloads.ts';
import { measure, milliseconds, printTable } from './measure.ts';

function stored(path: string, times: Float64Array, values: Float64Array): StoredSeries {
  return { info: describeSeries(path.split('.'), 'DOUBLE'), series: { type: 'DOUBLE', times, values } };
}

function sessionOver(series: readonly StoredSeries[]): Session {
  return new Session(WEB_HOST, { demo: false }, { files: new MemoryStore(series) });
}

async function timesAt(rows: number): Promise<number[]> {
  const data = makeData(rows);
  const { times, halfTimes, s1, s2, s3 } = data;
  const session = sessionOver([
    stored('root.data.s1', times, s1),
    stored('root.data.s2', times, s2),
    stored('root.data.s3', halfTimes, s3),
  ]);
  const { queries } = rootline(session, data);
  const results: number[] = [];
  for (const workload of Object.keys(WORKLOADS) as Workload[]) {
    results.push((await measure(queries[workload])).ms);
  }
  return results;
}

async function growth(): Promise<void> {
  const [small, large] = [await timesAt(2_000_000), await timesAt(20_000_000)];
  printTable(
    ['Workload', '20 million rows, ms', 'Growth from 2 million'],
    Object.values(WORKLOADS).map((label, i) => [label, milliseconds(large[i]), `${(large[i] / small[i]).toFixed(1)}x`])
  );
}

/** Each series has an array of times of its own, as it would if each came from its own logger. */
async function manySeries(): Promise<string[][]> {
  const { times, s1 } = makeData(1000);
  const session = sessionOver(
    Array.from({ length: 10_000 }, (_, i) =>
      stored(
        `root.site${i % 100}.device${i}.s1`,
        times.map((time) => time + i),
        s1.slice()
      )
    )
  );
  const windows = `([${START}, ${START + 1_000_000}), 100s)`;
  const rows: string[][] = [];
  for (const clause of ['align by device', 'group by level = 1', `group by ${windows} align by device`]) {
    const { ms } = await measure(async () =>
      (await session.answer(`select avg(s1), max(s1) from root.** ${clause}`)).table()
    );
    rows.push([`10,000 series of 1,000 points, \`${clause.replace(windows, '(100s)')}\``, `${milliseconds(ms)} ms`]);
  }
  return rows;
}

async function bytesInUse(): Promise<number> {
  // Arrays' buffers are freed a moment after the collection that finds them dead.
  for (let pass = 0; pass < 3; pass++) {
    gc?.();
    await sleep(100);
  }
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

async function storage(folder: string): Promise<string[]> {
  const file = join(folder, 'data.csv');
  writeFileSync(file, csvOf(makeData(2_000_000)));
  const before = await bytesInUse();
  const session = await openFile(file);
  await session.answer('select avg(*) from root.data');
  const bytes = (await bytesInUse()) - before;
  const { pointsRead } = (await session.answer('select count(*) from root.data')).statistics;
  return [
    'Memory for a DOUBLE point loaded from CSV, with its time and summaries',
    `${(bytes / pointsRead).toFixed(1)} bytes`,
  ];
}

async function startUp(): Promise<string[]> {
  await buildPackage();
  const command = join(import.meta.dirname, '../build/rootline.js');
  const { ms } = await measure(() =>
    execFileSync(process.execPath, [command, 'query', 'select avg(s1) from root.sg.d1', '--from', 'now-1h'])
  );
  return ['`rootline query` of an hour of the demo, from start to exit', `${milliseconds(ms)} ms`];
}

const folder = mkdtempSync(join(tmpdir(), 'rootline-bench-'));
try {
  const figures = [await startUp(), await storage(folder), ...(await manySeries())];
  await growth();
  console.log();
  printTable(['Measure', 'Figure'], figures);
} finally {
  rmSync(folder, { recursive: true });
}
