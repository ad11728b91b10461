import { QueryError } from '../../diagnostics/errors.ts';
import type { Result } from '../../engine/result.ts';
import type { Zone } from '../../time/zone.ts';
import { barChart } from './bar-chart.ts';
import { type Downsampled, lineCharts, type Screen } from './line-chart.ts';

/** Lines for series, and bars for any other numbers. */
export function plot(result: Result, zone: Zone, screen: Screen, downsampled?: Downsampled): string {
  const series = result.shape === 'series' ? result.series() : [];
  const lines = series.filter(({ points, axis }) => points.type !== 'TEXT' && axis !== 'single');
  if (lines.some(({ points }) => points.times.length > 0)) {
    return lineCharts(lines, zone, screen, downsampled);
  }
  const table = result.table();
  const chart = table.length === 0 ? 'There are no rows to plot.\n' : barChart(table, zone, screen.width);
  if (chart === undefined) {
    throw new QueryError('statement', 'The result has no numbers to plot. Use the table format to see it.');
  }
  return chart;
}
