import type { Series } from '../../series/series.ts';
import type { StoreContext } from '../../series/store.ts';
import type { TimeRange } from '../../series/time-range.ts';
import type { IotdbClient } from './client.ts';
import { SchemaChanged } from './failures.ts';
import { PointCollector } from './point-collector.ts';
import type { Precision } from './precision.ts';
import { whereClause } from './sql-text.ts';

const PAGE_CELLS = 200_000;
const MOST_PAGE_ROWS = 100_000;

export interface ScanColumn {
  /** An expression in the server's language that gives one column. No two in a scan are the same. */
  readonly sql: string;
  readonly name: string;
  readonly serverType: string;
}

export interface ScanRequest {
  readonly columns: readonly ScanColumn[];
  readonly from: string;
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

  statement({ columns, from, range, condition }: ScanRequest, after?: number | string): string {
    const conditions = [
      ...(after === undefined ? [] : [`time > ${after}`]),
      ...this.precision.conditionsFor(after === undefined ? range : { start: -Infinity, end: range.end }),
      ...(condition ? [condition] : []),
    ];
    return `select ${columns.map(({ sql }) => sql).join(', ')} from ${from}${whereClause(conditions)}`;
  }

  /**
   * `split` divides the columns for the pages after the first. Series of many devices share one request if they are
   * short, and are spared each other's nulls if they are long.
   */
  async read(request: ScanRequest, split = (all: readonly ScanColumn[]) => [all]): Promise<Series[]> {
    const collectors = new Map(request.columns.map((column) => [column, new PointCollector(column.serverType)]));
    const firstEnd = await this.readPage(request, collectors);
    for (const columns of firstEnd === undefined ? [] : split(request.columns)) {
      for (let after = firstEnd; after !== undefined;) {
        after = await this.readPage({ ...request, columns }, collectors, after);
      }
    }
    return shareTimes([...collectors].map(([{ name }, points]) => points.finish(name, this.context.notify)));
  }

  /** Gives the page's last time if more may follow. */
  private async readPage(
    request: ScanRequest,
    collectors: ReadonlyMap<ScanColumn, PointCollector>,
    after?: number | string
  ): Promise<number | string | undefined> {
    const { columns } = request;
    const { budget } = this.context;
    const { table, isFull } = await this.client.page(
      (rows) => `${this.statement(request, after)} limit ${rows}`,
      Math.min(MOST_PAGE_ROWS, Math.ceil(PAGE_CELLS / columns.length)),
      budget
    );
    const isAsListed = columns.every(({ serverType }, i) => (table.types?.[i] ?? serverType) === serverType);
    if (table.names.length !== columns.length || !isAsListed) {
      throw new SchemaChanged();
    }
    const times = (table.times ?? []).map((ticks) => this.precision.toMilliseconds(ticks));
    table.columns.forEach((cells, i) => {
      budget.reservePoints(cells.reduce<number>((count, cell) => count + Number(cell !== null), 0));
      collectors.get(columns[i])?.add(times, cells);
    });
    return isFull ? table.times?.at(-1) : undefined;
  }
}

/** Series that share their array of times need no join. */
function shareTimes(all: readonly Series[]): Series[] {
  let shared: Float64Array = new Float64Array(0);
  return all.map((series) => {
    const { times } = series;
    if (times.length !== shared.length || times.some((time, i) => time !== shared[i])) {
      shared = times;
    }
    return { ...series, times: shared };
  });
}
