import type { BoundSeries } from '../../engine/plan/bound-expression.ts';
import { groupDigits } from '../../limits/limits.ts';
import type { Value } from '../../series/data-type.ts';
import { mapConcurrently } from '../../sources/iotdb/batches.ts';
import type { Precision } from '../../sources/iotdb/precision.ts';
import type { Cell } from '../../sources/iotdb/reply.ts';
import { cellReader } from '../../sources/iotdb/server-types.ts';
import type { TimeRange } from '../../time/time-range.ts';
import type { Partial, PartialValues, Rows, Server } from './data-model.ts';

/** About how many values one reply should hold. */
export const PAGE_CELLS = 200_000;

/** Those that the server failed on are missing from the answer. */
export async function fetchPartials(
  partials: readonly Partial[],
  rows: Rows,
  server: Server
): Promise<ReadonlyMap<Partial, PartialValues>> {
  const { model, precision, context, log } = server;
  const windows = rows.windows ? `, in ${groupDigits(rows.windows.starts.length)} windows` : '';
  const found = new Map<Partial, PartialValues>();
  await mapConcurrently(model.batch(partials, rows), async (batch) => {
    context.budget.reservePoints((rows.windows?.starts.length ?? 1) * batch.length);
    const values = await log.attempt(model.describe(batch, rows, precision) + windows, () =>
      model.fetch(batch, rows, server)
    );
    values?.forEach((own, i) => found.set(batch[i], own));
  });
  return found;
}

/** How many points in a range each series has, which the server knows without reading them. */
export async function countPoints(
  series: readonly BoundSeries[],
  range: TimeRange,
  server: Server
): Promise<(expr: BoundSeries) => number> {
  const partials = series.map(({ info }): Partial => ({
    name: 'count',
    args: [server.model.operand(info)],
    inputType: info.type,
    series: info,
    type: 'DOUBLE',
  }));
  const found = await fetchPartials(partials, { range }, server);
  const counts = new Map(series.map((expr, i) => [expr, Number(found.get(partials[i])?.[0] ?? 0)]));
  return (expr) => counts.get(expr) ?? 0;
}

export function emptyValues({ windows }: Rows): PartialValues {
  return new Array(windows?.starts.length ?? 1).fill(null);
}

export function partialReader({ type }: Partial, precision: Precision): (cell: Cell) => Value | null {
  const read =
    type === 'time'
      ? (cell: Cell) => precision.toMilliseconds(typeof cell === 'string' ? cell : Number(cell))
      : cellReader(type);
  return (cell) => (cell === null ? null : read(cell));
}
