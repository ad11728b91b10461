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
    describe: (partials, rows, precision) => statementFor(batchesOf(partials)[0], rows, precision),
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

function callText({ name, args, inputType }: Partial): string {
  const x = args[args.length - 1];
  // In a group, some versions find no highest FLOAT or DOUBLE unless one is above zero.
  if (!isInteger(inputType) && (name === 'max_value' || name === 'max_by')) {
    return name === 'max_value' ? `-min(-(${x}))` : `min_by(time, -(${x}))`;
  }
  return `${CALLS[name]}${x})`;
}

function distinctCalls({ items }: DeviceBatch<Partial>): string[] {
  return [...new Set(items.map(callText))];
}

/** Its columns are the tags, the calls, and then the start of the window. */
function statementFor(
  batch: DeviceBatch<Partial>,
  { range, condition }: Rows,
  precision: Precision,
  window?: string
): string {
  const { devices, tagColumns } = batch;
  const bins = window ? [window] : [];
  const keys = [...tagColumns, ...bins];
  const from = rowsText(devices, [...precision.conditionsFor(range), ...(condition ? [condition] : [])]);
  const grouping = keys.length > 0 ? ` group by ${keys.join(', ')}` : '';
  return `select ${[...tagColumns, ...distinctCalls(batch), ...bins].join(', ')} ${from}${grouping}`;
}

async function fetchFromTable(
  partials: readonly Partial[],
  rows: Rows,
  { precision, context }: Server,
  { client }: TableStore
): Promise<PartialValues[]> {
  const { windows } = rows;
  const [batch] = batchesOf(partials);
  const { devices, tagColumns } = batch;
  const calls = distinctCalls(batch);
  const values = new Map(partials.map((partial) => [partial, emptyValues(rows)]));
  const keep = (table: ServerTable, windowOf: (row: number) => number): void => {
    for (const { items, rows: own } of batch.split(table, table.length)) {
      for (const partial of items) {
        const read = partialReader(partial, precision);
        const cells = table.columns[tagColumns.length + calls.indexOf(callText(partial))];
        const kept = values.get(partial) ?? [];
        own.forEach((row) => kept.fill(read(cells[row]), windowOf(row), windowOf(row) + 1));
      }
    }
  };

  if (!windows) {
    keep(await client.query(statementFor(batch, rows, precision), devices.length, context.budget), () => 0);
    return [...values.values()];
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
          `date_bin(${run.step}ms, time, ${precision.toTicks(start)})`
        );
      };
      const { table } = await client.page(
        statement,
        Math.max(devices.length, Math.ceil(PAGE_CELLS / calls.length)),
        context.budget
      );
      const starts = table.columns[table.columns.length - 1] as ReadonlyArray<number | string>;
      keep(table, (row) => from + (precision.toMilliseconds(starts[row]) - start) / run.step);
      from = to;
    }
  }
  return [...values.values()];
}
