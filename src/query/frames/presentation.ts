import type { ResultSeries, Result } from '../../engine/result.ts';
import type { TimeRange } from '../../time/time-range.ts';
import type { FrameMeta } from '../frame.ts';

/** How a result is to be shown. */
export interface Presentation {
  /** The width to reduce series to. Without it they are left whole. */
  readonly pixels?: number;
  /** The range that the pixels cover, before the shift. By default, each series' own extent. */
  readonly visible?: TimeRange;
  /** How many points the reduction has dropped already, while they were computed. */
  readonly droppedEarly?: number;
  /** Added to every time. */
  readonly shiftMs: number;
}

export const TIME_SERIES: FrameMeta = { type: 'timeseries-multi', typeVersion: [0, 1] };
export const FIGURES: FrameMeta = { type: 'numeric-multi', typeVersion: [0, 1] };

/** Whether a curve is one value that has no place in time. */
export function isFigure({ axis, points }: ResultSeries, { shape }: Result): boolean {
  return shape === 'figures' || (axis === 'single' && points.times.length === 1);
}

export function shifted(times: Float64Array, shiftMs: number): Float64Array {
  return shiftMs === 0 ? times : times.map((time) => time + shiftMs);
}
