import { QueryError } from '../../../diagnostics/errors.ts';
import type { Series } from '../../../series/series.ts';
import { SharedTimes } from '../../../series/shared-times.ts';
import type { StoreContext } from '../../../store/store.ts';
import type { IotdbClient } from '../client.ts';
import { ColumnReader } from '../column-reader.ts';
import { SchemaChanged } from '../failures.ts';
import type { Precision } from '../precision.ts';
import type { DeviceBatch } from './batches.ts';
import type { TableSeries } from './schema.ts';
import { quoteIdentifier, rowsText } from './sql.ts';

const PAGE_CELLS = 200_000;
const MIN_PAGE_ROWS = 100;

export interface TableScan {
  readonly client: IotdbClient;
  readonly precision: Precision;
  readonly context: StoreContext;
  readonly conditions: readonly string[];
}

/** Reads the series of a batch, a page at a time in the order of time. */
export async function scanBatch(batch: DeviceBatch<TableSeries>, scan: TableScan): Promise<Map<string, Series>> {
  const { client, precision, context } = scan;
  const { items, devices, tagColumns } = batch;
  const readers = new Map(items.map((info) => [info, new ColumnReader(info.serverType)]));
  const fields = [...new Set(items.map(({ field }) => field))];
  const time = quoteIdentifier(devices[0].table.timeColumn);
  const columns = [...tagColumns, time, ...fields.map(quoteIdentifier)];
  const hasValue = `(${fields.map((field) => `${quoteIdentifier(field)} is not null`).join(' or ')})`;
  const pageRows = Math.max(MIN_PAGE_ROWS, Math.ceil(PAGE_CELLS / columns.length));
  for (let resumption: string[] | undefined = []; resumption;) {
    const from = rowsText(devices, [...scan.conditions, ...resumption, hasValue]);
    const statement = (rows: number): string => `select ${columns.join(', ')} ${from} order by ${time} limit ${rows}`;
    const { table, isFull } = await client.page(statement, pageRows, context.budget);
    const ticks = table.columns[tagColumns.length] as ReadonlyArray<number | string>;
    const lastTick = ticks[table.length - 1];
    // A full page may end among the rows of one time, so that time is left for the next page.
    const length = isFull ? ticks.indexOf(lastTick) : table.length;
    if (isFull && length === 0) {
      throw new QueryError(
        'source',
        'The IoTDB server gives too few rows at once. Raise its rest_query_default_row_size_limit.'
      );
    }
    for (const { items: own, rows } of batch.split(table, length)) {
      const times = rows.map((row) => precision.toMilliseconds(ticks[row]));
      for (const info of own) {
        const column = tagColumns.length + 1 + fields.indexOf(info.field);
        if (table.types?.[column] !== info.serverType) {
          throw new SchemaChanged();
        }
        context.budget.reservePoints(rows.length);
        readers.get(info)?.add(
          times,
          rows.map((row) => table.columns[column][row])
        );
      }
    }
    resumption = isFull ? [`${time} >= ${lastTick}`] : undefined;
  }
  const shared = new SharedTimes();
  const all = [...readers].map(([{ id }, reader]) => ({ id, series: reader.finish(id, context.notify) }));
  return new Map(all.map(({ id, series }) => [id, { ...series, times: shared.share(series.times) }]));
}
