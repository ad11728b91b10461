import { QueryError } from '../../diagnostics/errors.ts';
import {
  type BoundExpression,
  seesOtherRows,
  seriesUnder,
  subexpressionsOf,
} from '../../engine/plan/bound-expression.ts';
import type { PartialName } from '../../functions/framework/decomposition.ts';
import { printPath } from '../../paths/path.ts';
import { isInteger } from '../../series/data-type.ts';
import type { Precision } from '../../sources/iotdb/precision.ts';
import type { ServerTable } from '../../sources/iotdb/reply.ts';
import { batchByDevice, type DeviceBatch } from '../../sources/iotdb/table/batches.ts';
import { isTableSeries, type TableSeries } from '../../sources/iotdb/table/schema.ts';
import { quoteIdentifier, rowsText } from '../../sources/iotdb/table/sql.ts';
import type { TableStore } from '../../sources/iotdb/table/table-store.ts';
import type { SeriesInfo } from '../../store/store.ts';
import { overlapOf } from '../../time/time-range.ts';
import type { DataModel, Partial, PartialValues, Rows, Server } from './data-model.ts';
import { emptyValues, PAGE_CELLS, partialReader } from './partials.ts';
import { TIME_OPERAND } from './translator.ts';
import { windowRuns } from './windows.ts';

/** Where it computes an expression, IoTDB 2.0.1 fails or drops rows beyond 1,000 groups. */
const MAX_COMPUTED_GROUPS = 512;

/** How each call begins, up to its last argument. */
const CALLS: Readonly<Record<PartialName, string>> = {
  count: 'count(',
  sum: 'sum(',
  var_pop: 'var_pop(',
  min_value: 'min(',
  max_value: 'max(',
  min_time: 'first_by(time, ',
  max_time: 'last_by(time, ',
  first_value: 'first(',
  last_value: 'last(',
  min_by: 'min_by(time, ',
  max_by: 'max_by(time, ',
};

export function tableModel(store: TableStore): DataModel {
  return {
    // The statements here call the time by its usual name.
    holds: (info) => isTableSeries(info) && info.device.table.timeColumn === 'time',
    operand: (info) => quoteIdentifier(inTable(info).field),
    startsWith: () => undefined,
    canEvaluate,
    batch: (partials, rows) =>
      hasGaps(rows) ? [] : batchesOf(partials.filter(isSupported)).map(({ items }) => [...items]),
    describe(partials, rows, precision) {
      const [batch] = batchesOf(partials);
      return statementFor(batch, rows, precision, distinctCalls(batch, !isPlain(batch, rows)));
    },
    fetch: (partials, rows, server) => fetchFromTable(partials, rows, server, store),
    read: (series, range, context, condition) => store.read(series, range, context, condition),
  };
}

/** A row belongs to one device, and may be there for a field that the statement does not name. */
function canEvaluate(expr: BoundExpression, filter: BoundExpression | undefined): boolean {
  const devices = seriesUnder(filter ? [expr, filter] : [expr]).map(({ info }) => printPath(inTable(info).device.path));
  // With a null operand, AND and OR are null there and false here. That is the same only at the top of a filter.
  const isLogic = ({ syntax }: BoundExpression): boolean => syntax.kind === 'and' || syntax.kind === 'or';
  const nestsLogic = filter && subexpressionsOf([filter]).some((part) => !isLogic(part) && part.inputs.some(isLogic));
  return new Set(devices).size === 1 && !nestsLogic && !subexpressionsOf([expr]).some(seesOtherRows);
}

/** MIN_BY and MAX_BY treat a null first argument in another way here, and the time is never null. */
function isSupported({ args }: Partial): boolean {
  return args.length === 1 || args[0] === TIME_OPERAND;
}

/** DATE_BIN makes only windows that adjoin. */
function hasGaps({ windows }: Rows): boolean {
  return windows !== undefined && windowRuns(windows).some(({ length, step }) => length !== step);
}

function inTable(info: SeriesInfo): TableSeries {
  if (!isTableSeries(info)) {
    throw new Error(`${info.id} is not of the table model.`);
  }
  return info;
}

function batchesOf(partials: readonly Partial[]): Array<DeviceBatch<Partial>> {
  return batchByDevice(partials, ({ series }) => inTable(series).device);
}

/**
 * Whether the server can aggregate as it scans, because nothing has to be computed. That is far quicker. It is also the
 * only way in which IoTDB 2.0.1 groups many rows correctly.
 */
function isPlain({ items }: DeviceBatch<Partial>, { condition }: Rows): boolean {
  return !condition && items.every(({ args, series }) => args.at(-1) === quoteIdentifier(inTable(series).field));
}

/** Outside a scan, some versions find no highest FLOAT or DOUBLE of a group unless one is above zero. */
function mayMissMaximum({ name, inputType }: Partial): boolean {
  return !isInteger(inputType) && (name === 'max_value' || name === 'max_by');
}

function callText(partial: Partial, negates: boolean): string {
  const { name, args } = partial;
  const x = args[args.length - 1];
  if (negates && mayMissMaximum(partial)) {
    return name === 'max_value' ? `-min(-(${x}))` : `min_by(time, -(${x}))`;
  }
  return `${CALLS[name]}${x})`;
}

function distinctCalls({ items }: DeviceBatch<Partial>, negates: boolean): string[] {
  return [...new Set(items.map((partial) => callText(partial, negates)))];
}

/** Its columns are the tags, the calls, and then the start of the window. */
function statementFor(
  batch: DeviceBatch<Partial>,
  { range, condition }: Rows,
  precision: Precision,
  calls: readonly string[],
  window?: string
): string {
  const { devices, tagColumns } = batch;
  const bins = window ? [window] : [];
  const keys = [...tagColumns, ...bins];
  const from = rowsText(devices, [...precision.conditionsFor(range), ...(condition ? [condition] : [])]);
  const grouping = keys.length > 0 ? ` group by ${keys.join(', ')}` : '';
  return `select ${[...tagColumns, ...calls, ...bins].join(', ')} ${from}${grouping}`;
}

/** With `negates`, a maximum is asked for as the minimum of the negated values. */
async function fetchFromTable(
  partials: readonly Partial[],
  rows: Rows,
  server: Server,
  store: TableStore,
  negates = !isPlain(batchesOf(partials)[0], rows)
): Promise<PartialValues[]> {
  const { precision, context } = server;
  const { client } = store;
  const { windows } = rows;
  const [batch] = batchesOf(partials);
  const { devices, tagColumns } = batch;
  const calls = distinctCalls(batch, negates);
  const pageRows = negates ? MAX_COMPUTED_GROUPS : Math.ceil(PAGE_CELLS / calls.length);
  const values = new Map(partials.map((partial) => [partial, emptyValues(rows)]));
  let lacksMaximum = false;
  const keep = (table: ServerTable, windowOf: (row: number) => number): void => {
    for (const { items, rows: own } of batch.split(table, table.length)) {
      if (new Set(own.map(windowOf)).size < own.length) {
        throw new QueryError('statement', 'IoTDB gave several rows for one group.');
      }
      for (const partial of items) {
        const read = partialReader(partial, precision);
        const cells = table.columns[tagColumns.length + calls.indexOf(callText(partial, negates))];
        const kept = values.get(partial) ?? [];
        own.forEach((row) => kept.fill(read(cells[row]), windowOf(row), windowOf(row) + 1));
        lacksMaximum ||= mayMissMaximum(partial) && own.some((row) => cells[row] === null);
      }
    }
  };
  const finish = async (): Promise<PartialValues[]> =>
    lacksMaximum && !negates ? fetchFromTable(partials, rows, server, store, true) : [...values.values()];

  if (!windows) {
    keep(await client.query(statementFor(batch, rows, precision, calls), devices.length, context.budget), () => 0);
    return finish();
  }
  for (const run of windowRuns(windows)) {
    for (let from = run.from; from < run.to;) {
      const start = windows.starts[from];
      let to = from;
      const statement = (maxRows: number): string => {
        to = Math.min(run.to, from + Math.max(1, Math.floor(maxRows / devices.length)));
        const range = overlapOf(rows.range, { start, end: windows.ends[to - 1] });
        return statementFor(
          batch,
          { ...rows, range },
          precision,
          calls,
          `date_bin(${run.step}ms, time, ${precision.toTicks(start)})`
        );
      };
      const { table } = await client.page(statement, Math.max(devices.length, pageRows), context.budget);
      const starts = table.columns[table.columns.length - 1] as ReadonlyArray<number | string>;
      keep(table, (row) => from + (precision.toMilliseconds(starts[row]) - start) / run.step);
      from = to;
    }
  }
  return finish();
}
