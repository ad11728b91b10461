// Compares the files' series with what the server has, before anything is written.
import { groupBy } from '../../dashboards/lists.ts';
import { isAtOrUnder, type Path, printPath } from '../../paths/path.ts';
import { exactPattern } from '../../paths/pattern.ts';
import { mapConcurrently } from '../../sources/iotdb/batches.ts';
import { MAX_LISTED } from '../../sources/iotdb/client.ts';
import { LAST_TICK, type Precision } from '../../sources/iotdb/precision.ts';
import type { ServerSeries } from '../../sources/iotdb/server-types.ts';
import type { IotdbServer } from '../../sources/iotdb/server.ts';
import { listDevices, listSeries, readPath } from '../../sources/iotdb/tree/schema.ts';
import { quotePath } from '../../sources/iotdb/tree/sql.ts';
import type { SeriesInfo, Store, StoreContext } from '../../store/store.ts';
import type { TimeRange } from '../../time/time-range.ts';

const DATABASE_NAME = /^[-.\w\u2e80-\u9fff]+$/;
const ILLEGAL_NAME = /^(?:time|timestamp)$/i;
/** A server refuses later times, as they suggest that a client has mistaken its precision. */
const LATEST_TIME = 9_999_999_999_999;
const ANOTHER_PATH = 'Give the file another path with --prefix';

export interface PlannedSeries {
  readonly info: SeriesInfo;
  /** What the server has under that path already. */
  readonly existing?: ServerSeries;
  /** Absent for a series without points. */
  readonly span?: TimeRange;
}

export interface PlannedDevice {
  readonly path: Path;
  readonly isAligned: boolean;
  readonly series: readonly PlannedSeries[];
}

export interface LoadPlan {
  readonly devices: readonly PlannedDevice[];
  readonly precision: Precision;
  /** Why nothing may be written. */
  readonly problems: readonly string[];
}

/** What the server holds in the branches that are to be written. */
interface ServerState {
  readonly series: ReadonlyMap<string, ServerSeries>;
  readonly alignedDevices: ReadonlySet<string>;
  readonly databases: readonly Path[];
  readonly tableDatabases: readonly string[];
}

export async function planLoad(
  infos: readonly SeriesInfo[],
  files: Store,
  server: IotdbServer,
  context: StoreContext
): Promise<LoadPlan> {
  const precision = await server.precision.find(context);
  const state = await readServerState(infos, server, context);
  const all: PlannedSeries[] = [];
  for (const info of infos) {
    all.push({ info, existing: state.series.get(info.id), span: await files.extent([info], context) });
  }
  const everyPath = [...infos, ...state.series.values()].map(({ path }) => path);
  const leaves = new Set(everyPath.map(printPath));
  const branches = new Set(everyPath.flatMap(pathsAbove));
  const problems = all.flatMap((planned) => {
    const { path, id } = planned.info;
    const clash = [id, ...pathsAbove(path)].find((one) => leaves.has(one) && branches.has(one));
    const problem =
      illegality(path, state) ??
      (clash &&
        `${clash} would be a series and have series under it, which IoTDB does not allow. ${ANOTHER_PATH}, or use --ignore.`) ??
      mismatch(planned) ??
      timeProblem(planned, precision);
    return problem ?? [];
  });
  const devices = groupBy(all, ({ info }) => printPath(info.path.slice(0, -1))).map((series) => ({
    path: series[0].info.path.slice(0, -1),
    isAligned: state.alignedDevices.has(printPath(series[0].info.path.slice(0, -1))),
    series,
  }));
  return { devices, precision, problems: [...new Set(problems)] };
}

async function readServerState(
  infos: readonly SeriesInfo[],
  server: IotdbServer,
  context: StoreContext
): Promise<ServerState> {
  const { client } = server;
  const { budget } = context;
  const [names = []] = (await client.query('show databases', MAX_LISTED, budget)).columns;
  const databases = names.map(readPath);
  const written = new Set(infos.map(({ path }) => path[1]));
  const branches = [...new Set(databases.map((path) => path[1]))]
    .filter((name) => written.has(name))
    .map((name) => ['root', name]);
  const series = await mapConcurrently(branches, (path) =>
    listSeries(client, [...exactPattern(path), { kind: 'deep' }], budget)
  );
  const patterns = branches.flatMap((path) => [quotePath(path), `${quotePath(path)}.**`]);
  const devices = await mapConcurrently(patterns, (pattern) => listDevices(client, pattern, budget));
  return {
    series: new Map(series.flat().map((info) => [info.id, info])),
    alignedDevices: new Set(devices.flat().flatMap(({ path, isAligned }) => (isAligned ? printPath(path) : []))),
    databases,
    tableDatabases: await server.tables.schema.databases(context),
  };
}

function pathsAbove(path: Path): string[] {
  return path.slice(2).map((_, index) => printPath(path.slice(0, index + 2)));
}

function illegality(path: Path, { databases, tableDatabases }: ServerState): string | undefined {
  const top = printPath(path.slice(0, 2));
  const illegal = path.find((name) => ILLEGAL_NAME.test(name));
  const rivals = databases.filter((database) => database[1] === path[1]);
  const isInDatabase = rivals.some((database) => database.length < path.length && isAtOrUnder(path, database));
  if (path.length < 3) {
    return `${top} is too short a path for IoTDB, which needs a database above each series. Change the file's header.`;
  }
  if (illegal !== undefined) {
    return `${printPath(path)} is not a legal path in IoTDB, where nothing may be called "${illegal}". Rename it, or use --ignore.`;
  }
  if (path[1].startsWith('__') || (!isInDatabase && !DATABASE_NAME.test(path[1]))) {
    return `${top} is not a legal name for a database in IoTDB. ${ANOTHER_PATH}, of English or Chinese letters, digits and underscores.`;
  }
  if (!isInDatabase && tableDatabases.includes(path[1].toLowerCase())) {
    return `${top} has the name of a database of the server's table model. ${ANOTHER_PATH}.`;
  }
  return rivals.length > 0 && !isInDatabase
    ? `${printPath(path.slice(0, -1))} lies in no database, and ${top} cannot become one beside ${printPath(rivals[0])}. Create a database for it.`
    : undefined;
}

function mismatch({ info: { id, type, unit }, existing }: PlannedSeries): string | undefined {
  if (existing && existing.serverType !== type && !(existing.serverType === 'STRING' && type === 'TEXT')) {
    return `${id} is ${type} in the files, but ${existing.serverType} on the server. Set its type with --types, or give the file another path with --prefix.`;
  }
  return unit && existing?.unit && existing.unit !== unit
    ? `${id} is in ${unit} in the files, but in ${existing.unit} on the server. Set its unit with --units, or give the file another path with --prefix.`
    : undefined;
}

function timeProblem({ info, span }: PlannedSeries, precision: Precision): string | undefined {
  const fits =
    !span ||
    (span.end <= LATEST_TIME && precision.toTicks(span.end) < LAST_TICK && precision.toTicks(span.start) > -LAST_TICK);
  return fits
    ? undefined
    : `${info.id} has times that a server which counts in ${precision.unit} cannot hold. Check --time-unit.`;
}
