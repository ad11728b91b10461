// On a real IoTDB: panels on 10 million points, beside the query that Apache's plugin sends; look-ups; and loading files.
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { PROJECT } from '../scripts/project.ts';
import { TestServer } from '../tests/iotdb/server/test-server.ts';
import { connect, draw } from '../tests/iotdb/sessions.ts';
import { inScratchFolder, reading, writeLines } from './data.ts';
import { measure, milliseconds, printTable, timed } from './measure.ts';

const POINTS = 10_000_000;
const BATCH = 100_000;
const START = Date.UTC(2024, 0, 1);
const PANEL = { from: START, to: START + POINTS * 1000 - 1, pixels: 1500 };
const DEVICES = 1000;
const SENSORS = 100;
const LOADED_ROWS = 1_000_000;
const LOADED_SERIES = ['a', 'b', 'c', 'd'];
const REQUESTS_AT_ONCE = 4;

const PANELS = [
  { expression: 's1', control: '' },
  { expression: 's1 * 2 + s2', control: '' },
  { expression: 'avg(s1)', control: `group by ([${START}, ${PANEL.to + 1}), 2h)` },
];

async function loadPoints(server: TestServer): Promise<void> {
  for (let first = 0; first < POINTS; first += BATCH) {
    const indexes = Array.from({ length: BATCH }, (_, i) => first + i);
    const wave = (pace: number): number[] =>
      indexes.map((i) => Math.round(5000 + 4000 * Math.sin(i / pace) + 500 * Math.sin(i * i)) / 100 + 0.001);
    const times = indexes.map((i) => START + i * 1000);
    await server.insert({
      device: 'root.big.d',
      times,
      columns: { s1: wave(300_000), s2: wave(20_000) },
      aligned: true,
    });
  }
  await server.write('flush');
}

function megabytes(bytes: number): string {
  return (bytes / 1e6).toFixed(bytes < 1e6 ? 2 : 0);
}

/** One run, timed to the last byte of the reply and without parsing it. */
async function asApachePlugin(server: TestServer, expression: string, control: string): Promise<string[]> {
  const body = {
    expression: [expression],
    prefixPath: ['root.big.d'],
    startTime: PANEL.from,
    endTime: PANEL.to,
    control,
  };
  const started = performance.now();
  const reply = Buffer.from(await (await server.post('/grafana/v1/query/expression', body)).arrayBuffer());
  const ms = performance.now() - started;
  if (!reply.subarray(0, 100).includes('"expressions"')) {
    throw new Error(`IoTDB answered ${reply.subarray(0, 300)}`);
  }
  return [megabytes(reply.length), milliseconds(ms)];
}

async function comparePanels(server: TestServer): Promise<void> {
  const rows = [];
  for (const { expression, control } of PANELS) {
    const { session, traffic } = connect(server.url);
    const { ms, answer } = await measure(() => {
      traffic.bytes = 0;
      return draw(session, { sql: `select ${expression} from root.big.d ${control}` }, PANEL);
    });
    const plain = await asApachePlugin(server, expression, control);
    const title = `\`${expression}\`${control && ' in windows of 2 h'}`;
    rows.push([title, String(answer[0].times.length), megabytes(traffic.bytes), milliseconds(ms), ...plain]);
  }
  printTable(['Panel', 'Points drawn', 'Rootline, MB', 'Rootline, ms', 'Plain REST, MB', 'Plain REST, ms'], rows);
}

async function timeLookUps(server: TestServer): Promise<void> {
  const columns = Object.fromEntries(Array.from({ length: SENSORS }, (_, i) => [`s${i}`, [0.5]]));
  for (let device = 0; device < DEVICES; device++) {
    await server.insert({ device: `root.wide.d${device}`, times: [START], columns, aligned: true });
  }
  const rows = [];
  for (const sql of [
    'show child nodes root.wide',
    'select * from root.wide.d500',
    'select count(s7) from root.wide.d12*',
    'select last s7 from root.wide.*',
    'count timeseries root.wide.**',
  ]) {
    const warm = connect(server.url).session;
    const fresh = await measure(() => connect(server.url).session.execute(sql));
    rows.push([`\`${sql}\``, milliseconds(fresh.ms), milliseconds((await measure(() => warm.execute(sql))).ms)]);
  }
  printTable(['Among 100,000 series', 'First, ms', 'With paths remembered, ms'], rows);
}

async function measureTablePanels(server: TestServer): Promise<void> {
  await server.writeTables('create database plant', 'create table plant.log(site string tag, s1 double field)');
  for (let first = 0; first < POINTS; first += BATCH) {
    const indexes = Array.from({ length: BATCH }, (_, i) => first + i);
    const reply = await server.post('/rest/table/v1/insertTablet', {
      database: 'plant',
      table: 'log',
      column_names: ['site', 's1'],
      column_catogories: ['TAG', 'FIELD'],
      data_types: ['STRING', 'DOUBLE'],
      timestamps: indexes.map((i) => START + i * 1000),
      values: indexes.map((i) => ['north', Number(reading(i, 2)) + 0.001]),
    });
    const { code, message } = await reply.json();
    if (code !== 200) {
      throw new Error(`IoTDB answered ${message}`);
    }
  }
  await server.write('flush');
  const rows = [];
  for (const { expression, control } of [PANELS[0], PANELS[2]]) {
    const { session, traffic } = connect(server.url);
    const { ms, answer } = await timed(() =>
      draw(session, { sql: `select ${expression} from root.plant.log.north ${control}` }, PANEL)
    );
    rows.push([`\`${expression}\``, String(answer[0].times.length), megabytes(traffic.bytes), milliseconds(ms)]);
  }
  printTable(['Panel on a table', 'Points drawn', 'MB', 'ms'], rows);
}

/** The plain inserts start from values in memory, while the command also reads the file and checks the result. */
async function compareLoads(server: TestServer, folder: string): Promise<void> {
  const cells = (i: number): number[] => LOADED_SERIES.map((_, n) => Number(reading(i + 7 * n, 2)) + 0.001);
  const file = join(folder, 'loaded.csv');
  writeLines(file, `time,${LOADED_SERIES}`, LOADED_ROWS, (i) => `${START + i * 1000},${cells(i)}`);
  const tablets = Array.from({ length: LOADED_ROWS / BATCH }, (_, batch) => {
    const indexes = Array.from({ length: BATCH }, (_, i) => batch * BATCH + i);
    const values = indexes.map(cells);
    const columns = Object.fromEntries(LOADED_SERIES.map((name, n) => [name, values.map((row) => row[n])]));
    return { device: 'root.plain', times: indexes.map((i) => START + i * 1000), columns };
  });
  const insertAll = async (): Promise<void> => {
    for (let tablet = tablets.shift(); tablet; tablet = tablets.shift()) {
      await server.insert(tablet);
    }
  };
  const command = [join(PROJECT, 'build/rootline.js'), 'load', '--data', file, '--iotdb', server.url];
  const plain = await timed(() => Promise.all(Array.from({ length: REQUESTS_AT_ONCE }, insertAll)));
  const load = await timed(() => promisify(execFile)(process.execPath, command));
  const rate = ({ ms }: { ms: number }): string => ((LOADED_ROWS * LOADED_SERIES.length) / ms / 1000).toFixed(2);
  printTable(
    ['Loading 4 million points', 'Million points/s'],
    [
      ['`rootline load`', rate(load)],
      ['Plain REST inserts', rate(plain)],
    ]
  );
}

const server = await TestServer.start({ timed: true });
try {
  await loadPoints(server);
  await comparePanels(server);
  console.log();
  await measureTablePanels(server);
  console.log();
  await inScratchFolder((folder) => compareLoads(server, folder));
  console.log();
  await timeLookUps(server);
} finally {
  await server.stop();
}
