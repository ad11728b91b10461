import type { QueryContext } from '../../engine/context.ts';
import type { Result, ResultSeries } from '../../engine/result.ts';
import type { Frame } from '../frame.ts';
import type { SavedQuery } from '../saved-query.ts';
import { alertFrames, countFrames, obstacleToAlert, obstacleToCounts } from './alert-frames.ts';
import { categoryFrame } from './category-frame.ts';
import { legendWarning } from './legend-template.ts';
import { type NamedSeries, nameSeries } from './naming.ts';
import { panelFrames } from './panel-frames.ts';
import { markPartialWindows } from './partial-windows.ts';
import { type Presentation, SCALARS, TIME_SERIES } from './presentation.ts';
import { tableFrame } from './table-frame.ts';

/** Gives at least one frame. No data is a frame without fields. */
export function framesOf(
  result: Result,
  query: SavedQuery,
  presentation: Presentation,
  context: QueryContext
): Frame[] {
  const frames =
    result.shape === 'listing'
      ? listingFrames(result, query, presentation, context)
      : selectFrames(result, query, presentation, context);
  const meta = result.shape === 'series' ? TIME_SERIES : SCALARS;
  return frames.length > 0 ? frames : [{ length: 0, fields: [], meta }];
}

function listingFrames(result: Result, query: SavedQuery, presentation: Presentation, context: QueryContext): Frame[] {
  const { purpose } = presentation;
  const table = result.table();
  const isCounts =
    purpose === 'alert' || (purpose === 'expression' && query.format !== 'table' && !obstacleToCounts(table));
  return isCounts ? countFrames(table) : [tableFrame(table, presentation, context)];
}

function selectFrames(result: Result, query: SavedQuery, presentation: Presentation, context: QueryContext): Frame[] {
  const { purpose } = presentation;
  const asTable = (): Frame[] => [tableFrame(result.table(), presentation, context)];
  if (query.format === 'table' && purpose !== 'alert') {
    markPartialWindows(result, presentation, context);
    return asTable();
  }
  const found = result.series();
  const name = (series: readonly ResultSeries[]): NamedSeries[] => named(series, result, query, presentation, context);
  const all = name(found);
  if (purpose === 'alert') {
    return alertFrames(all, result, presentation, context);
  }
  const marks = all.length > 0 ? markPartialWindows(result, presentation, context) : [];
  if (purpose === 'expression') {
    // What Reduce and Math cannot read may be meant for an SQL expression, which takes one table.
    return obstacleToAlert(all, result) ? asTable() : alertFrames(all, result, presentation, context);
  }
  if (result.shape === 'categories' && all.length > 0) {
    return [categoryFrame(all, name(all.map((series) => ({ ...series, category: undefined }))))];
  }
  return [...panelFrames(all, result, presentation, context), ...(purpose === 'panel' ? marks : [])];
}

/** An empty series is left out, since a rule would read it as NaN. */
function named(
  series: readonly ResultSeries[],
  result: Result,
  query: SavedQuery,
  { shiftMs }: Presentation,
  context: QueryContext
): NamedSeries[] {
  const warning = legendWarning(query.legend);
  if (warning) {
    context.notify({ severity: 'warning', text: warning });
  }
  const suffix = shiftMs === 0 ? '' : ` (${query.timeShift?.trim()} earlier)`;
  const options = { severalPerDevice: result.severalPerDevice, template: query.legend, suffix };
  return nameSeries(series, options).filter(({ points }) => points.times.length > 0);
}
