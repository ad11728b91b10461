import { type BoundExpression, seriesUnder } from '../../engine/plan/bound-expression.ts';
import { type DataType, isInteger, type Value } from '../../series/data-type.ts';
import type { Series } from '../../series/series.ts';
import { SeriesBuilder } from '../../series/series-builder.ts';
import { overlapOf, type TimeRange } from '../../time/time-range.ts';
import { pixelWidth, POINTS_PER_PIXEL } from '../frames/downsampling.ts';
import type { PartialName } from '../../functions/framework/decomposition.ts';
import type { Partial, PartialValues, Rows, Server } from './data-model.ts';
import { fetchPartials } from './partials.ts';
import { isANumber, isFalse, TIME_OPERAND, translateValue } from './translator.ts';
import type { Windows } from './windows.ts';

export interface Canvas {
  readonly pixels: number;
  /** What the pixels cover. By default the extent of the points. */
  readonly visible?: TimeRange;
}

/**
 * The points that the panel's downsampling would keep of an expression, or nothing if it would keep them all. They are put
 * together from aggregates for each pixel, because the server's own M4 fails on long series.
 */
export async function downsampleOnServer(
  expr: BoundExpression,
  rows: Rows,
  canvas: Canvas,
  server: Server
): Promise<Series | undefined> {
  const sql = expr.type === 'TEXT' ? undefined : translateValue(expr, server.model);
  if (!sql) {
    return undefined;
  }
  const isBoolean = expr.type === 'BOOLEAN';
  const x = isBoolean ? `cast(${sql} as int32)` : sql;
  const type = isBoolean ? 'INT32' : expr.type;
  const series = seriesUnder([expr])[0].info;
  const partial = (name: PartialName, result: Partial['type'], args = [x]): Partial => ({
    name,
    args,
    inputType: type,
    series,
    type: result,
  });
  const ends = [
    partial('min_time', 'time'),
    partial('first_value', type),
    partial('max_time', 'time'),
    partial('last_value', type),
  ];
  const peaks = [
    partial('min_by', 'time', [TIME_OPERAND, x]),
    partial('min_value', type),
    partial('max_by', 'time', [TIME_OPERAND, x]),
    partial('max_value', type),
  ];
  const visible = canvas.visible ?? (await extentOf([ends[0], ends[2]], rows, server));
  if (!visible) {
    return undefined;
  }
  const windows = pixelWindows(visible, rows.range, canvas.pixels);
  const ask = (partials: readonly Partial[], only?: string): Promise<PartialValues[] | undefined> => {
    const condition = [rows.condition, only].filter(Boolean).join(' and ');
    return fetchAll(partials, { range: rows.range, condition, windows }, server);
  };

  const [counts, sums, ...pairs] =
    (await ask([partial('count', 'DOUBLE'), partial('sum', 'DOUBLE'), ...ends, ...peaks])) ?? [];
  if (
    !counts ||
    counts.reduce<number>((total, count) => total + Number(count), 0) <= POINTS_PER_PIXEL * canvas.pixels
  ) {
    return undefined;
  }
  if (isInteger(type) || !sums.some(Number.isNaN)) {
    // The server misses a peak at the very end of its type's range.
    const isWhole = pairs.every((values) => values.every((value, pixel) => value !== null || !counts[pixel]));
    return isWhole ? pointsOf(expr.type, pairs) : undefined;
  }
  // The server lets a leading NaN pass for the lowest and the highest value.
  const truePeaks = await ask(peaks, isANumber(x));
  const firstNaNs = await ask(ends.slice(0, 2), isFalse(isANumber(x)));
  return truePeaks && firstNaNs && pointsOf(expr.type, [...pairs.slice(0, ends.length), ...truePeaks, ...firstNaNs]);
}

async function fetchAll(
  partials: readonly Partial[],
  rows: Rows,
  server: Server
): Promise<PartialValues[] | undefined> {
  const found = await fetchPartials(partials, rows, server);
  return found.size === partials.length ? partials.map((partial) => found.get(partial) ?? []) : undefined;
}

async function extentOf(
  firstAndLastTime: readonly Partial[],
  rows: Rows,
  server: Server
): Promise<TimeRange | undefined> {
  const [first, last] = (await fetchAll(firstAndLastTime, rows, server))?.flat() ?? [];
  return typeof first === 'number' ? { start: first, end: Number(last) + 1 } : undefined;
}

/** The pixels that the range reaches into. */
function pixelWindows(visible: TimeRange, range: TimeRange, pixels: number): Windows {
  const width = pixelWidth(visible, pixels);
  const { start, end } = overlapOf(visible, range);
  const first = start - ((start - visible.start) % width);
  const starts = Float64Array.from({ length: Math.ceil((end - first) / width) }, (_, i) => first + i * width);
  return { starts, ends: starts.map((from) => from + width) };
}

/** `pairs` holds times and values in turn. */
function pointsOf(type: DataType, pairs: readonly PartialValues[]): Series {
  const points = new Map<number, Value>();
  for (let i = 0; i < pairs.length; i += 2) {
    pairs[i + 1].forEach((found, pixel) => found !== null && points.set(Number(pairs[i][pixel]), found));
  }
  const builder = new SeriesBuilder(type, points.size);
  [...points].sort(([a], [b]) => a - b).forEach(([at, found]) => builder.add(at, found));
  return builder.build();
}
