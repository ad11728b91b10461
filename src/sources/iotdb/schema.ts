import type { Budget } from '../../limits/budget.ts';
import { QueryError } from '../../diagnostics/errors.ts';
import { groupDigits } from '../../limits/limits.ts';
import { compareCodePoints } from '../../series/ordering.ts';
import { parsePath, type Path } from '../../paths/path.ts';
import { ANY_NAME, exactPattern, type Pattern, patternMatches, type PatternStep } from '../../paths/pattern.ts';
import { type ChildNode, describeSeries, type SeriesInfo } from '../../store/store.ts';
import { mapOverlapping } from './batches.ts';
import type { IotdbClient } from './client.ts';
import type { Cell, ServerTable } from './reply.ts';
import { localType } from './server-types.ts';
import { quoteName, quotePath } from './sql-text.ts';

const LISTING_PAGE_ROWS = 200_000;
const MAX_LISTED = 1_000_000;
const MAX_ALTERNATIVES = 32;

export interface ServerSeries extends SeriesInfo {
  readonly serverType: string;
}

export function isServerSeries(info: SeriesInfo): info is ServerSeries {
  return 'serverType' in info;
}

/**
 * The server has no `{a,b}`, and its `d*` misses names that need backquotes. So it is asked for a little more than the
 * pattern, and its answer is filtered here.
 */
export async function listSeries(client: IotdbClient, pattern: Pattern, budget: Budget): Promise<ServerSeries[]> {
  const filter = containsFilter(pattern);
  const listings = await mapOverlapping(widen(pattern), (wider) => listAll(client, wider + filter, budget));
  const byId = new Map(listings.flat().map((info) => [info.id, info]));
  return [...byId.values()]
    .filter(({ path }) => patternMatches(pattern, path))
    .sort((a, b) => compareCodePoints(a.id, b.id));
}

export async function listChildren(
  client: IotdbClient,
  parent: Path,
  budget: Budget,
  patienceMs?: number
): Promise<ChildNode[]> {
  const listing = await client.query(`show child paths ${quotePath(parent)}`, MAX_LISTED, budget, patienceMs);
  const [paths = [], kinds = []] = listing.columns;
  const series = kinds.includes('TIMESERIES')
    ? await listSeries(client, [...exactPattern(parent), ANY_NAME], budget)
    : [];
  const types = new Map(series.map(({ path, type }) => [path[parent.length], type]));
  return paths
    .map((text, i) => {
      const name = readPath(text)[parent.length];
      return { name, type: types.get(name), hasChildren: kinds[i] !== 'TIMESERIES' };
    })
    .sort((a, b) => compareCodePoints(a.name, b.name));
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

function spellings(step: PatternStep, most: number): string[] {
  if (step.kind === 'name') {
    return [quoteName(step.name)];
  }
  if (step.kind === 'choice' && step.names.length <= most) {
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

async function listAll(client: IotdbClient, selection: string, budget: Budget): Promise<ServerSeries[]> {
  const found = new Map<string, ServerSeries>();
  for (let offset = 0; offset <= MAX_LISTED;) {
    const statement = (rows: number): string => `show timeseries ${selection} limit ${rows} offset ${offset}`;
    const { table, isFull } = await client.page(statement, LISTING_PAGE_ROWS, budget);
    readListing(table).forEach((info) => found.set(info.id, info));
    offset += table.length;
    // The order of a listing is not promised. If pages overlap, they have also missed something.
    if (found.size < offset) {
      throw new QueryError(
        'source',
        'The IoTDB server changed the order of its series between two pages of a listing. ' +
          'Use a narrower path, or raise its rest_query_default_row_size_limit.'
      );
    }
    if (!isFull) {
      return [...found.values()];
    }
  }
  throw new QueryError(
    'limit',
    `The path covers more than ${groupDigits(MAX_LISTED)} series on the IoTDB server. Use a narrower one.`
  );
}

function readListing({ names, columns }: ServerTable): ServerSeries[] {
  const types = columns[names.findIndex((name) => name.toLowerCase() === 'datatype')];
  return (columns[0] ?? []).map((text, i) => {
    const serverType = String(types[i]);
    return { ...describeSeries(readPath(text), localType(serverType)), serverType };
  });
}
