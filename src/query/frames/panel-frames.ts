import type { ResultSeries, Result } from '../../engine/result.ts';
import { type Column, takeValues } from '../../series/column.ts';
import { locateTimes } from '../../series/join.ts';
import { groupDigits } from '../../limits/limits.ts';
import { type Series, takePoints } from '../../series/series.ts';
import type { StoreContext } from '../../store/store.ts';
import { extentOf } from '../../time/time-range.ts';
import type { Frame, FrameMeta } from '../frame.ts';
import { headingOf, POINTS_PER_CELL, timeField, valueField } from './fields.ts';
import type { NamedCurve } from './naming.ts';
import { FIGURES, isFigure, type Presentation, shifted, TIME_SERIES } from './presentation.ts';
import { POINTS_PER_PIXEL, pointsToDraw } from './reduction.ts';

export function panelFrames(
  curves: readonly NamedCurve[],
  result: Result,
  presentation: Presentation,
  context: StoreContext
): Frame[] {
  const { pixels, visible, shiftMs, droppedEarly = 0 } = presentation;
  let [before, after] = [droppedEarly, 0];
  /** The indexes of the points to draw, unless that is all of them. */
  const reduce = (series: Series, range = extentOf(series.times)): Int32Array | undefined => {
    const { length } = series.times;
    const kept =
      pixels && range && length > POINTS_PER_PIXEL * pixels ? pointsToDraw(series, range, pixels) : undefined;
    context.budget.checkpoint();
    context.budget.reservePoints(2 * POINTS_PER_CELL * (kept?.length ?? length));
    before += length;
    after += kept?.length ?? length;
    return kept;
  };

  const figures = curves.filter((curve) => isFigure(curve, result));
  const frames = byAxis(curves.filter((curve) => !isFigure(curve, result))).map((group): Frame => {
    const [curve] = group;
    if (typeof curve.axis === 'object') {
      return indexedFrame(
        curve.axis.index,
        group,
        group.map(({ points }) => reduce(points))
      );
    }
    const { times, validity, ...column } = withGaps(curve, reduce(curve.points, visible));
    const fields = [timeField('Time', shifted(times, shiftMs)), valueField(headingOf(curve), column, validity)];
    return {
      length: times.length,
      fields,
      meta: typed({ ...TIME_SERIES, preferredVisualisationType: 'graph' }, group),
    };
  });

  if (after < before || result.statistics.reduced) {
    const found = result.statistics.reduced ? 'The points were' : `${groupDigits(before)} points were`;
    const text = `${found} reduced to ${groupDigits(after)} for drawing, with M4, which keeps every peak and gap. Turn on "All points" to get them all.`;
    context.notify({ severity: 'info', text });
  }
  // A table panel shows only one frame at a time. A script, which has no pixels, gets figures as a rule would.
  const rows = pixels && figures.length > 1 ? [figures] : figures.map((figure) => [figure]);
  return [...frames, ...rows.map(figuresFrame)];
}

function figuresFrame(figures: readonly NamedCurve[]): Frame {
  const fields = figures.map((figure) => valueField(headingOf(figure), figure.points));
  const meta = typed(figures.length > 1 ? { ...FIGURES, type: 'numeric-wide' } : FIGURES, figures);
  return { length: 1, fields, meta: { ...meta, preferredVisualisationType: 'table' } };
}

/** Grafana's frame types promise numbers. */
function typed(meta: FrameMeta, curves: readonly ResultSeries[]): FrameMeta {
  return curves.some(({ points }) => points.type === 'TEXT') ? {} : meta;
}

/** Each curve alone, but for those over the same bins or frequencies: a bar chart or a trend draws only one frame. */
function byAxis(curves: readonly NamedCurve[]): NamedCurve[][] {
  const isIndexed = ({ axis }: ResultSeries): boolean => typeof axis === 'object';
  const groups: NamedCurve[][] = [];
  for (const curve of curves.filter(isIndexed)) {
    const group = groups.find(([other]) => sameAxis(curve, other));
    if (group) {
      group.push(curve);
    } else {
      groups.push([curve]);
    }
  }
  return [...curves.filter((curve) => !isIndexed(curve)).map((curve) => [curve]), ...groups];
}

function sameAxis(a: ResultSeries, b: ResultSeries): boolean {
  const [x, y] = [positionsOf(a), positionsOf(b)];
  return (
    JSON.stringify(a.axis) === JSON.stringify(b.axis) && x.length === y.length && x.every((value, i) => value === y[i])
  );
}

function positionsOf({ points }: ResultSeries): Float64Array {
  return points.positions ?? points.times;
}

function indexedFrame(axis: string, curves: readonly NamedCurve[], kept: ReadonlyArray<Int32Array | undefined>): Frame {
  const rows = kept[0] && Int32Array.from(new Set(kept.flatMap((indexes) => [...(indexes ?? [])]))).sort();
  const drawn = (column: Column): Column => (rows ? takeValues(column, rows) : column);
  const x = valueField({ name: axis, config: {} }, drawn({ type: 'DOUBLE', values: positionsOf(curves[0]) }));
  const fields = [x, ...curves.map((curve) => valueField(headingOf(curve), drawn(curve.points)))];
  return { length: x.values.length, fields, meta: { preferredVisualisationType: 'table' } };
}

/** Empty windows become nulls, which break the line: all of them, or in a reduced curve the first of each run. */
function withGaps({ points, windows }: ResultSeries, kept: Int32Array | undefined): Series & { validity?: Uint8Array } {
  const drawn = kept ? takePoints(points, kept) : points;
  if (!windows || windows.length === points.times.length) {
    return drawn;
  }
  const [inSeries, inDrawn] = [points, drawn].map(({ times }) => locateTimes(windows, times));
  const isShown = (row: number): boolean => !kept || inDrawn[row] >= 0 || (inSeries[row] < 0 && inDrawn[row - 1] >= 0);
  const shown = inDrawn.filter((_, row) => isShown(row));
  return {
    ...takeValues(
      drawn,
      shown.map((point) => Math.max(0, point))
    ),
    times: windows.filter((_, row) => isShown(row)),
    validity: Uint8Array.from(shown, (point) => Number(point >= 0)),
  };
}
