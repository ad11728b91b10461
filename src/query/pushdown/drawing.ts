import type { BoundExpression } from '../../engine/plan/bound-expression.ts';
import { type DataType, isInteger, type Value } from '../../series/data-type.ts';
import type { Series } from '../../series/series.ts';
import { SeriesBuilder } from '../../series/series-builder.ts';
import { overlapOf, type TimeRange } from '../../time/time-range.ts';
import { pixelWidth, POINTS_PER_PIXEL } from '../frames/downsampling.ts';
import { askFigures, type Figure, type FigureValues, type Rows, type Server } from './server-figures.ts';
import { isANumber, isFalse, TIME_OPERAND, translateValue } from './translator.ts';
import type { Windows } from './windows.ts';

export interface Canvas {
  readonly pixels: number;
  /** What the pixels cover. By default the extent of the points. */
  readonly visible?: TimeRange;
}

/**
 * The points that the panel's reduction would keep of an expression, or nothing if it would keep them all. They are put
 * together from aggregates for each pixel, because the server's own M4 fails on long series.
 */
export async function reduceOnServer(
  expr: BoundExpression,
  rows: Rows,
  canvas: Canvas,
  server: Server
): Promise<Series | undefined> {
  const sql = expr.type === 'TEXT' ? undefined : translateValue(expr);
  const isBoolean = expr.type === 'BOOLEAN';
  const x = sql && isBoolean ? `cast(${sql} as int32)` : sql;
  const visible = x && (canvas.visible ?? (await extentOf(x, rows, server)));
  if (!x || !visible) {
    return undefined;
  }
  const type = isBoolean ? 'INT32' : expr.type;
  const windows = pixelWindows(visible, rows.range, canvas.pixels);
  const ask = (figures: readonly Figure[], only?: string): Promise<FigureValues[] | undefined> => {
    const condition = [rows.condition, only].filter(Boolean).join(' and ');
    return askAll(figures, { range: rows.range, condition, windows }, server);
  };

  const ends = [
    time(`min_time(${x})`),
    value(`first_value(${x})`, type),
    time(`max_time(${x})`),
    value(`last_value(${x})`, type),
  ];
  const peaks = ['min', 'max'].flatMap((end) => [
    time(`${end}_by(${TIME_OPERAND}, ${x})`),
    value(`${end}_value(${x})`, type),
  ]);
  const [counts, sums, ...pairs] =
    (await ask([value(`count(${x})`, 'DOUBLE'), value(`sum(${x})`, 'DOUBLE'), ...ends, ...peaks])) ?? [];
  if (
    !counts ||
    counts.reduce<number>((total, count) => total + Number(count), 0) <= POINTS_PER_PIXEL * canvas.pixels
  ) {
    return undefined;
  }
  if (isInteger(type) || !sums.some(Number.isNaN)) {
    return pointsOf(expr.type, pairs);
  }
  // The server lets a leading NaN pass for the lowest and the highest value.
  const truePeaks = await ask(peaks, isANumber(x));
  const firstNaNs = await ask(ends.slice(0, 2), isFalse(isANumber(x)));
  return truePeaks && firstNaNs && pointsOf(expr.type, [...pairs.slice(0, ends.length), ...truePeaks, ...firstNaNs]);
}

function time(sql: string): Figure {
  return { sql, type: 'time' };
}

function value(sql: string, type: DataType): Figure {
  return { sql, type };
}

async function askAll(figures: readonly Figure[], rows: Rows, server: Server): Promise<FigureValues[] | undefined> {
  const found = await askFigures(figures, rows, server);
  return found.size === figures.length ? figures.map(({ sql }) => found.get(sql) ?? []) : undefined;
}

async function extentOf(x: string, rows: Rows, server: Server): Promise<TimeRange | undefined> {
  const [first, last] = (await askAll([time(`min_time(${x})`), time(`max_time(${x})`)], rows, server))?.flat() ?? [];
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
function pointsOf(type: DataType, pairs: readonly FigureValues[]): Series {
  const points = new Map<number, Value>();
  for (let i = 0; i < pairs.length; i += 2) {
    pairs[i + 1].forEach((found, pixel) => found !== null && points.set(Number(pairs[i][pixel]), found));
  }
  const builder = new SeriesBuilder(type, points.size);
  [...points].sort(([a], [b]) => a - b).forEach(([at, found]) => builder.add(at, found));
  return builder.build();
}
