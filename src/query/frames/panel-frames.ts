import type { Result, ResultSeries } from '../../engine/result.ts';
import { groupDigits } from '../../limits/limits.ts';
import { type Column, takeValues } from '../../series/column.ts';
import { type Series, takePoints } from '../../series/series.ts';
import type { StoreContext } from '../../store/store.ts';
import { extentOf, type TimeRange } from '../../time/time-range.ts';
import type { Frame, FrameMeta } from '../frame.ts';
import { MAX_WHOLE_POINTS, pixelGrid, POINTS_PER_PIXEL, pointsToDraw } from './downsampling.ts';
import { headingOf, POINTS_PER_CELL, timeField, valueField } from './fields.ts';
import { breakInterval, type SeriesWithNulls, withNulls } from './line-breaks.ts';
import type { NamedSeries } from './naming.ts';
import { isScalar, type Presentation, SCALARS, shifted, TIME_SERIES } from './presentation.ts';

/** Frames for drawing: one for each series in time, then one for each other axis, and then the scalars. */
export function panelFrames(
  all: readonly NamedSeries[],
  result: Result,
  presentation: Presentation,
  context: StoreContext
): Frame[] {
  const scalars = all.filter((series) => isScalar(series, result));
  const lines = all.filter((series) => !isScalar(series, result));
  const drawing = new Drawing(lines, result, presentation, context);
  const frames = [
    ...lines.filter((series) => !isIndexed(series)).map((series) => drawing.timeFrame(series)),
    ...groupByAxis(lines.filter(isIndexed)).map((group) => drawing.indexedFrame(group)),
  ];
  drawing.reportDownsampling();

  // A table panel shows only one frame at a time. An expression would skip the booleans of a wide frame.
  const mayLoseBooleans = presentation.purpose !== 'panel' && scalars.some(({ points }) => points.type === 'BOOLEAN');
  const isOneRow = presentation.pixels !== undefined && scalars.length > 1 && !mayLoseBooleans;
  const rows = isOneRow ? [scalars] : scalars.map((scalar) => [scalar]);
  return [...frames, ...rows.map(scalarsFrame)];
}

type IndexedSeries = NamedSeries & { readonly axis: { readonly index: string } };

/** Downsamples the lines of one result, and counts the points for the notice that says so. */
class Drawing {
  private readonly presentation: Presentation;
  private readonly context: StoreContext;
  /** Whether the engine or a source has already downsampled some of the lines. */
  private readonly cameDownsampled: boolean;
  /** Absent if every point is to be sent. */
  private readonly pixels: number | undefined;
  /** Unknown if a source has downsampled. */
  private readonly pointsFound: number | undefined;
  private pointsSent = 0;

  constructor(lines: readonly ResultSeries[], result: Result, presentation: Presentation, context: StoreContext) {
    const { purpose, pixels, droppedEarly } = presentation;
    const found = lines.reduce((sum, { points }) => sum + points.times.length, droppedEarly);
    this.presentation = presentation;
    this.context = context;
    this.cameDownsampled = result.statistics.reduced || droppedEarly > 0;
    this.pixels = purpose === 'panel' || this.cameDownsampled || found > MAX_WHOLE_POINTS ? pixels : undefined;
    this.pointsFound = result.statistics.reduced ? undefined : found;
  }

  timeFrame(series: NamedSeries): Frame {
    const { purpose, range, ignoreRange, shiftMs, breakAfterMs } = this.presentation;
    const { points } = series;
    const visible = ignoreRange ? extentOf(points.times) : range;
    const kept = this.downsample(points, visible);
    const drawn = kept ? takePoints(points, kept) : points;
    const gaps = {
      grid: this.pixels && visible && (kept || this.cameDownsampled) ? pixelGrid(visible, this.pixels) : undefined,
      original: this.cameDownsampled ? undefined : points,
      maxStep: breakAfterMs,
    };
    const rows: SeriesWithNulls = purpose === 'panel' ? withNulls(series, drawn, gaps) : drawn;
    const interval = purpose === 'panel' ? undefined : breakInterval(series, drawn, gaps, range);
    const time = timeField('Time', shifted(rows.times, shiftMs));
    return {
      length: rows.times.length,
      fields: [interval ? { ...time, config: { interval } } : time, valueField(headingOf(series), rows, rows.validity)],
      meta: typed({ ...TIME_SERIES, preferredVisualisationType: 'graph' }, [series]),
    };
  }

  /** The series share their positions, so each keeps the rows that any of them needs. */
  indexedFrame(group: readonly IndexedSeries[]): Frame {
    const kept = group.map(({ points }) => this.downsample(points, extentOf(points.times)));
    const rows = kept[0] && Int32Array.from(new Set(kept.flatMap((indexes) => [...(indexes ?? [])]))).sort();
    const drawn = (column: Column): Column => (rows ? takeValues(column, rows) : column);
    const positions = drawn({ type: 'DOUBLE', values: positionsOf(group[0]) });
    const fields = [
      valueField({ name: group[0].axis.index, config: {} }, positions),
      ...group.map((series) => valueField(headingOf(series), drawn(series.points))),
    ];
    return { length: positions.values.length, fields, meta: { preferredVisualisationType: 'table' } };
  }

  reportDownsampling(): void {
    const { pointsFound, pointsSent, context } = this;
    if (pointsFound === pointsSent) {
      return;
    }
    const found = pointsFound === undefined ? 'The points' : `${groupDigits(pointsFound)} points`;
    const fact = `${found} were reduced to ${groupDigits(pointsSent)} for drawing, with M4, which keeps every peak and gap.`;
    const advice = 'Turn on "All points" to get them all.';
    if (this.presentation.purpose === 'panel') {
      context.notify({ severity: 'info', text: `${fact} ${advice}` });
    } else {
      const cause = `The query is too large to send whole, for which the limit is ${groupDigits(MAX_WHOLE_POINTS)} points.`;
      const effect = 'A sum, mean or count that Grafana computes from them will be wrong: compute it in the statement.';
      context.notify({ severity: 'warning', text: `${cause} ${fact} ${effect} ${advice}` });
    }
  }

  /** The indexes of the points to draw, unless that is all of them. */
  private downsample(points: Series, range: TimeRange | undefined): Int32Array | undefined {
    const { pixels } = this;
    const { length } = points.times;
    const isLong = pixels && range && length > POINTS_PER_PIXEL * pixels;
    const kept = isLong ? pointsToDraw(points, range, pixels) : undefined;
    this.context.budget.checkpoint();
    this.context.budget.reservePoints(2 * POINTS_PER_CELL * (kept?.length ?? length));
    this.pointsSent += kept?.length ?? length;
    return kept;
  }
}

function scalarsFrame(scalars: readonly NamedSeries[]): Frame {
  const fields = scalars.map((scalar) => valueField(headingOf(scalar), scalar.points));
  const meta = typed(scalars.length > 1 ? { ...SCALARS, type: 'numeric-wide' } : SCALARS, scalars);
  return { length: 1, fields, meta: { ...meta, preferredVisualisationType: 'table' } };
}

/** Grafana's frame types promise numbers, so a frame with strings gets none. */
function typed(meta: FrameMeta, all: readonly ResultSeries[]): FrameMeta {
  return all.some(({ points }) => points.type === 'TEXT') ? {} : meta;
}

function isIndexed(series: NamedSeries): series is IndexedSeries {
  return typeof series.axis === 'object';
}

/** Series over the same bins or frequencies share a frame, because a bar chart or a trend draws only one frame. */
function groupByAxis(all: readonly IndexedSeries[]): IndexedSeries[][] {
  const groups: IndexedSeries[][] = [];
  for (const series of all) {
    const group = groups.find(([other]) => sameAxis(series, other));
    if (group) {
      group.push(series);
    } else {
      groups.push([series]);
    }
  }
  return groups;
}

function sameAxis(a: IndexedSeries, b: IndexedSeries): boolean {
  const x = positionsOf(a);
  const y = positionsOf(b);
  return a.axis.index === b.axis.index && x.length === y.length && x.every((value, i) => value === y[i]);
}

function positionsOf({ points }: ResultSeries): Float64Array {
  return points.positions ?? points.times;
}
