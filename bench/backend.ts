// Times warm alert rules through the real executable, from the request to the frames parsed from JSON.
// Run `npm run build` first.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { PluginHost } from '../playground/server/backend/plugin-host.ts';
import { type QueryResult, runQueries } from '../playground/server/backend/queries.ts';
import { DataSources } from '../playground/server/data-sources.ts';
import { DIST, PROJECT } from '../scripts/project.ts';
import { executableName, PLUGIN_HOST } from '../scripts/targets.ts';
import { measure, milliseconds, printTable } from './measure.ts';

const SIZES = [10_000, 100_000];
/** Rows beyond the largest size, for the range to slide over. */
const SPARE_ROWS = 100;
const START = Date.UTC(2024, 0, 1);
/** Between the points of both the file and the demo's `vibration`. */
const STEP_MS = 10_000;
/** The demo's outages take a few points, so the range is longer by this much. */
const DEMO_SLACK = 1.03;

const STATEMENTS = [
  'select a from root.log',
  'select avg(a) from root.log',
  'select max(a) from root.log group by (1h)',
  'select a > 80 from root.log',
  "select in_range(a, 'lower'='20', 'upper'='80') from root.log",
  'select a * 2 + b from root.log',
  'select a from root.log where a > 50',
  'select derivative(a) from root.log',
  'select vibration from root.plant.pump1',
  'select vibration > 5 from root.plant.pump1',
];

function logFile(rows: number): string {
  const row = (i: number): string =>
    `${START + i * STEP_MS},${(50 + 40 * Math.sin(i / 50)).toFixed(2)},${(i % 97) / 4}`;
  return `time,a,b\n${Array.from({ length: rows }, (_, i) => row(i)).join('\n')}\n`;
}

const folder = mkdtempSync(join(tmpdir(), 'rootline-bench-'));
const log = logFile(Math.max(...SIZES) + SPARE_ROWS);
writeFileSync(join(folder, 'log.csv'), log);
const [dataSource] = new DataSources(join(PROJECT, 'provisioning'), join(folder, '.unsaved')).all();
const executable = join(DIST, executableName());
const host = await PluginHost.start({ program: PLUGIN_HOST, executable, ini: { data_folder: folder } });

/** Each evaluation's range is one step later than the last, as a rule's is. */
async function evaluate(sql: string, points: number, run: number): Promise<QueryResult> {
  const from = START + run * STEP_MS;
  const to = from + Math.round(points * (sql.includes('root.plant') ? DEMO_SLACK : 1)) * STEP_MS - 1;
  const batch = { models: [{ refId: 'A', sql }], from, to, headers: { FromAlert: 'true' } };
  return (await runQueries(host, { dataSource }, batch)).A;
}

async function timeRule(sql: string, points: number): Promise<string> {
  let run = 0;
  const { ms, answer } = await measure(() => evaluate(sql, points, run++));
  const stats = answer.frames?.[0]?.schema?.meta?.stats;
  const read = stats?.find(({ displayName }) => displayName === 'Points read')?.value ?? 0;
  if (answer.error || read < points) {
    throw new Error(`${sql}: ${answer.error ?? `only ${read} points were read`}`);
  }
  return milliseconds(ms);
}

async function secondsToLoad(): Promise<number> {
  const started = performance.now();
  while ((await evaluate(STATEMENTS[0], 1, 0)).error?.includes('still loading')) {
    await sleep(250);
  }
  return (performance.now() - started) / 1000;
}

try {
  const seconds = await secondsToLoad();
  const rows = STATEMENTS.map((sql) => [`\`${sql}\``]);
  for (const size of SIZES) {
    for (const [i, sql] of STATEMENTS.entries()) {
      rows[i].push(await timeRule(sql, size));
    }
  }
  printTable(["Rule's query", ...SIZES.map((size) => `${size.toLocaleString('en-US')} points, ms`)], rows);
  console.log(
    `\nStarting the engine and loading the file of ${(log.length / 1e6).toFixed(1)} MB took ${seconds.toFixed(1)} s.`
  );
} finally {
  await host.stop();
  rmSync(folder, { recursive: true });
}
