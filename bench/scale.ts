// How time grows: ten times the rows, ten thousand series, and the command's start.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { buildPackage } from '../scripts/build-package.ts';
import { Session } from '../src/query/session.ts';
import { MemoryStore, type StoredSeries } from '../src/store/memory-store.ts';
import { describeSeries } from '../src/store/store.ts';
import { WEB_HOST } from '../src/host/web-host.ts';
import { rootline } from './comparison/rootline.ts';
import { type Queries, type Answer, makeData, ROWS, START, type Workload, WORKLOADS } from './comparison/workloads.ts';
import { measure, measureInTurns, milliseconds, printTable, timed } from './measure.ts';

function stored(path: string, times: Float64Array, values: Float64Array): StoredSeries {
  return { info: describeSeries(path.split('.'), 'DOUBLE'), series: { type: 'DOUBLE', times, values } };
}

function sessionOver(series: readonly StoredSeries[]): Session {
  return new Session(WEB_HOST, { demo: false }, { files: new MemoryStore(series) });
}

function queriesAt(rows: number): Queries {
  const data = makeData(rows);
  const { times, halfTimes, s1, s2, s3 } = data;
  const session = sessionOver([
    stored('root.data.s1', times, s1),
    stored('root.data.s2', times, s2),
    stored('root.data.s3', halfTimes, s3),
  ]);
  const ask = async (sql: string): Promise<Answer> =>
    (await session.execute(sql)).table().columns.flatMap(({ values }) => [...values]);
  return rootline(ask, data);
}

async function growth(): Promise<void> {
  const sizes = [ROWS, 10 * ROWS].map(queriesAt);
  const rows: string[][] = [];
  for (const [workload, label] of Object.entries(WORKLOADS) as Array<[Workload, string]>) {
    const [small, large] = await measureInTurns(sizes.map((queries) => () => timed(queries[workload])));
    rows.push([label, milliseconds(large.ms), `×${(large.ms / small.ms).toFixed(1)}`]);
  }
  printTable(['Workload', '20 million rows, ms', 'Growth from 2 million'], rows);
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
      (await session.execute(`select avg(s1), max(s1) from root.** ${clause}`)).table()
    );
    rows.push([`10,000 series of 1,000 points, \`${clause.replace(windows, '(100s)')}\``, `${milliseconds(ms)} ms`]);
  }
  return rows;
}

async function startUp(): Promise<string[]> {
  await buildPackage();
  const command = join(import.meta.dirname, '../build/rootline.js');
  const { ms } = await measure(() =>
    execFileSync(process.execPath, [command, 'query', 'select avg(s1) from root.sg.d1', '--from', 'now-1h'])
  );
  return ['`rootline query` of an hour of the demo, from start to exit', `${milliseconds(ms)} ms`];
}

const figures = [await startUp(), ...(await manySeries())];
await growth();
console.log();
printTable(['Measure', 'Figure'], figures);
