import type { Path } from '../../../paths/path.ts';
import { type Pattern, positionsAfter } from '../../../paths/pattern.ts';
import { tableDevicePath, type TagValue, tagValue } from '../../../paths/table-path.ts';
import type { SeriesInfo, StoreContext } from '../../../store/store.ts';
import { mapConcurrently } from '../batches.ts';
import { BriefCache } from '../brief-cache.ts';
import { type IotdbClient, type ListedRow, MAX_LISTED, rowsOf } from '../client.ts';
import { PERMISSION_CODE, StatementRefused, UnexpectedReply } from '../failures.ts';
import { isServerSeries, type ServerSeries } from '../server-types.ts';
import { quoteIdentifier, tableText, tagTest, whereText } from './sql.ts';

const MAX_CACHED_ITEMS = 250_000;
const MAX_ALTERNATIVES = 100;

export interface Table {
  readonly database: string;
  readonly name: string;
  readonly path: Path;
  readonly timeColumn: string;
  readonly tags: readonly string[];
  readonly fields: ReadonlyArray<{ readonly name: string; readonly serverType: string }>;
}

/** The rows of a table that have the same tags. */
export interface TableDevice {
  readonly table: Table;
  /** A value for each of the table's tags. */
  readonly tags: readonly TagValue[];
  readonly path: Path;
}

export interface TableSeries extends ServerSeries {
  readonly device: TableDevice;
  readonly field: string;
}

export function isTableSeries(info: SeriesInfo): info is TableSeries {
  return isServerSeries(info) && info.model === 'table';
}

/** What a server's table model holds. Each list is asked for when it is needed, and remembered briefly. */
export class TableSchema {
  private readonly client: IotdbClient;
  /** The path above the databases. */
  private readonly base: Path;
  private readonly listings = new BriefCache<ListedRow>(MAX_CACHED_ITEMS);

  constructor(client: IotdbClient, base: Path) {
    this.client = client;
    this.base = base;
  }

  /** None if the server has no table model, or the account may not see it. */
  async databases({ budget, now }: StoreContext): Promise<string[]> {
    const rows = await this.listings.get('show databases', now, () =>
      this.client.query('show databases', MAX_LISTED, budget).then(rowsOf, noneIfUnsupported)
    );
    return rows
      .flatMap((row) => row.get('database') ?? [])
      .map(String)
      .filter((name) => name !== 'information_schema');
  }

  async tableNames(database: string, context: StoreContext): Promise<string[]> {
    const rows = await this.show(`show tables from ${quoteIdentifier(database)}`, context);
    return rows.map((row) => String(row.get('tablename')));
  }

  /** The devices whose series the pattern may match. */
  async devices(pattern: Pattern, context: StoreContext): Promise<TableDevice[]> {
    const databases = (await this.databases(context)).filter((name) => mayLieUnder(pattern, [...this.base, name]));
    const named = await mapConcurrently(databases, async (database) =>
      (await this.tableNames(database, context)).map((name) => ({
        database,
        name,
        path: [...this.base, database, name],
      }))
    );
    const wanted = named.flat().filter(({ path }) => mayLieUnder(pattern, path));
    return (
      await mapConcurrently(wanted, async (table) =>
        this.devicesOf(await this.describe(table, context), pattern, context)
      )
    ).flat();
  }

  forget(): void {
    this.listings.clear();
  }

  private async describe(table: Pick<Table, 'database' | 'name' | 'path'>, context: StoreContext): Promise<Table> {
    const columns = (await this.show(`describe ${tableText(table)}`, context)).map((row) => ({
      name: String(row.get('columnname')),
      serverType: String(row.get('datatype')),
      category: row.get('category'),
    }));
    return {
      ...table,
      timeColumn: columns.find(({ category }) => category === 'TIME')?.name ?? 'time',
      tags: columns.filter(({ category }) => category === 'TAG').map(({ name }) => name),
      fields: columns.filter(({ category }) => category === 'FIELD'),
    };
  }

  private async devicesOf(table: Table, pattern: Pattern, { budget, now }: StoreContext): Promise<TableDevice[]> {
    if (table.fields.length === 0) {
      return [];
    }
    const tagsOf = (row: ListedRow): TagValue[] => table.tags.map((tag) => row.get(tag.toLowerCase()) as TagValue);
    const sql = `show devices from ${tableText(table)}${whereText(tagConditions(table, pattern))}`;
    const list = (): Promise<ListedRow[]> =>
      this.client.list(sql, (row) => JSON.stringify(tagsOf(row)), budget).catch(noneIfForbidden);
    const all = table.tags.length === 0 ? [[]] : (await this.listings.get(sql, now, list)).map(tagsOf);
    return all.map((tags) => ({ table, tags, path: tableDevicePath(table.path, tags) }));
  }

  private show(sql: string, { budget, now }: StoreContext): Promise<readonly ListedRow[]> {
    return this.listings.get(sql, now, () => this.client.query(sql, MAX_LISTED, budget).then(rowsOf, noneIfForbidden));
  }
}

function mayLieUnder(pattern: Pattern, path: Path): boolean {
  return positionsAfter(pattern, path).some((position) => position < pattern.length);
}

/** A step stands for a tag if no `**` comes before it, and it is not the last, which is the field. */
function tagConditions({ path, tags }: Table, pattern: Pattern): string[] {
  const deep = pattern.findIndex(({ kind }) => kind === 'deep');
  const steps = pattern.slice(0, deep < 0 ? -1 : deep).slice(path.length, path.length + tags.length);
  return steps.flatMap((step, i) => {
    if (step.kind === 'name') {
      return tagTest(tags[i], [tagValue(step.name)]);
    }
    const isListable = step.kind === 'choice' && step.names.length > 0 && step.names.length <= MAX_ALTERNATIVES;
    return isListable ? tagTest(tags[i], step.names.map(tagValue)) : [];
  });
}

function noneIfForbidden(error: unknown): [] {
  if (error instanceof StatementRefused && error.code === PERMISSION_CODE) {
    return [];
  }
  throw error;
}

/** Older servers have no such route. A proxy's status from 502 says instead that the server is away. */
function noneIfUnsupported(error: unknown): [] {
  if (error instanceof StatementRefused || (error instanceof UnexpectedReply && error.status < 502)) {
    return [];
  }
  throw error;
}
