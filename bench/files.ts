// Loads a file of each kind, in Node as the command does and in the backend into its cache.
import { mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { readDataFiles } from '../src/node/data-files.ts';
import { inScratchFolder, reading, START, writeLines } from './data.ts';
import { median, printTable, timed } from './measure.ts';
import { Peer } from './peers.ts';
import { RunningBackend } from './running-backend.ts';

const RUNS = 3;
const ROWS = 1_000_000;
const STATES = ['running', 'idle', 'fault'];

interface Workload {
  readonly title: string;
  readonly header?: string;
  readonly rows?: number;
  readonly options?: object;
  /** Of a file that is made from the lines. */
  readonly extension?: string;
  row(index: number): string;
}

const epoch = (i: number): number => START + i * 1000;
const iso = (i: number): string => new Date(epoch(i)).toISOString();
const wall = (i: number): string => iso(i).slice(0, 19).replace('T', ' ');
const readings = (i: number, decimals?: number): string[] =>
  [0, 7, 13, 29].map((shift) => reading(i + shift, decimals));
const clean = (i: number): string => `${epoch(i)},${readings(i, 2)}`;

const WORKLOADS: readonly Workload[] = [
  { title: 'Clean CSV', rows: 2 * ROWS, row: clean },
  { title: 'With ISO times', row: (i) => `${iso(i)},${readings(i, 2)}` },
  {
    title: 'With gaps',
    row: (i) => `${epoch(i)},${readings(i, 2).map((cell, n) => ((i * i + n) % 7 < 2 ? '' : cell))}`,
  },
  { title: 'With 17 digits', row: (i) => `${epoch(i)},${readings(i)}` },
  {
    title: 'With decimal commas',
    header: 'time;a;b;c;d',
    row: (i) => clean(i).replaceAll(',', ';').replaceAll('.', ','),
  },
  { title: 'With quotes', row: (i) => `"${clean(i).replaceAll(',', '","')}"` },
  { title: 'With local times', options: { timeZone: 'Europe/Berlin' }, row: (i) => `${wall(i)},${readings(i, 2)}` },
  {
    title: 'With day-first times',
    row: (i) => `${wall(i + 2 * ROWS).replace(/^(\d+)-(\d+)-(\d+)/, '$3/$2/$1')},${readings(i, 2)}`,
  },
  { title: 'With text', header: 'time,a,b,c,d,state', row: (i) => `${clean(i)},${STATES[(i >> 6) % 3]}` },
  {
    title: '50 devices in long form',
    header: 'time,device,a,b,c,d',
    row: (i) => `${epoch(Math.floor(i / 50))},d${i % 50},${readings(i, 2)}`,
  },
  { title: 'Newest first', row: (i) => clean(ROWS - i) },
  { title: 'JSON Lines', header: '', row: (i) => `{"time":"${iso(i)}","a":${reading(i, 2)},"b":${reading(i + 7, 2)}}` },
  {
    title: 'Line protocol',
    header: '',
    row: (i) => `m,site=s${i % 4} a=${reading(i, 2)},b=${reading(i + 7, 2)} ${epoch(i >> 2)}000000`,
  },
  {
    title: 'JSON of pairs',
    header: '',
    row: (i) => `${i === 0 ? '[' : ''}[${epoch(i)},${reading(i, 2)}]${i === ROWS - 1 ? ']' : ','}`,
  },
  { title: 'JSON of parallel arrays', header: '{', rows: 3 * ROWS, row: parallelArrays },
  { title: 'CSV in gzip', extension: 'csv.gz', row: clean },
  { title: 'CSV in zip', extension: 'zip', row: clean },
  { title: 'Parquet, zstd', extension: 'parquet', row: clean },
  { title: 'TsFile', extension: 'tsfile', row: clean },
  { title: 'Excel', extension: 'xlsx', rows: ROWS / 50, row: clean },
];

/** One value on each line: all the times, and then each of two columns. */
function parallelArrays(line: number): string {
  const column = Math.floor(line / ROWS);
  const row = line % ROWS;
  const opening = row === 0 ? `"${['time', 'a', 'b'][column]}":[` : '';
  const closing = column === 2 ? ']}' : '],';
  return opening + (column === 0 ? epoch(row) : reading(row + column, 2)) + (row === ROWS - 1 ? closing : ',');
}

async function makeFile(
  { header = 'time,a,b,c,d', rows = ROWS, row, extension = 'txt' }: Workload,
  folder: string,
  peer: Peer
): Promise<string> {
  const lines = join(folder, 'lines.csv');
  const path = join(folder, `data.${extension}`);
  writeLines(lines, header, rows, row);
  if (extension === 'txt') {
    renameSync(lines, path);
  } else if (extension === 'csv.gz' || extension === 'zip') {
    writeFileSync(
      path,
      extension === 'zip' ? zipSync({ 'a.csv': readFileSync(lines) }) : gzipSync(readFileSync(lines))
    );
  } else {
    await peer.ask('convert', lines, path);
  }
  return path;
}

async function loadInNode(path: string, overrides = {}): Promise<number> {
  const [{ content, failure }] = (await readDataFiles([path], { overrides })).files;
  if (!content || content.report.issues.some(({ severity }) => severity === 'warning')) {
    throw new Error(failure?.message ?? `${path} was not read cleanly.`);
  }
  return content.report.series.reduce((sum, { points }) => sum + points, 0);
}

/** From the file's arrival in the folder to a rule's answer. */
async function loadInBackend(path: string, options: object, folder: string, points: number): Promise<number> {
  const [data, cache] = ['data', 'cache'].map((name) => join(folder, name));
  const span = { from: START - 1e8, to: START + 1e10 };
  mkdirSync(data);
  writeFileSync(join(data, 'import.json'), JSON.stringify(options));
  const backend = await RunningBackend.start(data, cache);
  await backend.rule('count timeseries root.data.**', span);
  const { ms, answer } = await timed(() => {
    renameSync(path, path.replace(folder, data));
    return backend.ruleWhenLoaded('select count(**) from root.data', span);
  });
  await backend.stop();
  renameSync(path.replace(folder, data), path);
  [data, cache].forEach((made) => rmSync(made, { recursive: true }));
  if (answer.reduce((sum, count) => sum + count) !== points) {
    throw new Error(`The backend found ${answer} points in ${path}, and Node ${points}.`);
  }
  return ms;
}

await inScratchFolder(async (folder) => {
  const peer = new Peer();
  const rows = [];
  for (const workload of WORKLOADS.filter(({ title }) => title.match(process.env.ONLY ?? ''))) {
    const path = await makeFile(workload, folder, peer);
    const megabytes = statSync(path).size / 1e6;
    const times: number[][] = [[], []];
    let points = 0;
    for (let run = 0; run < RUNS; run++) {
      const { ms, answer } = await timed(() => loadInNode(path, workload.options));
      points = answer;
      times[0].push(ms);
      times[1].push(await loadInBackend(path, workload.options ?? {}, folder, points));
    }
    const rates = times.map(median).flatMap((ms) => [(1000 * megabytes) / ms, points / ms / 1000]);
    rows.push([workload.title, ...[megabytes, ...rates].map((figure) => figure.toFixed(figure < 10 ? 1 : 0))]);
  }
  printTable(['File', 'MB', 'Node, MB/s', 'Million points/s', 'Backend, MB/s', 'Million points/s'], rows);
  peer.close();
});
