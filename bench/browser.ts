// Runs queries through the built plugin in Chromium, from the data source's `query` to its frames. Needs `npm run build`.
import type { DataQueryRequest, DataQueryResponse } from '@grafana/data';
import { closeSync, mkdirSync, openSync, readFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { Observable } from 'rxjs';
import { DIST } from '../scripts/project.ts';
import { launchChromium } from '../scripts/chromium.ts';
import { startTestPlayground } from '../tests/browser/harness/playground.ts';
import { median, milliseconds, printTable } from './measure.ts';

const ROWS = 10_000_000;
const START = Date.UTC(2025, 0, 1);
const RUNS = 7;

interface Workload {
  readonly title: string;
  readonly query: { readonly sql: string; readonly format?: 'table'; readonly allPoints?: true };
  readonly from: number;
  readonly to: number;
}

interface Timing {
  readonly ms: number;
  /** The longest time for which the page could not have answered a click. */
  readonly blockedMs: number;
  readonly rows: number;
}

const FILE = { from: START, to: START + ROWS * 1000 };
const MILLION = { from: START, to: START + 1e9 - 1 };
const YEAR = { from: START, to: Date.UTC(2026, 0, 1) };

const WORKLOADS: readonly Workload[] = [
  { title: '10 million points of a file', query: { sql: 'select s1 from root.big' }, ...FILE },
  { title: 'The same, as `s1 * 1.8 + 32`', query: { sql: 'select s1 * 1.8 + 32 from root.big' }, ...FILE },
  { title: 'The same, in windows', query: { sql: 'select avg(s1) from root.big group by($__interval)' }, ...FILE },
  { title: '1 million points, not reduced', query: { sql: 'select s1 from root.big', allPoints: true }, ...MILLION },
  { title: 'A year of the demo, 3 million points', query: { sql: 'select vibration from root.plant.pump1' }, ...YEAR },
  {
    title: 'A year of the demo as a table of text and numbers',
    query: { sql: 'select state, flow from root.plant.pump1', format: 'table' },
    ...YEAR,
  },
];

function writeFile(path: string): void {
  const file = openSync(path, 'w');
  let text = 'time,s1\n';
  for (let row = 0; row < ROWS; row++) {
    text += `${START + row * 1000},${(50 + 20 * Math.sin(row / 1e5) + 5 * Math.sin(row * 12.9898)).toFixed(2)}\n`;
    if (text.length > 1e6 || row === ROWS - 1) {
      writeSync(file, text);
      text = '';
    }
  }
  closeSync(file);
}

declare const System: {
  import(name: '@grafana/runtime'): Promise<typeof import('@grafana/runtime')>;
  import(name: '@grafana/data'): Promise<typeof import('@grafana/data')>;
};

/** Runs in the page. */
async function timeQuery({ query, from, to }: Workload): Promise<Timing> {
  const { dateTime } = await System.import('@grafana/data');
  const dataSource = await (await System.import('@grafana/runtime')).getDataSourceSrv().get();
  const ends = { from: dateTime(from), to: dateTime(to) };
  const request = {
    targets: [{ refId: 'A', ...query }],
    range: { ...ends, raw: ends },
    maxDataPoints: 1500,
    intervalMs: (to - from) / 1500,
    timezone: 'utc',
    scopedVars: {},
  } as unknown as DataQueryRequest;

  const started = performance.now();
  let [lastBeat, blockedMs] = [started, 0];
  const beat = (): void => {
    blockedMs = Math.max(blockedMs, performance.now() - lastBeat);
    lastBeat = performance.now();
  };
  // Like a click, and unlike a timer, this goes ahead of the worker's messages that are waiting.
  const heart = new AbortController();
  const pulse = async (): Promise<void> => {
    while (!heart.signal.aborted) {
      await scheduler.postTask(beat, { priority: 'user-blocking', delay: 4 });
    }
  };
  void pulse();
  const answers = dataSource.query(request) as Observable<DataQueryResponse>;
  const { data, errors } = await new Promise<DataQueryResponse>((resolve) => answers.subscribe(resolve));
  beat();
  heart.abort();
  if (errors) {
    throw new Error(errors[0].message);
  }
  return { ms: lastBeat - started, blockedMs, rows: data[0].length };
}

const playground = await startTestPlayground({ backend: true });
const browser = await launchChromium();
try {
  const page = await browser.newPage();
  await page.goto(`${playground.url}/settings`);
  await page.getByText('Include the demo plant').waitFor();
  await page.waitForLoadState('networkidle');
  mkdirSync(join(playground.dataFolder, 'files'), { recursive: true });
  writeFile(join(playground.dataFolder, 'files/big.csv'));

  const line = (title: string, timings: readonly Timing[]): string[] => [
    title,
    timings[0].rows.toLocaleString('en-US'),
    milliseconds(median(timings.map(({ ms }) => ms))),
    milliseconds(Math.max(...timings.map(({ blockedMs }) => blockedMs))),
  ];
  const isImported = (): Promise<boolean> =>
    page.evaluate(timeQuery, WORKLOADS[0]).then(
      () => true,
      (error: Error) => (error.message.includes('still loading') ? false : Promise.reject(error))
    );
  while (!(await isImported())) {
    await page.waitForTimeout(500);
  }
  const lines: string[][] = [];
  for (const workload of WORKLOADS) {
    const timings: Timing[] = [];
    while (timings.length < RUNS) {
      timings.push(await page.evaluate(timeQuery, workload));
    }
    lines.push(line(workload.title, timings));
  }
  printTable(['Panel, 1,500 pixels wide', 'Rows', `To frames, median of ${RUNS} (ms)`, 'Longest block (ms)'], lines);
  console.log(`\nmodule.js: ${(gzipSync(readFileSync(join(DIST, 'module.js'))).length / 1000).toFixed(1)} KB gzipped`);
} finally {
  await browser.close();
  await playground.close();
}
