// A year of daily CSV files, with 8 series at 1 Hz and two decimals, in the backend and in DuckDB. Then a tenth of that.
import { appendFileSync, mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DAY, HOUR, MINUTE } from '../src/time/calendar.ts';
import { inScratchFolder, reading, START, writeLines } from './data.ts';
import { measure, milliseconds, printTable, timed } from './measure.ts';
import { Peer } from './peers.ts';
import { RunningBackend, type Span } from './running-backend.ts';

const ROWS_PER_DAY = 86_400;
const SERIES = Array.from({ length: 8 }, (_, i) => `s${i + 1}`);
const AT_ONCE = 20;
const COUNT = 'select count(s1) from root.line';
const DAILY = 'select avg(s1 * s2) from root.line group by (1d)';
/** Formatting 252 million numbers would take longer than the benchmark, so they come from a table of prime length. */
const READINGS = Array.from({ length: 1_000_003 }, (_, i) => reading(i, 2));

function row(second: number): string {
  return `${START + second * 1000},${SERIES.map((_, i) => READINGS[(second + i * 104_729) % READINGS.length])}`;
}

function bytesUnder(folder: string): number {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  return files.reduce((sum, { parentPath, name }) => sum + statSync(join(parentPath, name)).size, 0);
}

function check(what: string, found: number, expected: number): void {
  if (!(Math.abs(found - expected) <= 1e-9 * Math.abs(expected))) {
    throw new Error(`${what}: expected ${expected}, and found ${found}.`);
  }
}

/** The slowest and the largest among panels of one series, from a minute to the whole span. */
async function timePanels(backend: RunningBackend, all: Span): Promise<string> {
  const lengths = [MINUTE, HOUR, 6 * HOUR, DAY, 7 * DAY, 30 * DAY, 90 * DAY].filter(
    (length) => length < all.to - all.from
  );
  const panels = [];
  for (const span of [all, ...lengths.map((length) => ({ from: all.to - 12_345 - length, to: all.to - 12_345 }))]) {
    panels.push(await measure(() => backend.panel('select s1 from root.line', span)));
  }
  return `${milliseconds(Math.max(...panels.map(({ ms }) => ms)))} ms, ${Math.round(Math.max(...panels.map(({ answer }) => answer)) / 1000)} KB`;
}

async function measureStore(days: number, folder: string, peer: Peer): Promise<Record<string, string>> {
  const [data, cache] = ['data', 'cache'].map((name) => join(folder, name));
  const fileOf = (day: number): string => join(data, `${new Date(START + day * DAY).toISOString().slice(0, 10)}.csv`);
  const all = { from: START, to: START + days * DAY - 1 };
  const seconds = (ms: number): string => `${(ms / 1000).toFixed(ms < 10_000 ? 2 : 1)} s`;
  mkdirSync(data);
  writeFileSync(join(data, 'import.json'), '{"prefix": "root.line"}');
  for (let day = 0; day < days; day++) {
    writeLines(fileOf(day), `time,${SERIES}`, ROWS_PER_DAY, (i) => row(day * ROWS_PER_DAY + i));
  }
  const files = `read_csv('${data}/*.csv')`;
  const scan = await peer.ask('sql', `select ${SERIES.map((name) => `sum(${name})`)} from ${files}`);
  const peerDaily = await peer.ask(
    'sql',
    `select avg(s1 * s2) from ${files} group by time // ${DAY} order by time // ${DAY}`
  );

  let backend = await RunningBackend.start(data, cache);
  const first = await timed(() => backend.ruleWhenLoaded(COUNT, all));
  check('The count', first.answer[0], days * ROWS_PER_DAY);
  const importPeak = backend.peakMegabytes();
  await backend.stop();
  const restart = await timed(async () => {
    backend = await RunningBackend.start(data, cache);
    return backend.rule(COUNT, all);
  });
  backend.save();
  const save = await timed(() => backend.rule(COUNT, all));
  const panels = await timePanels(backend, all);
  const daily = await measure(() => backend.rule(DAILY, all));
  daily.answer.forEach((mean, day) => check(`Day ${day}`, mean, peerDaily.answer[day]));
  const appends = [];
  for (let i = 0; i < 3; i++) {
    appendFileSync(fileOf(days - 1), `${row(days * ROWS_PER_DAY + i)}\n`);
    appends.push(await timed(() => backend.ruleWhenLoaded(COUNT, { from: all.to + 1, to: all.to + HOUR })));
    check('The appended rows', appends[i].answer[0], i + 1);
  }
  const seriesAt = (i: number): string => SERIES[i % SERIES.length];
  const crowd = await timed(() =>
    Promise.all(
      Array.from({ length: AT_ONCE }, (_, i) => [
        backend.rule(`select max(${seriesAt(i)} - ${seriesAt(i + 1)}) from root.line`, {
          from: all.to - 30 * DAY,
          to: all.to,
        }),
        backend.panel(`select ${seriesAt(i)} from root.line`, all),
      ]).flat()
    )
  );
  const figures = {
    'CSV on disk': `${Math.round(bytesUnder(data) / 1e6)} MB`,
    'The cache on disk': `${Math.round(bytesUnder(cache) / 1e6)} MB`,
    'The first import': seconds(first.ms),
    "DuckDB's scan of the files": seconds(scan.ms),
    'First answer after a restart': seconds(restart.ms),
    'First answer after a save': seconds(save.ms),
    'A panel of one series, at the worst zoom': panels,
    '`avg(s1 * s2)` for each day': seconds(daily.ms),
    'The same in DuckDB, on the files': seconds(peerDaily.ms),
    'An appended row, until a rule has it': seconds(Math.max(...appends.map(({ ms }) => ms))),
    '20 rules on 30 days and 20 panels on all, at once': seconds(crowd.ms),
    'Peak memory with those': `${Math.round(backend.peakMegabytes())} MB`,
    'Peak memory in the import': `${Math.round(importPeak)} MB`,
    'From the backend, for a panel of the demo': `${await backend.panel('select s1 from root.sg.d1', all)} bytes`,
  };
  await backend.stop();
  return figures;
}

const peer = new Peer();
const sizes = (process.env.DAYS ?? '365,36').split(',').map(Number);
const columns: Array<Record<string, string>> = [];
for (const days of sizes) {
  await inScratchFolder(async (folder) => void columns.push(await measureStore(days, folder, peer)));
}
peer.close();
printTable(
  ['Measure', ...sizes.map((days) => `${days} days`)],
  Object.keys(columns[0]).map((title) => [title, ...columns.map((figures) => figures[title])])
);
