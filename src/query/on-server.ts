import { macroNumber, macrosInText } from '../engine/analysis/macros.ts';
import type { QueryContext } from '../engine/context.ts';
import { tableOfRows } from '../engine/output/table.ts';
import type { ResultSeries, Result, Table, TableColumn } from '../engine/result.ts';
import { QueryError } from '../diagnostics/errors.ts';
import { parsePath, printPath } from '../paths/path.ts';
import type { IotdbServer } from '../sources/iotdb/server.ts';
import { ColumnReader } from '../sources/iotdb/column-reader.ts';
import type { Precision } from '../sources/iotdb/precision.ts';
import { requireReadOnly } from '../sources/iotdb/read-only.ts';
import type { Cell, ServerTable } from '../sources/iotdb/reply.ts';
import { cellReader, localType } from '../sources/iotdb/server-types.ts';

const MAX_ROWS = 1_000_000;
const RANGE_MACRO = /\$(?:__(timeFilter|from|to)\b|\{__(timeFilter|from|to)\})/g;
const PATH_IN_NAME = /\broot(?:\.(?:[\w*\u2e80-\u9fff]+|`[^`]*`))+/g;

interface Column {
  readonly name: string;
  readonly serverType: string;
  readonly cells: readonly Cell[];
  /** It tells the rows of one curve from another's: the device, or a tag of GROUP BY TAGS. */
  readonly isKey: boolean;
}

/** Sends a statement as it was typed, but for the macros. The dialect, and any of its defects, are the server's. */
export async function runOnServer(
  sql: string,
  server: IotdbServer | undefined,
  context: QueryContext
): Promise<Result> {
  if (!server) {
    const message =
      'The statement is set to run on the IoTDB server, and there is none. Connect one, or turn that option off.';
    throw new QueryError('statement', message);
  }
  // The client checks again, but only after the server has been asked for its precision.
  requireReadOnly(sql);
  const { budget, range, ignoreRange, notify } = context;
  const precision = await server.precision.find(context);
  if (range && !ignoreRange && /^\s*select/i.test(sql) && !sql.match(RANGE_MACRO)) {
    notify({
      severity: 'info',
      text: 'On the server, the time range applies only through macros such as $__timeFilter.',
    });
  }
  const executed = withMacros(sql, precision, context);
  const table = await server.client.query(executed, MAX_ROWS, budget);
  budget.reservePoints(table.length * table.names.length);

  const times = table.times?.map((ticks) => precision.toMilliseconds(ticks));
  const columns = columnsOf(table, sql, precision);
  const groups = rowsByKey(columns, table.length);
  const isLast = /^\s*select\s+last\s/i.test(sql);
  const isListing = !/^\s*select/i.test(sql) || isLast || (!times && groups.size < table.length);
  const shapeOfSelect = times ? 'series' : 'scalars';
  return {
    shape: isListing ? 'listing' : shapeOfSelect,
    severalPerDevice: true,
    executed,
    statistics: {
      seriesRead: columns.length,
      pointsRead: table.length * columns.length,
      reduced: false,
      pushdownSteps: [],
    },
    table: () => tableOf(columns, times, table.length),
    series: () => (isListing ? [] : [...groups].flatMap(([key, rows]) => curvesOf(columns, times, key, rows, context))),
  };
}

/** Instants are in the server's ticks. */
function withMacros(sql: string, precision: Precision, context: QueryContext): string {
  const range = { start: 0, end: sql.length };
  const instant = (name: string): number => macroNumber({ kind: 'variable', text: `$__${name}`, range }, context);
  const withRange = sql.replace(RANGE_MACRO, (_, plain: string | undefined, braced: string) => {
    const name = plain ?? braced;
    return name === 'timeFilter'
      ? `(${precision.conditionsFor({ start: instant('from'), end: instant('to') + 1 }).join(' and ')})`
      : String(precision.toTicks(instant(name)));
  });
  return macrosInText(withRange, range, context);
}

function columnsOf({ names, types, columns }: ServerTable, sql: string, precision: Precision): Column[] {
  const tags = /\btags\s*\(([^)]*)\)/.exec(sql.toLowerCase())?.[1].split(',').length ?? 0;
  const groupKeys = /\bgroup\s+by\b/i.test(sql) ? tags : 0;
  const keys = /\balign\s+by\s+device\b/i.test(sql) ? 1 : groupKeys;
  return names.map((name, i) => {
    const cells =
      name === '__endTime' ? columns[i].map((ticks) => precision.toMilliseconds(String(ticks))) : columns[i];
    return { name, cells, serverType: types?.[i] ?? typeOfCells(cells), isKey: i < keys };
  });
}

function typeOfCells(cells: readonly Cell[]): string {
  const known = cells.filter((cell) => cell !== null);
  if (known.length === 0 || known.some((cell) => typeof cell === 'string')) {
    return 'TEXT';
  }
  if (typeof known[0] === 'boolean') {
    return 'BOOLEAN';
  }
  return known.every(Number.isSafeInteger) ? 'INT64' : 'DOUBLE';
}

function rowsByKey(columns: readonly Column[], length: number): Map<string, number[]> {
  const keys = columns.filter(({ isKey }) => isKey);
  const groups = new Map<string, number[]>();
  for (let row = 0; row < length; row++) {
    const key = keys.map(({ cells }) => cells[row]).join(', ');
    const rows = groups.get(key) ?? [];
    groups.set(key, rows);
    rows.push(row);
  }
  return groups;
}

function tableOf(columns: readonly Column[], times: readonly number[] | undefined, length: number): Table {
  const all = times ? [{ name: 'Time', serverType: 'INT64', cells: times }, ...columns] : columns;
  return {
    length,
    columns: all.map(({ name, serverType, cells }): TableColumn => {
      const read = cellReader(serverType);
      const rows = cells.map((cell) => [cell === null ? null : read(cell)]);
      const [column] = tableOfRows({ [name]: localType(serverType) }, rows).columns;
      return name === '__endTime' ? { ...column, role: 'endTime' } : column;
    }),
  };
}

function curvesOf(
  columns: readonly Column[],
  times: readonly number[] | undefined,
  key: string,
  rows: readonly number[],
  { notify }: QueryContext
): ResultSeries[] {
  const ascending = times ? rows.toSorted((a, b) => times[a] - times[b]) : rows;
  const ownTimes = ascending.map((row) => times?.[row] ?? 0);
  return columns
    .filter(({ name, isKey }) => !isKey && name !== '__endTime')
    .map(({ name, serverType, cells }) => {
      const points = new ColumnReader(serverType);
      points.add(
        ownTimes,
        ascending.map((row) => cells[row])
      );
      const device = key || deviceIn(name);
      const shortName = device === undefined ? name : name.replaceAll(`${device}.`, '');
      return { name, shortName, aliased: false, device, points: points.finish(name, notify) };
    });
}

function deviceIn(columnName: string): string | undefined {
  const paths = columnName.match(PATH_IN_NAME) ?? [];
  const devices = new Set(paths.map((text) => printPath(parsePath(text)?.slice(0, -1) ?? [])));
  return devices.size === 1 ? [...devices][0] : undefined;
}
