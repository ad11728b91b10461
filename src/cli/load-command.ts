import { QueryError } from '../diagnostics/errors.ts';
import { prepareKernels } from '../kernels/instance.ts';
import { Budget } from '../limits/budget.ts';
import { groupDigits } from '../limits/limits.ts';
import { readDataFiles } from '../node/data-files.ts';
import { connectToIotdb, createIotdbTransport } from '../node/iotdb-transport.ts';
import { NODE_HOST } from '../node/node-host.ts';
import { EVERYTHING } from '../paths/pattern.ts';
import type { FileState } from '../sources/files/file-state.ts';
import { FileStore } from '../sources/files/file-store.ts';
import { counted } from '../sources/files/report/report-text.ts';
import { warningsOf } from '../sources/files/report/report.ts';
import { IotdbServer } from '../sources/iotdb/server.ts';
import type { StoreContext } from '../store/store.ts';
import type { Command } from './command.ts';
import { type Arguments, LIMIT, limitsOf, TIME_PRECISION, timePrecisionOf, ZONE, zoneOf } from './flags.ts';
import { IMPORT_FLAGS, importOptionsOf } from './import-flags.ts';
import { copyPoints, createSeries } from './load/copy.ts';
import { type LoadPlan, planLoad } from './load/plan.ts';
import { findDifferences } from './load/verify.ts';
import { IotdbWriter } from './load/writer.ts';
import { importProgressBar, ProgressBar } from './output/progress-bar.ts';
import { printable } from './output/terminal-text.ts';
import { printMessage, UsageError, write } from './terminal.ts';

const MAX_SHOWN = 20;
const REQUEST_MS = 120_000;

export const LOAD: Command = {
  usage: 'load --data PATH... --iotdb URL [options]',
  summary: 'Copies the series of files into IoTDB, under the same paths. It may be run again at any time.',
  flags: {
    Options: {
      data: { value: 'PATH', help: 'A file, a folder, or - for standard input. May be repeated' },
      iotdb: { value: 'URL', help: "The server's REST address. Logs in with IOTDB_USER and IOTDB_PASSWORD" },
      'dry-run': { help: 'Checks and shows what would be written, and writes nothing' },
      'time-precision': TIME_PRECISION,
      zone: ZONE,
      limit: LIMIT,
    },
    'Correcting how files are read': IMPORT_FLAGS,
  },
  examples: [
    'load --data logs --iotdb http://localhost:18080 --dry-run',
    'load --data logs --iotdb http://localhost:18080',
  ],
  run: runLoad,
};

async function runLoad(args: Arguments): Promise<boolean> {
  const paths = [...args.all('data'), ...args.positionals];
  const address = args.one('iotdb');
  if (paths.length === 0 || address === undefined) {
    throw new UsageError('Name the files with --data, and the server with --iotdb.');
  }
  const server = new IotdbServer(createIotdbTransport(address, process.env), { timePrecision: timePrecisionOf(args) });
  const limits = limitsOf(args);
  await prepareKernels();
  const settings = { overrides: importOptionsOf(args), zone: zoneOf(args), limits, onProgress: importProgressBar() };
  const { catalogs, cache, files: states } = await readDataFiles(paths, settings);
  const files = new FileStore(NODE_HOST, { catalogs, cache });
  const warn = warnOnce();
  // The clock stands still, so that the limit on time applies to each request, and not to the whole load.
  const budget = new Budget({ ...limits, querySeconds: Math.max(limits.querySeconds, REQUEST_MS / 1000) }, () => 0);
  const context: StoreContext = { budget, now: Date.now(), notify: ({ text }) => warn(text) };
  refuseIfAny(states.flatMap(({ failure }) => failure?.message ?? []));
  states.forEach(
    ({ name, content }) => content && warningsOf(content.report).forEach((text) => warn(`${name}: ${text}`))
  );

  const plan = await planLoad(await files.match(EVERYTHING, context), files, server, context);
  const expected = pointsById(states);
  refuseIfAny(plan.problems);
  if (args.one('dry-run') !== undefined) {
    await write(describePlan(plan, expected));
    return true;
  }

  const writer = new IotdbWriter(connectToIotdb(address, process.env));
  const total = [...expected.values()].reduce((sum, points) => sum + points, 0);
  const bar = new ProgressBar();
  const start = performance.now();
  let sent = 0;
  const onSent = (points: number): void => {
    sent += points;
    bar.show(sent / total, `${groupDigits(sent)} points`);
  };
  const totals = await createSeries(plan, writer)
    .then(() => copyPoints(plan, { files, writer, context, onSent }))
    .catch(adviseToRepeat)
    .finally(() => bar.hide());
  const seconds = (performance.now() - start) / 1000;
  await write([
    `Loaded ${counted(sent, 'point')} of ${counted(totals.size, 'series')} in ${seconds.toFixed(1)} s (${groupDigits(sent / seconds)} points a second).\n`,
  ]);

  const differences = await findDifferences(totals, server.client, plan.precision, context);
  if (differences.length > 0) {
    throw new QueryError(
      'data',
      listed(differences, `The server differs from the files in ${counted(differences.length, 'series')}.`)
    );
  }
  await write([`The server's counts and sums match the files for all ${counted(totals.size, 'series')}.\n`]);
  return true;
}

function warnOnce(): (text: string) => void {
  const told = new Set<string>();
  return (text) => {
    if (!told.has(text)) {
      told.add(text);
      printMessage('Warning', text);
    }
  };
}

function refuseIfAny(problems: readonly string[]): void {
  if (problems.length > 0) {
    throw new QueryError('data', listed(problems, 'Nothing was written.'));
  }
}

function listed(sentences: readonly string[], opening: string): string {
  const more = sentences.length > MAX_SHOWN ? [`And ${groupDigits(sentences.length - MAX_SHOWN)} more.`] : [];
  return [opening, ...sentences.slice(0, MAX_SHOWN), ...more].join('\n');
}

function adviseToRepeat(error: unknown): never {
  throw error instanceof QueryError
    ? new QueryError(error.kind, `${error.message} The load is not complete. It is safe to run it again.`)
    : error;
}

/** Where files overlap, a point counts once for each. */
function pointsById(states: readonly FileState[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const { id, points } of states.flatMap(({ content }) => content?.report.series ?? [])) {
    counts.set(id, (counts.get(id) ?? 0) + points);
  }
  return counts;
}

function describePlan({ devices, precision }: LoadPlan, points: ReadonlyMap<string, number>): string[] {
  const all = devices.flatMap(({ series }) => series);
  const lines = all.map(({ info: { id, type, unit }, existing }) =>
    printable(
      `${existing ? 'add to' : 'create'}  ${id}  ${type}${unit ? ` in ${unit}` : ''}, ${counted(points.get(id) ?? 0, 'point')}`
    )
  );
  const fresh = all.filter(({ existing }) => !existing).length;
  const summary = `${counted(all.length, 'series')} would be loaded, ${groupDigits(fresh)} of them new, with times in ${precision.unit}. Nothing was written.`;
  return [...lines, summary].map((line) => `${line}\n`);
}
