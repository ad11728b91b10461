import { printPath } from '../../../paths/path.ts';
import type { Series } from '../../../series/series.ts';
import type { StoreContext } from '../../../store/store.ts';
import type { TimeRange } from '../../../time/time-range.ts';
import type { IotdbClient } from '../client.ts';
import { SchemaChanged } from '../failures.ts';
import { ColumnReader } from '../column-reader.ts';
import type { Precision } from '../precision.ts';
import type { ServerSeries } from '../server-types.ts';
import { SharedTimes } from '../../../series/shared-times.ts';
import { operandText, selectText } from './sql.ts';

const PAGE_CELLS = 200_000;
const MAX_PAGE_ROWS = 100_000;

export interface ScanRequest {
  /** No two are the same. */
  readonly columns: readonly ServerSeries[];
  readonly range: TimeRange;
  /** Must not depend on other rows, as each page is a statement of its own. */
  readonly condition?: string;
}

/** Reads rows a page at a time. Each page starts after the last time of the one before, in the server's own ticks. */
export class Scan {
  private readonly client: IotdbClient;
  private readonly precision: Precision;
  private readonly context: StoreContext;

  constructor(client: IotdbClient, precision: Precision, context: StoreContext) {
    this.client = client;
    this.precision = precision;
    this.context = context;
  }

  private statement({ columns, range, condition }: ScanRequest, after?: number | string): string {
    const conditions = [
      ...(after === undefined ? [] : [`time > ${after}`]),
      ...this.precision.conditionsFor(after === undefined ? range : { start: -Infinity, end: range.end }),
      ...(condition ? [condition] : []),
    ];
    return selectText(
      columns.map(({ path }) => operandText(path)),
      conditions
    );
  }

  /** Short series share one request. Long ones go on device by device, and so are spared each other's nulls. */
  async read(request: ScanRequest): Promise<Series[]> {
    const readers = new Map(request.columns.map((column) => [column, new ColumnReader(column.serverType)]));
    const firstEnd = await this.readPage(request, readers);
    for (const columns of firstEnd === undefined ? [] : byDevice(request.columns)) {
      for (let after = firstEnd; after !== undefined;) {
        after = await this.readPage({ ...request, columns }, readers, after);
      }
    }
    const shared = new SharedTimes();
    return [...readers]
      .map(([{ id }, points]) => points.finish(id, this.context.notify))
      .map((series) => ({ ...series, times: shared.share(series.times) }));
  }

  /** Gives the page's last time if more may follow. */
  private async readPage(
    request: ScanRequest,
    readers: ReadonlyMap<ServerSeries, ColumnReader>,
    after?: number | string
  ): Promise<number | string | undefined> {
    const { columns } = request;
    const { budget } = this.context;
    const { table, isFull } = await this.client.page(
      (rows) => `${this.statement(request, after)} limit ${rows}`,
      Math.min(MAX_PAGE_ROWS, Math.ceil(PAGE_CELLS / columns.length)),
      budget
    );
    const isAsListed = columns.every(({ serverType }, i) => (table.types?.[i] ?? serverType) === serverType);
    if (table.names.length !== columns.length || !isAsListed) {
      throw new SchemaChanged();
    }
    const times = (table.times ?? []).map((ticks) => this.precision.toMilliseconds(ticks));
    table.columns.forEach((cells, i) => {
      budget.reservePoints(cells.reduce<number>((count, cell) => count + Number(cell !== null), 0));
      readers.get(columns[i])?.add(times, cells);
    });
    return isFull ? table.times?.at(-1) : undefined;
  }
}

function byDevice(columns: readonly ServerSeries[]): ServerSeries[][] {
  const groups = new Map<string, ServerSeries[]>();
  for (const column of columns) {
    const device = printPath(column.path.slice(0, -1));
    groups.set(device, [...(groups.get(device) ?? []), column]);
  }
  return [...groups.values()];
}
