import type { BoundSeries } from '../../engine/plan/bound-expression.ts';
import type { DataType, Value } from '../../series/data-type.ts';
import { groupDigits } from '../../limits/limits.ts';
import type { StoreContext } from '../../store/store.ts';
import { overlapOf, type TimeRange } from '../../time/time-range.ts';
import { batchesOf, mapOverlapping } from '../../sources/iotdb/batches.ts';
import type { IotdbClient } from '../../sources/iotdb/client.ts';
import { SchemaChanged } from '../../sources/iotdb/failures.ts';
import type { Precision } from '../../sources/iotdb/precision.ts';
import type { Cell, ServerTable } from '../../sources/iotdb/reply.ts';
import { cellReader } from '../../sources/iotdb/server-types.ts';
import { operandText, selectText } from '../../sources/iotdb/sql-text.ts';
import type { Attempts } from './attempts.ts';
import { type WindowRun, windowRuns, type Windows } from './windows.ts';

const PAGE_CELLS = 200_000;
const FIGURES_PER_STATEMENT = 100;

/** One aggregate call in the server's language. */
export interface Figure {
  readonly sql: string;
  /** `time` is in the server's ticks, and arrives in milliseconds. */
  readonly type: DataType | 'time';
}

/** A figure's value in each window, or its one value if there are no windows. */
export type FigureValues = Array<Value | null>;

export interface Rows {
  readonly range: TimeRange;
  readonly condition?: string;
  readonly windows?: Windows;
}

export interface Server {
  readonly client: IotdbClient;
  readonly precision: Precision;
  readonly context: StoreContext;
  readonly attempts: Attempts;
}

/** The windows must not overlap. The values are by each figure's text. Those that the server failed on are missing. */
export async function askFigures(
  figures: readonly Figure[],
  rows: Rows,
  server: Server
): Promise<ReadonlyMap<string, FigureValues>> {
  // Asked for one aggregate twice, the server leaves out a column.
  const distinct = [...new Map(figures.map((figure) => [figure.sql, figure])).values()];
  const windows = rows.windows ? `, in ${groupDigits(rows.windows.starts.length)} windows` : '';
  const bySql = new Map<string, FigureValues>();
  await mapOverlapping(batchesOf(distinct, FIGURES_PER_STATEMENT), async (batch) => {
    const description = figuresText(batch, rows, server.precision) + windows;
    const values = await server.attempts.attempt(description, () => fetchFigures(batch, rows, server));
    values?.forEach((own, i) => bySql.set(batch[i].sql, own));
  });
  return bySql;
}

function figuresText(figures: readonly Figure[], { range, condition }: Rows, precision: Precision): string {
  return selectText(
    figures.map(({ sql }) => sql),
    [...precision.conditionsFor(range), ...(condition ? [condition] : [])]
  );
}

async function fetchFigures(figures: readonly Figure[], rows: Rows, server: Server): Promise<FigureValues[]> {
  const { client, precision, context } = server;
  const { windows } = rows;
  const count = windows?.starts.length ?? 1;
  context.budget.reservePoints(count * figures.length);
  const values = figures.map((): FigureValues => new Array(count).fill(null));
  const keep = (table: ServerTable, windowOf: (row: number) => number): void => {
    if (table.names.length !== figures.length) {
      throw new SchemaChanged();
    }
    const readers = figures.map((figure) => figureReader(figure, precision));
    for (let row = 0; row < table.length; row++) {
      const window = windowOf(row);
      table.columns.forEach((cells, i) => {
        const cell = cells[row];
        if (cell !== null) {
          values[i][window] = readers[i](cell);
        }
      });
    }
  };

  if (!windows) {
    keep(await client.query(figuresText(figures, rows, precision), 1, context.budget), () => 0);
    return values;
  }
  for (const run of windowRuns(windows)) {
    for (let from = run.from; from < run.to;) {
      let to = from;
      const statement = (most: number): string => {
        to = Math.min(run.to, from + most);
        return pageText(figures, rows, windows, { ...run, from, to }, precision);
      };
      const { table } = await client.page(statement, Math.ceil(PAGE_CELLS / figures.length), context.budget);
      const start = windows.starts[from];
      keep(table, (row) => from + (precision.toMilliseconds(table.times?.[row] ?? NaN) - start) / run.step);
      from = to;
    }
  }
  return values;
}

function pageText(
  figures: readonly Figure[],
  rows: Rows,
  windows: Windows,
  run: WindowRun,
  precision: Precision
): string {
  const span = { start: windows.starts[run.from], end: windows.ends[run.to - 1] };
  const select = figuresText(figures, { ...rows, range: overlapOf(rows.range, span) }, precision);
  const bounds = `[${precision.toTicks(span.start)}, ${precision.toTicks(span.end)})`;
  return `${select} group by (${bounds}, ${run.length}ms, ${run.step}ms)`;
}

function figureReader({ type }: Figure, precision: Precision): (cell: NonNullable<Cell>) => Value {
  return type === 'time'
    ? (cell) => precision.toMilliseconds(typeof cell === 'string' ? cell : Number(cell))
    : cellReader(type);
}

/** How many points in a range each series has, which the server knows without reading them. */
export async function countPoints(
  series: readonly BoundSeries[],
  range: TimeRange,
  server: Server
): Promise<(expr: BoundSeries) => number> {
  const countOf = ({ info }: BoundSeries): Figure => ({ sql: `count(${operandText(info.path)})`, type: 'DOUBLE' });
  const counts = await askFigures(series.map(countOf), { range }, server);
  return (expr) => Number(counts.get(countOf(expr).sql)?.[0] ?? 0);
}
