import type { Result } from '../../engine/result.ts';
import type { StoreContext } from '../../store/store.ts';
import type { Frame } from '../frame.ts';
import type { QueryRequest } from '../request.ts';
import { alertFrames, countFrames } from './alert-frames.ts';
import { nameCurves } from './naming.ts';
import { panelFrames } from './panel-frames.ts';
import { FIGURES, type Presentation, TIME_SERIES } from './presentation.ts';
import { tableFrame } from './table-frame.ts';

/** At least one frame. No data is a frame without fields, and an empty series is left out, since a rule reads it as NaN. */
export function framesOf(
  result: Result,
  { query, purpose }: QueryRequest,
  presentation: Presentation,
  context: StoreContext
): Frame[] {
  const { shape, severalPerDevice } = result;
  if (purpose === 'panel' && (shape === 'listing' || query.format === 'table')) {
    return [tableFrame(result.table(), presentation, context)];
  }
  const suffix = presentation.shiftMs === 0 ? '' : ` (${query.timeShift?.trim()} earlier)`;
  const named = nameCurves(result.series(), { severalPerDevice, template: query.legend, suffix });
  const curves = named.filter(({ points }) => points.times.length > 0);
  const build = purpose === 'alert' ? alertFrames : panelFrames;
  const frames = shape === 'listing' ? countFrames(result.table()) : build(curves, result, presentation, context);
  return frames.length > 0 ? frames : [{ length: 0, fields: [], meta: shape === 'series' ? TIME_SERIES : FIGURES }];
}
