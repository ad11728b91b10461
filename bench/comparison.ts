// Rootline beside DuckDB and Polars, in one run on the same data.
import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildPackage } from '../scripts/build-package.ts';
import type * as Library from '../src/library/index.ts';
import { rootline } from './comparison/rootline.ts';
import { type Answer, csvOf, makeData, ROWS, windowMs, type Workload, WORKLOADS } from './comparison/workloads.ts';
import { inScratchFolder } from './data.ts';
import { type Measurement, measureInTurns, milliseconds, printTable, timed } from './measure.ts';
import { Peer } from './peers.ts';

const TOLERANCE = 1e-9;
/** Polars has two engines, and counts with the faster one in each row. */
const PEERS = ['duckdb', 'in-memory', 'streaming'];

type Task = Workload | 'unjoined' | 'load';
type Contender = (task: Task) => Promise<Measurement<Answer>>;

async function openRootline(csvFile: string): Promise<Contender> {
  // The built library is not there when the project is type-checked, so the compiler must not see its path.
  const { open }: typeof Library = await import(new URL('../build/index.js', import.meta.url).href);
  const valuesOf = ({ columns, rows }: Library.QueryResult): Answer =>
    rows.flatMap((row) => row.slice(columns[0].name === 'Time' ? 1 : 0).map(Number));
  const loaded = await open({ data: [csvFile] });
  const queries = rootline(async (sql) => valuesOf(await loaded.query(sql)), makeData(ROWS));
  const load = async (): Promise<Answer> =>
    valuesOf(await (await open({ data: [csvFile] })).query('select count(s1) from root.data'));
  return (task) => timed({ ...queries, unjoined: queries.join, load }[task]);
}

/** For Rootline, DuckDB and Polars in turn: the time of the first run and the median of the warm ones. */
async function race(task: Task, contenders: readonly Contender[]): Promise<{ first: number[]; warm: number[] }> {
  const first: Array<Measurement<Answer>> = [];
  for (const contender of contenders) {
    first.push(await contender(task));
    checkAgreement(task, first[0].answer, first[first.length - 1].answer);
  }
  const warm = await measureInTurns(contenders.map((contender) => () => contender(task)));
  const timesOf = ([own, duckdb, ...polars]: ReadonlyArray<Measurement<Answer>>): number[] => [
    own.ms,
    duckdb.ms,
    Math.min(...polars.map(({ ms }) => ms)),
  ];
  return { first: timesOf(first), warm: timesOf(warm) };
}

function checkAgreement(task: string, wanted: Answer, found: Answer): void {
  const [a, b] = [wanted, found].map((answer) => Float64Array.from(answer).sort());
  if (a.length !== b.length || !a.every((value, i) => Math.abs(value - b[i]) <= TOLERANCE * Math.abs(value))) {
    throw new Error(`${task}: expected ${a.length} values from ${a[0]}, got ${b.length} from ${b[0]}.`);
  }
}

function geometricMeans(rows: ReadonlyArray<readonly number[]>): number[] {
  return rows[0].map((_, i) => rows.reduce((product, row) => product * row[i], 1) ** (1 / rows.length));
}

await buildPackage();
await inScratchFolder(async (folder) => {
  const csvFile = join(folder, 'data.csv');
  const data = makeData(ROWS);
  writeFileSync(csvFile, csvOf(data));
  const peers = PEERS.map(() => new Peer());
  const contenders: Contender[] = [await openRootline(csvFile), ...peers.map((peer) => (task: Task) => peer.ask(task))];
  await Promise.all(peers.map((peer, i) => peer.ask('open', PEERS[i], csvFile, windowMs(data))));
  const results = [];
  for (const task of [...(Object.keys(WORKLOADS) as Workload[]), 'unjoined', 'load'] as const) {
    results.push(await race(task, contenders));
  }
  const eight = results.slice(0, -2);
  const means = {
    first: geometricMeans(eight.map(({ first }) => first)),
    warm: geometricMeans(eight.map(({ warm }) => warm)),
  };
  const titles = [
    ...Object.values(WORKLOADS),
    '**Geometric mean**',
    '`sum(s1 + s3)`, with the peers on one wide table',
    `Load the ${Math.round(statSync(csvFile).size / 1e6)} MB of CSV`,
  ];
  const rows = [...eight, means, ...results.slice(-2)].map(({ first, warm }, row) => [
    titles[row],
    ...warm.map((ms, i) => `${milliseconds(ms)} (${milliseconds(first[i])})`),
  ]);
  printTable(['Workload: warm ms (first run)', 'Rootline', ...(await peers[0].ask<string>('versions')).answer], rows);
  const [own, duckdb, polars] = means.warm;
  console.log(
    `\nAll answers agree. Rootline takes ${(own / duckdb).toFixed(2)} of DuckDB's time and ${(own / polars).toFixed(2)} of Polars'.`
  );
  peers.forEach((peer) => peer.close());
});
