import { emptySeries, type Series } from '../../series/series.ts';
import type { SeriesInfo } from '../../store/store.ts';
import { overlapOf, type TimeRange } from '../../time/time-range.ts';
import type { PushdownResult, PushdownRequest } from '../pushdown.ts';
import type { QueryContext } from '../context.ts';
import type { Branch, Plan } from '../plan/plan.ts';
import type { Statistics, ExplainStep } from '../result.ts';
import { type BoundSeries, type BoundExpression, subexpressionsOf } from '../plan/bound-expression.ts';
import type { BranchInputs } from './branch.ts';

const FIRST_SLICE = 10 * 60 * 1000;
const SLICE_GROWTH = 16;

/** Fetches what a plan's branches need, from the delegate where it can, and counts what it fetched. */
export class Reader {
  private readonly context: QueryContext;
  private readonly seriesRead = new Set<string>();
  private readonly pushdownSteps: ExplainStep[] = [];
  private pointsRead = 0;
  private reduced = false;

  constructor(context: QueryContext) {
    this.context = context;
  }

  statistics(): Statistics {
    const { seriesRead, pointsRead, reduced, pushdownSteps } = this;
    return { seriesRead: seriesRead.size, pointsRead, reduced, pushdownSteps };
  }

  async readBranches(offer: Omit<PushdownRequest, 'branches'>): Promise<BranchInputs[]> {
    const { plan, range } = offer;
    const answers = (await this.delegate(offer))?.results;
    const needed = plan.branches.map((branch) => (answers?.size ? unanswered(plan, branch, answers) : branch.series));
    const infos = needed.flatMap((exprs) => exprs.map(({ info }) => info));
    const series = await this.read(infos, range);
    let next = 0;
    return needed.map((exprs) => ({ stored: new Map(exprs.map((expr) => [expr, series[next++]])), answers }));
  }

  async read(infos: readonly SeriesInfo[], range: TimeRange): Promise<readonly Series[]> {
    if (infos.length === 0 || range.start >= range.end) {
      return infos.map(({ type }) => emptySeries(type));
    }
    const series = withSharedTimes(await this.context.store.read(infos, range, this.context));
    infos.forEach(({ id }) => this.seriesRead.add(id));
    series.forEach(({ times }) => (this.pointsRead += times.length));
    return series;
  }

  /** Ever longer stretches from one end of the data in a range. The last is the whole range. */
  async slices(infos: readonly SeriesInfo[], range: TimeRange, newestFirst: boolean): Promise<TimeRange[]> {
    const extent = await this.context.store.extent(infos, this.context, range);
    const { start, end } = extent ? overlapOf(extent, range) : { start: 0, end: 0 };
    const slices: TimeRange[] = [];
    for (let length = FIRST_SLICE; length < (end - start) / 2; length *= SLICE_GROWTH) {
      slices.push(newestFirst ? { start: end - length, end: range.end } : { start, end: start + length });
    }
    return [...slices, range];
  }

  private async delegate(offer: Omit<PushdownRequest, 'branches'>): Promise<PushdownResult | undefined> {
    const { plan, range } = offer;
    const needsEveryRow = plan.grouping ? plan.grouping.kind !== 'time' : plan.shape === 'points' && plan.fill;
    if (!this.context.pushdown || needsEveryRow || range.start >= range.end) {
      return undefined;
    }
    const branches = plan.branches.map((branch) => ({ exprs: rootsOf(plan, branch), filter: branch.filter }));
    const delegated = await this.context.pushdown({ ...offer, branches }, this.context);
    delegated?.results.forEach(({ times }) => (this.pointsRead += times.length));
    this.pushdownSteps.push(...(delegated?.steps ?? []));
    this.reduced ||= delegated?.reduced ?? false;
    return delegated;
  }
}

function rootsOf(plan: Plan, { aggregates, outputs, sortKeys }: Branch): readonly BoundExpression[] {
  return plan.shape === 'aggregates' ? aggregates : [...outputs, ...sortKeys];
}

function unanswered(plan: Plan, branch: Branch, answers: ReadonlyMap<BoundExpression, Series>): readonly BoundSeries[] {
  const isOpen = (expr: BoundExpression): boolean => !answers.has(expr);
  const open = subexpressionsOf(rootsOf(plan, branch), isOpen).filter(isOpen);
  const filtering =
    branch.filter && open.some(({ kind }) => kind === 'series') ? subexpressionsOf([branch.filter]) : [];
  const exprs = [...new Set([...open, ...filtering])];
  return exprs.some(seesOtherRows) ? branch.series : exprs.filter((expr) => expr.kind === 'series');
}

/** Whether an expression can depend on rows that only other series have. */
export function seesOtherRows(expr: BoundExpression): boolean {
  switch (expr.kind) {
    case 'row':
      return expr.needs !== 'all';
    case 'sequence':
      return expr.record.rowLike === true;
    case 'aggregate':
      return expr.body.nullIsFalse === true;
    default:
      return expr.kind === 'time';
  }
}

/** Views of the same times become one object, so that the engine can remember things about it in a Map. */
function withSharedTimes(series: readonly Series[]): Series[] {
  const views = new Map<ArrayBufferLike, Float64Array>();
  return series.map((one) => {
    const known = views.get(one.times.buffer);
    if (known?.byteOffset === one.times.byteOffset && known.length === one.times.length) {
      return known === one.times ? one : { ...one, times: known };
    }
    views.set(one.times.buffer, one.times);
    return one;
  });
}
