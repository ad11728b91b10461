import type { Result, ResultSeries } from '../../engine/result.ts';
import type { TimeRange } from '../../time/time-range.ts';
import type { FrameMeta } from '../frame.ts';
import type { Purpose } from '../request.ts';

/** How a result is to be shown. */
export interface Presentation {
  readonly purpose: Purpose;
  /** The panel's width. Without it, series are not downsampled. */
  readonly pixels?: number;
  /** The dashboard's range, before the shift. */
  readonly range: TimeRange;
  /** Set if the pixels cover each series' own extent, and not the range. */
  readonly ignoreRange?: boolean;
  /** How many points the engine has already dropped by downsampling while it computed them. */
  readonly droppedEarly: number;
  /** Added to every time. */
  readonly shiftMs: number;
  /** The query's own rule for where a line breaks. */
  readonly breakAfterMs?: number;
}

export const TIME_SERIES: FrameMeta = { type: 'timeseries-multi', typeVersion: [0, 1] };
export const SCALARS: FrameMeta = { type: 'numeric-multi', typeVersion: [0, 1] };

/** Whether a result series is one value that has no place in time. */
export function isScalar({ axis, points }: ResultSeries, { shape }: Result): boolean {
  return shape === 'scalars' || shape === 'categories' || (axis === 'single' && points.times.length === 1);
}

export function shifted(times: Float64Array, shiftMs: number): Float64Array {
  return shiftMs === 0 ? times : times.map((time) => time + shiftMs);
}
