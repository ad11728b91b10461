import { QueryError } from '../../../diagnostics/errors.ts';
import type { Budget } from '../../../limits/budget.ts';
import { parsePath, type Path } from '../../../paths/path.ts';
import { ANY_NAME, exactPattern, type Pattern, patternMatches, type PatternStep } from '../../../paths/pattern.ts';
import { compareCodePoints } from '../../../series/ordering.ts';
import { type ChildNode, describeSeries, type SeriesInfo } from '../../../store/store.ts';
import { mapConcurrently } from '../batches.ts';
import { type IotdbClient, type ListedRow, MAX_LISTED } from '../client.ts';
import { StatementRefused } from '../failures.ts';
import type { Cell } from '../reply.ts';
import { isServerSeries, localType, type ServerSeries } from '../server-types.ts';
import { quoteName, quotePath } from './sql.ts';

const MAX_ALTERNATIVES = 32;

export function isTreeSeries(info: SeriesInfo): info is ServerSeries {
  return isServerSeries(info) && info.model === 'tree';
}

/**
 * The server has no `{a,b}`, and its `d*` misses names that need backquotes. So it is asked for a little more than the
 * pattern, and its answer is filtered here.
 */
export async function listSeries(client: IotdbClient, pattern: Pattern, budget: Budget): Promise<ServerSeries[]> {
  const filter = containsFilter(pattern);
  const listings = await mapConcurrently(widen(pattern), (wider) =>
    client.list(`show timeseries ${wider}${filter}`, (row) => String(row.get('timeseries')), budget)
  );
  const found = listings.flat().flatMap((row) => seriesIn(row, pattern) ?? []);
  return [...new Map(found.map((info) => [info.id, info])).values()].sort((a, b) => compareCodePoints(a.id, b.id));
}

export async function listChildren(
  client: IotdbClient,
  parent: Path,
  budget: Budget,
  patienceMs?: number
): Promise<ChildNode[]> {
  const { branches, mayHaveSeries } = await listBranches(client, parent, budget, patienceMs);
  const series = mayHaveSeries ? await listSeries(client, [...exactPattern(parent), ANY_NAME], budget) : [];
  const types = new Map(series.map(({ path, type }) => [path[parent.length], type]));
  return [...new Set([...branches, ...types.keys()])]
    .map((name) => ({ name, type: types.get(name), hasChildren: branches.has(name) }))
    .sort((a, b) => compareCodePoints(a.name, b.name));
}

/** The devices that a pattern in the server's language matches, each with whether its series are aligned. */
export async function listDevices(
  client: IotdbClient,
  pattern: string,
  budget: Budget
): Promise<Array<{ path: Path; isAligned: boolean }>> {
  const rows = await client.list(`show devices ${pattern}`, (row) => String(row.get('device')), budget);
  return rows.map((row) => ({
    path: readPath(row.get('device') ?? null),
    isAligned: String(row.get('isaligned')) === 'true',
  }));
}

/** The names of a node's children that have children themselves. */
async function listBranches(
  client: IotdbClient,
  parent: Path,
  budget: Budget,
  patienceMs?: number
): Promise<{ branches: ReadonlySet<string>; mayHaveSeries: boolean }> {
  try {
    const listing = await client.query(`show child paths ${quotePath(parent)}`, MAX_LISTED, budget, patienceMs);
    const [paths = [], kinds = []] = listing.columns;
    const names = paths.filter((_, i) => kinds[i] !== 'TIMESERIES').map((text) => readPath(text)[parent.length]);
    return { branches: new Set(names), mayHaveSeries: kinds.includes('TIMESERIES') };
  } catch (error) {
    if (!(error instanceof StatementRefused) || error.rowLimit === undefined) {
      throw error;
    }
    // That statement cannot be paged, but the list of the devices below can.
    const devices = await listDevices(client, `${quotePath(parent)}.**`, budget);
    return { branches: new Set(devices.map(({ path }) => path[parent.length])), mayHaveSeries: true };
  }
}

/** A series that the pattern matches only by its measurement's alias goes by that alias, as it does in IoTDB. */
function seriesIn(row: ListedRow, pattern: Pattern): ServerSeries | undefined {
  const own = readPath(row.get('timeseries') ?? null);
  const alias = row.get('alias');
  const aliased = alias ? parsePath(`root.${alias}`)?.slice(1) : undefined;
  const path = [own, ...(aliased ? [[...own.slice(0, -1), ...aliased]] : [])].find((one) =>
    patternMatches(pattern, one)
  );
  const serverType = String(row.get('datatype'));
  const unit = unitIn(row.get('attributes')) ?? unitIn(row.get('tags'));
  return (
    path && {
      ...describeSeries(path, localType(serverType), unit),
      model: 'tree',
      serverType,
      aliasOf: path === own ? undefined : own,
    }
  );
}

/** The server prints attributes like JSON, but escapes nothing. */
function unitIn(cell: Cell | undefined): string | undefined {
  return /[{,]"unit":"(.+?)"(?:,"|}$)/.exec(String(cell))?.[1];
}

export function readPath(text: Cell): Path {
  const path = parsePath(String(text));
  if (!path) {
    throw new QueryError('source', `The IoTDB server named a series "${text}", which is not a path.`);
  }
  return path;
}

function widen(pattern: Pattern): string[] {
  let texts = ['root'];
  for (const step of pattern.slice(1)) {
    const endings = spellings(step, MAX_ALTERNATIVES / texts.length);
    texts = texts.flatMap((text) => endings.map((ending) => `${text}.${ending}`));
  }
  return texts;
}

function spellings(step: PatternStep, maxCount: number): string[] {
  if (step.kind === 'name') {
    return [quoteName(step.name)];
  }
  if (step.kind === 'choice' && step.names.length <= maxCount) {
    return step.names.map(quoteName);
  }
  return [step.kind === 'deep' ? '**' : '*'];
}

/** Lets the server leave out most of what a `d*` would not match. */
function containsFilter(pattern: Pattern): string {
  const longest = pattern
    .flatMap((step) => (step.kind === 'glob' ? step.parts : []))
    .reduce((best, part) => (part.length > best.length && /^\w+$/.test(part) ? part : best), '');
  return longest && ` where timeseries contains '${longest}'`;
}
