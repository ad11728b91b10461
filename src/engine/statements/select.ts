import { printStatement } from '../../language/print.ts';
import { ALL_TIME, overlapOf, type TimeRange } from '../../time/time-range.ts';
import { formatTime } from '../../time/zone.ts';
import type { QueryContext } from '../context.ts';
import { BranchEvaluator, type BranchResult } from '../evaluation/branch.ts';
import type { Groups } from '../evaluation/groups.ts';
import { Reader } from '../evaluation/reading.ts';
import { TimeWeigher } from '../evaluation/time-weighting.ts';
import { windowsOf } from '../evaluation/windows.ts';
import { partialWindowsOf } from '../output/partial-windows.ts';
import { seriesOfBranches, seriesOfRows } from '../output/result-series.ts';
import { selectRows } from '../output/row-selection.ts';
import { tableOf } from '../output/table.ts';
import { type BoundLeaf, storedSeriesUnder, subexpressionsOf } from '../plan/bound-expression.ts';
import { type Plan, scansBackwards } from '../plan/plan.ts';
import type { Result } from '../result.ts';
import { lastPoints } from './select-last.ts';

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
  const windows = await timeWindows(plan, reader, context);
  const drawing = returnsEveryPoint ? context : { ...context, pixels: undefined, downsampler: undefined };
  const evaluator = new BranchEvaluator(plan, windows, new TimeWeigher(plan, reader.lookups, context), drawing);
  const evaluate = async (range: TimeRange): Promise<BranchResult[]> => {
    const inputsOf = await reader.readBranches({ plan, range, windows, pixels: drawing.pixels });
    const results: BranchResult[] = [];
    for (const [index, branch] of plan.branches.entries()) {
      budget.checkpoint();
      results.push(...(await evaluator.evaluate(branch, await inputsOf(index))));
    }
    return results;
  };

  let results: BranchResult[] = [];
  const ranges = stopsEarly(plan)
    ? await reader.slices(storedSeriesUnder(leavesOf(plan)), plan.range, scansBackwards(plan))
    : [plan.range];
  for (const range of ranges) {
    results = await evaluate(range);
    if (range === plan.range || results.every(({ rows }) => rows().times.length >= plan.offset + plan.limit)) {
      break;
    }
  }
  return {
    shape: shapeOf(plan),
    partialWindows: windows && partialWindowsOf(plan, windows, context.now),
    table: () => tableOf(plan, selectRows(plan, results, budget)),
    series: () =>
      returnsEveryPoint
        ? seriesOfBranches(plan, results)
        : seriesOfRows(plan, results, selectRows(plan, results, budget)),
  };
}

function shapeOf({ shape, grouping, keyColumn }: Plan): Result['shape'] {
  if (shape === 'points' || grouping) {
    return 'series';
  }
  return keyColumn === undefined ? 'scalars' : 'categories';
}

/** Whether a LIMIT can be met from one end of the data, because no row depends on those further on. */
function stopsEarly({ shape, limit, fill, order, branches }: Plan): boolean {
  if (shape !== 'points' || limit === Infinity || fill || order.some(({ key }) => typeof key === 'number')) {
    return false;
  }
  const roots = branches.flatMap(({ outputs, filter }) => (filter ? [...outputs, filter] : outputs));
  return subexpressionsOf(roots).every(({ kind }) => kind !== 'sequence' && kind !== 'lookup');
}

function leavesOf({ branches }: Plan): BoundLeaf[] {
  return branches.flatMap(({ series, lookups }) => [...series, ...lookups]);
}

async function timeWindows(plan: Plan, reader: Reader, context: QueryContext): Promise<Groups | undefined> {
  const { grouping, range } = plan;
  const { zone, budget } = context;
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
  const extent = (await reader.lookups.extent(leavesOf(plan), range)) ?? { start: Infinity, end: -Infinity };
  const start = Number.isFinite(range.start) ? range.start : extent.start;
  const end = Number.isFinite(range.end) ? range.end : extent.end;
  return windowsOf(grouping, { start, end }, zone, budget);
}

async function sayWhereDataLies(plan: Plan, context: QueryContext): Promise<void> {
  const { range, ignoreRange, store, zone } = context;
  const series = storedSeriesUnder(leavesOf(plan));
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
    dataRange: overlap.start < overlap.end && isNarrowed ? undefined : extent,
  });
}
