import { isAtOrUnder, type Path, printName } from '../../../paths/path.ts';
import { exactPattern, type Pattern, patternMatches, stepMatches } from '../../../paths/pattern.ts';
import { compareCodePoints } from '../../../series/ordering.ts';
import { emptySeries, type Series } from '../../../series/series.ts';
import { PathTree } from '../../../store/path-tree.ts';
import { type ChildNode, describeSeries, type SeriesInfo, type StoreContext } from '../../../store/store.ts';
import { ALL_TIME, spanOf, type TimeRange } from '../../../time/time-range.ts';
import type { RemoteStore } from '../../union-store.ts';
import { mapConcurrently } from '../batches.ts';
import type { IotdbClient } from '../client.ts';
import { SchemaChanged } from '../failures.ts';
import type { PrecisionFinder } from '../precision.ts';
import { localType } from '../server-types.ts';
import { batchByDevice, type DeviceBatch } from './batches.ts';
import { scanBatch } from './scan.ts';
import { isTableSeries, type TableDevice, TableSchema, type TableSeries } from './schema.ts';
import { quoteIdentifier, rowsText } from './sql.ts';

/** An IoTDB server's tables, as the series `root.<database>.<table>.<tags...>.<field>`. */
export class TableStore implements RemoteStore {
  readonly client: IotdbClient;
  readonly schema: TableSchema;
  private readonly precision: PrecisionFinder;
  private readonly tree: RemoteStore;
  private readonly base: Path;
  /** The names under `root` when the server last answered, however long ago. */
  private branches: readonly string[] = [];

  /** `tree` is the same server's tree model. A `level` stands between `root` and the databases. */
  constructor(client: IotdbClient, precision: PrecisionFinder, tree: RemoteStore, level?: string) {
    this.client = client;
    this.precision = precision;
    this.tree = tree;
    this.base = level === undefined ? ['root'] : ['root', level];
    this.schema = new TableSchema(client, this.base);
  }

  async match(pattern: Pattern, context: StoreContext): Promise<readonly SeriesInfo[]> {
    const all = (await this.schema.devices(pattern, context)).flatMap(seriesOf);
    const found = all.filter(({ path }) => patternMatches(pattern, path));
    await this.warnOfSharedNames(new Set(found.map(({ path }) => path[1])), context);
    return found.sort((a, b) => compareCodePoints(a.id, b.id));
  }

  async children(parent: Path, context: StoreContext): Promise<readonly ChildNode[]> {
    const { base, schema } = this;
    if (parent.length > base.length + 1) {
      const tree = new PathTree();
      const devices = await schema.devices([...exactPattern(parent), { kind: 'deep' }], context);
      devices.flatMap(seriesOf).forEach((info) => tree.add(info));
      return tree.children(parent);
    }
    const databases = (await schema.databases(context)).map((name) => [...base, name]);
    const below = databases.filter((path) => isAtOrUnder(path, parent));
    const isDatabase = parent.length > base.length && below.length > 0;
    const names = isDatabase
      ? await schema.tableNames(parent[base.length], context)
      : below.map((path) => path[parent.length]);
    return [...new Set(names)].sort(compareCodePoints).map((name) => ({ name, hasChildren: true }));
  }

  /** With a `condition`, in the server's language, it reads only the points that pass it. */
  async read(
    series: readonly SeriesInfo[],
    range: TimeRange,
    context: StoreContext,
    condition?: string
  ): Promise<readonly Series[]> {
    const batches = range.start < range.end ? batchesOfSeries(series) : [];
    const precision = await this.precision.find(context);
    const parts = await mapConcurrently(batches, (batch) => {
      const inRange = precision.conditionsFor(range, quoteIdentifier(batch.devices[0].table.timeColumn));
      const conditions = [...inRange, ...(condition ? [condition] : [])];
      return scanBatch(batch, { client: this.client, precision, context, conditions }).catch((error) =>
        this.forgetOn(error)
      );
    });
    const byId = new Map(parts.flatMap((part) => [...part]));
    return series.map(({ id, type }) => byId.get(id) ?? emptySeries(type));
  }

  async extent(
    series: readonly SeriesInfo[],
    context: StoreContext,
    within = ALL_TIME
  ): Promise<TimeRange | undefined> {
    const batches = within.start < within.end ? batchesOfSeries(series) : [];
    const precision = await this.precision.find(context);
    const parts = await mapConcurrently(batches, async (batch) => {
      const { devices, items, tagColumns } = batch;
      const time = quoteIdentifier(devices[0].table.timeColumn);
      const fields = [...new Set(items.map(({ field }) => field))];
      const ends = fields
        .map(quoteIdentifier)
        .flatMap((field) => [`first_by(${time}, ${field})`, `last_by(${time}, ${field})`]);
      const grouping = tagColumns.length > 0 ? ` group by ${tagColumns.join(', ')}` : '';
      const sql = `select ${[...tagColumns, ...ends].join(', ')} ${rowsText(devices, precision.conditionsFor(within, time))}${grouping}`;
      const table = await this.client.query(sql, devices.length, context.budget);
      return batch
        .split(table, table.length)
        .flatMap(({ items: own, rows: [row] }) =>
          own
            .map(({ field }) => tagColumns.length + 2 * fields.indexOf(field))
            .flatMap((column) => [table.columns[column][row], table.columns[column + 1][row]])
        );
    });
    const times = parts
      .flat()
      .flatMap((cell) => (typeof cell === 'number' || typeof cell === 'string' ? precision.toMilliseconds(cell) : []));
    return spanOf(times.map((time) => ({ start: time, end: time + 1 })));
  }

  isKnownToHold(pattern: Pattern): boolean {
    return pattern.length < 2 || this.branches.some((name) => stepMatches(pattern[1], name));
  }

  async probe(context: StoreContext): Promise<void> {
    await this.tree.probe(context);
    this.branches = (await this.children(['root'], context)).map(({ name }) => name);
  }

  private async warnOfSharedNames(names: ReadonlySet<string>, context: StoreContext): Promise<void> {
    this.branches = [...new Set([...this.branches, ...names])];
    const inTree = names.size > 0 ? await this.tree.children(['root'], context) : [];
    for (const { name } of inTree.filter((child) => names.has(child.name))) {
      const text =
        `root.${printName(name)} is a name in both of the IoTDB server's data models, so their series are mixed, and the tree model's hide any of the same path. ` +
        'To keep them apart, give the tables a level of their own in the settings ("tableLevel", --table-level).';
      context.notify({ severity: 'warning', text });
    }
  }

  private forgetOn(error: unknown): never {
    if (error instanceof SchemaChanged) {
      this.schema.forget();
    }
    throw error;
  }
}

function seriesOf(device: TableDevice): TableSeries[] {
  return device.table.fields.map(({ name, serverType }) => ({
    ...describeSeries([...device.path, name], localType(serverType)),
    model: 'table',
    serverType,
    device,
    field: name,
  }));
}

function batchesOfSeries(series: readonly SeriesInfo[]): Array<DeviceBatch<TableSeries>> {
  const distinct = new Map(series.filter(isTableSeries).map((info) => [info.id, info]));
  return batchByDevice([...distinct.values()], ({ device }) => device);
}
