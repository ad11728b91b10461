import type { Curve, Result, Table } from '../../engine/result.ts';
import { takeValues } from '../../series/column.ts';
import { locateTimes } from '../../series/join.ts';
import { groupDigits } from '../../series/limits.ts';
import { type Series, takePoints } from '../../series/series.ts';
import type { StoreContext } from '../../series/store.ts';
import { extentOf, type TimeRange } from '../../series/time-range.ts';
import type { Field, Frame, FrameMeta } from '../frame.ts';
import { grafanaUnit, timeField, valueField } from './fields.ts';
import { FIGURES, isFigure, type Presentation, shifted, TIME_SERIES } from './presentation.ts';
import type { NamedCurve } from './naming.ts';
import { POINTS_PER_PIXEL, pointsToDraw } from './reduction.ts';

/** A value in a plain array takes several times the room of a stored point. */
const POINTS_PER_CELL = 2;

export function tableFrame({ length, columns }: Table, { shiftMs }: Presentation, { budget }: StoreContext): Frame {
  budget.reservePoints(POINTS_PER_CELL * length * columns.length);
  const fields = columns.map((column): Field => {
    const { name, role, values, exact, present, unit } = column;
    if ((role === 'time' || role === 'endTime') && !present) {
      return timeField(name, shifted(values, shiftMs));
    }
    // A number in a browser cannot hold every INT64, and a table is where people read the digits.
    if (exact && values.some((value, row) => present?.[row] !== 0 && !Number.isSafeInteger(value))) {
      return {
        name,
        config: {},
        type: 'string',
        values: Array.from(exact, (value, row) => (present?.[row] === 0 ? null : String(value))),
      };
    }
    return valueField({ name, config: { unit: grafanaUnit(unit) } }, column, present);
  });
  return { length, fields, meta: { preferredVisualisationType: 'table' } };
}

export function panelFrames(
  curves: readonly NamedCurve[],
  result: Result,
  presentation: Presentation,
  context: StoreContext
): Frame[] {
  let [before, after] = [0, 0];
  const frames = curves.map((curve): Frame => {
    context.budget.checkpoint();
    const { name, labels, legend, unit, axis, series } = curve;
    const heading = { name, labels, config: { displayNameFromDS: legend, unit: grafanaUnit(unit) } };
    const typed = (meta: FrameMeta): FrameMeta => (series.type === 'TEXT' ? {} : meta);
    if (isFigure(curve, result)) {
      return {
        length: 1,
        fields: [valueField(heading, series)],
        meta: { ...typed(FIGURES), preferredVisualisationType: 'table' },
      };
    }
    if (typeof axis === 'object') {
      const x = valueField(
        { name: axis.index, config: {} },
        { type: 'DOUBLE', values: series.positions ?? series.times }
      );
      return {
        length: series.times.length,
        fields: [x, valueField(heading, series)],
        meta: { preferredVisualisationType: 'table' },
      };
    }
    const kept = reduce(series, presentation);
    before += series.times.length;
    after += kept?.length ?? series.times.length;
    const { times, present, ...column } = withGaps(curve, kept);
    context.budget.reservePoints(2 * POINTS_PER_CELL * times.length);
    const fields = [timeField('Time', shifted(times, presentation.shiftMs)), valueField(heading, column, present)];
    return { length: times.length, fields, meta: typed({ ...TIME_SERIES, preferredVisualisationType: 'graph' }) };
  });
  if (after < before || result.statistics.reduced) {
    const found = result.statistics.reduced ? 'The points were' : `${groupDigits(before)} points were`;
    const text = `${found} reduced to ${groupDigits(after)} for drawing, with M4, which keeps every peak and gap. Turn on "All points" to get them all.`;
    context.notify({ severity: 'info', text });
  }
  return frames;
}

function reduce(series: Series, { pixels, visible }: Presentation): number[] | undefined {
  const range: TimeRange | undefined = visible ?? extentOf(series.times);
  return pixels && range && series.times.length > POINTS_PER_PIXEL * pixels
    ? pointsToDraw(series, range, pixels)
    : undefined;
}

/** Empty windows become nulls, which break the line: all of them, or in a reduced curve the first of each run. */
function withGaps({ series, windows }: Curve, kept: number[] | undefined): Series & { present?: Uint8Array } {
  const drawn = kept ? takePoints(series, kept) : series;
  if (!windows || windows.length === series.times.length) {
    return drawn;
  }
  const [inSeries, inDrawn] = [series, drawn].map(({ times }) => locateTimes(windows, times));
  const isShown = (row: number): boolean => !kept || inDrawn[row] >= 0 || (inSeries[row] < 0 && inDrawn[row - 1] >= 0);
  const points = inDrawn.filter((_, row) => isShown(row));
  return {
    ...takeValues(
      drawn,
      points.map((point) => Math.max(0, point))
    ),
    times: windows.filter((_, row) => isShown(row)),
    present: Uint8Array.from(points, (point) => Number(point >= 0)),
  };
}
