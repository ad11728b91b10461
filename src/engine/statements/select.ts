import { printStatement } from '../../language/print.ts';
import type { SeriesInfo } from '../../store/store.ts';
import { ALL_TIME, overlapOf, type TimeRange } from '../../time/time-range.ts';
import { formatTime } from '../../time/zone.ts';
import type { QueryContext } from '../context.ts';
import { evaluateBranch, type BranchResult } from '../evaluation/branch.ts';
import type { Groups } from '../evaluation/groups.ts';
import { Reader } from '../evaluation/reading.ts';
import { windowsOf } from '../evaluation/windows.ts';
import { lastPoints } from './select-last.ts';
import { partialWindowsOf } from '../output/partial-windows.ts';
import { curvesOfPage, curvesOfParts } from '../output/result-series.ts';
import { makePage } from '../output/row-selection.ts';
import { tableOfPage } from '../output/table.ts';
import { type Plan, scansBackwards } from '../plan/plan.ts';
import type { Result } from '../result.ts';
import { subexpressionsOf } from '../plan/bound-expression.ts';

type Views = Pick<Result, 'shape' | 'partialWindows' | 'table' | 'series'>;

export async function runSelect(plan: Plan, context: QueryContext): Promise<Result> {
  const reader = new Reader(context);
  const views = await (plan.shape === 'last' ? lastPoints : select)(plan, reader, context);
  const statistics = reader.statistics();
  if (statistics.pointsRead === 0) {
    await sayWhereDataLies(plan, context);
  }
  return { ...views, statistics, severalPerDevice: plan.severalPerDevice, executed: printStatement(plan.statement) };
}

async function select(plan: Plan, reader: Reader, context: QueryContext): Promise<Views> {
  const { budget } = context;
  const returnsEveryPoint = plan.shape === 'points' && !plan.fill && plan.offset === 0 && plan.limit === Infinity;
  const windows = await timeWindows(plan, context);
  const drawing = returnsEveryPoint ? context : { ...context, pixels: undefined, downsampler: undefined };
  const evaluate = async (range: TimeRange): Promise<BranchResult[]> => {
    const inputs = await reader.readBranches({ plan, range, windows, pixels: drawing.pixels });
    return plan.branches.map((branch, index) => {
      budget.checkpoint();
      return evaluateBranch(plan, branch, inputs[index], windows, drawing);
    });
  };

  let parts: BranchResult[] = [];
  const ranges = stopsEarly(plan)
    ? await reader.slices(seriesOf(plan), plan.range, scansBackwards(plan))
    : [plan.range];
  for (const range of ranges) {
    parts = await evaluate(range);
    if (range === plan.range || parts.every((part) => part.rows().times.length >= plan.offset + plan.limit)) {
      break;
    }
  }
  return {
    shape: plan.shape === 'points' || plan.grouping ? 'series' : 'figures',
    partialWindows: windows && partialWindowsOf(plan, windows, context.now),
    table: () => tableOfPage(plan, makePage(plan, parts, budget)),
    series: () =>
      returnsEveryPoint ? curvesOfParts(plan, parts) : curvesOfPage(plan, parts, makePage(plan, parts, budget)),
  };
}

/** Whether a LIMIT can be met from one end of the data, because no row depends on those further on. */
function stopsEarly({ shape, limit, fill, order, branches }: Plan): boolean {
  if (shape !== 'points' || limit === Infinity || fill || order.some(({ key }) => typeof key === 'number')) {
    return false;
  }
  const roots = branches.flatMap(({ outputs, filter }) => (filter ? [...outputs, filter] : outputs));
  return subexpressionsOf(roots).every(({ kind }) => kind !== 'sequence');
}

function seriesOf({ branches }: Plan): SeriesInfo[] {
  return branches.flatMap(({ series }) => series.map(({ info }) => info));
}

async function timeWindows(plan: Plan, context: QueryContext): Promise<Groups | undefined> {
  const { grouping, range } = plan;
  const { zone, budget, store } = context;
  if (grouping?.kind !== 'time') {
    return undefined;
  }
  if (grouping.bounds) {
    // WHERE empties windows without removing them, but those outside the dashboard are of no use to anyone.
    return windowsOf(grouping, (context.ignoreRange ? undefined : context.range) ?? ALL_TIME, zone, budget);
  }
  if (Number.isFinite(range.start) && Number.isFinite(range.end)) {
    return windowsOf(grouping, range, zone, budget);
  }
  const extent = (await store.extent(seriesOf(plan), context, range)) ?? { start: Infinity, end: -Infinity };
  const start = Number.isFinite(range.start) ? range.start : extent.start;
  const end = Number.isFinite(range.end) ? range.end : extent.end;
  return windowsOf(grouping, { start, end }, zone, budget);
}

async function sayWhereDataLies(plan: Plan, context: QueryContext): Promise<void> {
  const { range, ignoreRange, store, zone } = context;
  const series = seriesOf(plan);
  const extent = range && !ignoreRange && series.length > 0 ? await store.extent(series, context) : undefined;
  if (!range || !extent) {
    return;
  }
  const overlap = overlapOf(range, extent);
  const isNarrowed = plan.range.start > range.start || plan.range.end < range.end;
  const where =
    isNarrowed && overlap.start < overlap.end ? "both the time range and the statement's own times" : 'the time range';
  context.notify({
    severity: 'info',
    text: `No point is in ${where}. The data lies from ${formatTime(extent.start, zone)} to ${formatTime(extent.end - 1, zone)}.`,
  });
}
