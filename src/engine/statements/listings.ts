import type { Listing } from '../../language/statement.ts';
import { DATA_TYPES, type DataType, isDataType, type Value } from '../../series/data-type.ts';
import { QueryError } from '../../diagnostics/errors.ts';
import { compareCodePoints } from '../../series/ordering.ts';
import { printName, printPath } from '../../paths/path.ts';
import { EVERYTHING, type Pattern, ROOT } from '../../paths/pattern.ts';
import type { SeriesInfo } from '../../store/store.ts';
import { planPaging } from '../analysis/clauses.ts';
import { numberOf, textOf } from '../analysis/folding.ts';
import { stepsOf } from '../analysis/patterns.ts';
import type { QueryContext } from '../context.ts';
import { tableOfRows } from '../output/table.ts';
import type { Table } from '../result.ts';
import { childrenMatching, databasesMatching, devicesMatching, nodesAtLevel, nodeType } from './tree-walks.ts';
import { VERSION } from './version.ts';

interface Rows {
  readonly headings: Readonly<Record<string, DataType>>;
  readonly rows: ReadonlyArray<ReadonlyArray<Value | null>>;
}

/** SHOW and COUNT. Their columns are IoTDB's, with nulls for how a server stores things. */
export async function runListing(listing: Listing, context: QueryContext): Promise<Table> {
  const pattern = listing.pattern ? [ROOT, ...stepsOf(listing.pattern)] : EVERYTHING;
  const { headings, rows } = await (listing.kind === 'count' ? count : show)(listing, pattern, context);
  const { offset, limit } = planPaging(listing, 'LIMIT', context);
  return tableOfRows(headings, rows.slice(offset, offset + limit));
}

async function show(listing: Listing, pattern: Pattern, context: QueryContext): Promise<Rows> {
  const texts = (...names: string[]): Rows['headings'] => Object.fromEntries(names.map((name) => [name, 'TEXT']));
  switch (listing.subject) {
    case 'timeseries': {
      const matches = await seriesMatching(listing, pattern, context);
      const series = listing.latest ? await newestFirst(matches, context) : matches;
      return {
        headings: texts('Timeseries', 'Alias', 'Database', 'DataType', 'Encoding', 'Compression', 'Tags', 'Attributes'),
        rows: series.map(({ id, path, type, unit }) => {
          const attributes = unit === undefined ? null : JSON.stringify({ unit });
          return [id, null, printPath(path.slice(0, 2)), type, null, null, null, attributes];
        }),
      };
    }
    case 'devices': {
      const database = listing.withDatabase ? ['Database'] : [];
      const devices = (await devicesMatching(pattern, context)).filter((path) => contains(listing, printPath(path)));
      return {
        headings: texts('Device', ...database, 'IsAligned'),
        rows: devices.map((path) => [printPath(path), ...database.map(() => printPath(path.slice(0, 2))), 'false']),
      };
    }
    case 'databases':
      return {
        headings: texts('Database'),
        rows: (await databasesMatching(pattern, context)).map((path) => [printPath(path)]),
      };
    case 'nodes':
    case 'childNodes': {
      const children = await childrenMatching(pattern, context);
      return { headings: texts('ChildNodes'), rows: children.map(({ node }) => [printName(node.name)]) };
    }
    case 'childPaths': {
      const rows: string[][] = [];
      for (const child of await childrenMatching(pattern, context)) {
        rows.push([printPath(child.path), await nodeType(child, context)]);
      }
      return { headings: texts('ChildPaths', 'NodeTypes'), rows };
    }
    case 'functions': {
      const rows = context.functions.categories.flatMap(({ title, functions }) =>
        functions.flatMap(({ name, aliases = [], kind, help }) =>
          [name, ...aliases].map(
            (spelling) => [spelling.toUpperCase(), `${kind} function`, null, 'AVAILABLE', title, help] as const
          )
        )
      );
      return {
        headings: texts('FunctionName', 'FunctionType', 'ClassName(UDF)', 'State', 'Subject', 'Description'),
        rows: rows.sort(([a], [b]) => compareCodePoints(a, b)),
      };
    }
    case 'version':
      return { headings: texts('Version', 'BuildInfo'), rows: [[VERSION, 'Rootline']] };
  }
}

async function count(listing: Listing, pattern: Pattern, context: QueryContext): Promise<Rows> {
  const level = listing.level && numberOf(listing.level, context);
  const heading = `count(${listing.subject})`;
  const total = ({ length }: readonly unknown[]): Rows => ({ headings: { [heading]: 'INT64' }, rows: [[length]] });
  if (listing.subject === 'databases') {
    return { ...total(await databasesMatching(pattern, context)), headings: { count: 'INT32' } };
  }
  if (listing.subject === 'devices') {
    return total((await devicesMatching(pattern, context)).filter((path) => contains(listing, printPath(path))));
  }
  if (listing.subject === 'nodes') {
    return total(await nodesAtLevel(pattern, level ?? 0, context));
  }
  const series = await seriesMatching(listing, pattern, context);
  if (level === undefined) {
    return total(series);
  }
  const counts = new Map<string, number>();
  for (const { path } of series.filter((info) => info.path.length > level)) {
    const node = printPath(path.slice(0, level + 1));
    counts.set(node, (counts.get(node) ?? 0) + 1);
  }
  return { headings: { Column: 'TEXT', [heading]: 'INT64' }, rows: [...counts] };
}

async function seriesMatching(listing: Listing, pattern: Pattern, context: QueryContext): Promise<SeriesInfo[]> {
  const { filter } = listing;
  const wanted = filter?.kind === 'dataType' ? filter.typeName.toUpperCase() : undefined;
  if (wanted !== undefined && !isDataType(wanted)) {
    throw new QueryError('statement', `${wanted} is not a type. Use one of ${DATA_TYPES.join(', ')}.`, {
      range: filter?.range,
    });
  }
  const series = await context.store.match(pattern, context);
  return series.filter(({ id, type }) => (wanted ?? type) === type && contains(listing, id));
}

function contains({ filter }: Listing, path: string): boolean {
  return filter?.kind !== 'contains' || path.toLowerCase().includes(textOf(filter.text).toLowerCase());
}

async function newestFirst(series: readonly SeriesInfo[], context: QueryContext): Promise<SeriesInfo[]> {
  const dated: Array<{ info: SeriesInfo; end: number }> = [];
  for (const info of series) {
    context.budget.checkpoint();
    dated.push({ info, end: (await context.store.extent([info], context))?.end ?? -Number.MAX_VALUE });
  }
  return dated.sort((a, b) => b.end - a.end).map(({ info }) => info);
}
