import { emptySeries, type Series } from '../../series/series.ts';
import type { SeriesInfo } from '../../store/store.ts';
import { overlapOf, type TimeRange } from '../../time/time-range.ts';
import type { QueryContext } from '../context.ts';
import {
  type BoundExpression,
  type BoundLeaf,
  seesOtherRows,
  storedSeriesUnder,
  subexpressionsOf,
} from '../plan/bound-expression.ts';
import { type Branch, needsEveryRow, type Plan, rootsOf } from '../plan/plan.ts';
import type { PushdownRequest } from '../pushdown.ts';
import type { ExplainStep, Statistics } from '../result.ts';
import type { Results } from './groups.ts';
import { LookupReader } from './lookups.ts';
import { divide, type Division, type Parts } from './parts.ts';
import { answerFromSummaries } from './summaries.ts';
import { timeWeightingOf } from './time-weighting.ts';

const FIRST_SLICE = 10 * 60 * 1000;
const SLICE_GROWTH = 16;

/** What a branch is evaluated from. */
export interface BranchInputs {
  /** What a source has computed. */
  readonly precomputed: Results;
  /** The stored series and the lookups that the rest needs. It is empty if they come in parts. */
  readonly inputs: Results;
  readonly inParts?: { readonly division: Division; readonly forEachPart: Parts };
}

/** Fetches what a plan's branches need, by pushdown where it can, and counts what it fetched. */
export class Reader {
  readonly lookups: LookupReader;
  private readonly context: QueryContext;
  private readonly seriesRead = new Set<string>();
  private readonly pushdownSteps: ExplainStep[] = [];
  private pointsRead = 0;
  private reduced = false;

  constructor(context: QueryContext) {
    this.context = context;
    this.lookups = new LookupReader((infos, range) => this.read(infos, range), context);
  }

  statistics(): Statistics {
    const { seriesRead, pointsRead, reduced, pushdownSteps } = this;
    return { seriesRead: seriesRead.size, pointsRead, reduced, pushdownSteps };
  }

  /** Gives the inputs of each branch in turn. If they all fit in memory together, they are read in one request. */
  async readBranches(request: Omit<PushdownRequest, 'branches'>): Promise<(index: number) => Promise<BranchInputs>> {
    const { plan, range } = request;
    const precomputed = await this.pushDown(request);
    const isOpen = (expr: BoundExpression): boolean => !precomputed.has(expr) && !timeWeightingOf(expr, plan);
    const needed = plan.branches.map((branch) => neededLeaves(plan, branch, isOpen));
    const fitsAtOnce = (await this.partition(needed.flat(), range)).length <= 1;
    const stored = fitsAtOnce ? await this.readStored(needed.flat(), range) : undefined;
    return async (index) => {
      const leaves = needed[index];
      const division = stored ? undefined : divide(plan, plan.branches[index], isOpen);
      if (!division) {
        return { precomputed, inputs: await this.readLeaves(leaves, range, range.start, stored) };
      }
      const parts = await this.partition(leaves, range);
      const forEachPart: Parts = async (visit) => {
        for (const part of parts) {
          const firstRow = part === parts[0] ? range.start : undefined;
          await this.context.budget.temporarily(async () => visit(await this.readLeaves(leaves, part, firstRow)));
          this.context.budget.checkpoint();
        }
      };
      return { precomputed, inputs: new Map(), inParts: { division, forEachPart } };
    };
  }

  async read(infos: readonly SeriesInfo[], range: TimeRange): Promise<readonly Series[]> {
    if (infos.length === 0 || range.start >= range.end) {
      return infos.map(({ type }) => emptySeries(type));
    }
    const series = withSharedTimes(await this.context.store.read(infos, range, this.context));
    infos.forEach(({ id }) => this.seriesRead.add(id));
    this.countPoints(series);
    return series;
  }

  /** Ever longer slices from one end of the data in a range. The last is the whole range. */
  async slices(infos: readonly SeriesInfo[], range: TimeRange, newestFirst: boolean): Promise<TimeRange[]> {
    const extent = await this.context.store.extent(infos, this.context, range);
    const { start, end } = extent ? overlapOf(extent, range) : { start: 0, end: 0 };
    const slices: TimeRange[] = [];
    for (let length = FIRST_SLICE; length < (end - start) / 2; length *= SLICE_GROWTH) {
      slices.push(newestFirst ? { start: end - length, end: range.end } : { start, end: start + length });
    }
    return [...slices, range];
  }

  private async readStored(leaves: readonly BoundLeaf[], range: TimeRange): Promise<Results> {
    const exprs = leaves.filter((leaf) => leaf.kind === 'series');
    const infos = exprs.map(({ info }) => info);
    const series = await this.read(infos, range);
    return new Map(exprs.map((expr, index) => [expr, series[index]]));
  }

  private async readLeaves(
    leaves: readonly BoundLeaf[],
    range: TimeRange,
    firstRow: number | undefined,
    alreadyRead?: Results
  ): Promise<Results> {
    const stored = alreadyRead ?? (await this.readStored(leaves, range));
    const inputs = new Map<BoundExpression, Series>();
    for (const leaf of leaves) {
      const series = stored.get(leaf);
      if (series) {
        inputs.set(leaf, series);
      }
    }
    const lookups = leaves.filter((leaf) => leaf.kind === 'lookup');
    await this.lookups.addLookups(inputs, lookups, range, firstRow);
    return inputs;
  }

  private async partition(leaves: readonly BoundLeaf[], range: TimeRange): Promise<readonly TimeRange[]> {
    const { context } = this;
    const isEmpty = leaves.length === 0 || range.start >= range.end;
    return (
      (isEmpty ? undefined : await context.store.partition?.(storedSeriesUnder(leaves), range, context)) ?? [range]
    );
  }

  private async pushDown(request: Omit<PushdownRequest, 'branches'>): Promise<Results> {
    const { plan, range } = request;
    if (needsEveryRow(plan) || range.start >= range.end) {
      return new Map();
    }
    const { context } = this;
    const branches = plan.branches.map((branch) => ({
      exprs: rootsOf(plan, branch).filter((expr) => !timeWeightingOf(expr, plan)),
      filter: branch.filter,
    }));
    const summarized = await answerFromSummaries({ ...request, branches }, context);
    if (summarized.size > 0) {
      const detail = `The file cache's summaries gave ${summarized.size} of the results, without their points`;
      this.pushdownSteps.push({ title: 'From summaries', detail });
    }
    const open = branches.map(({ exprs, filter }) => ({
      exprs: exprs.filter((expr) => !summarized.has(expr)),
      filter,
    }));
    const pushed = await context.pushdown?.({ ...request, branches: open }, context);
    const results = new Map([...summarized, ...(pushed?.results ?? [])]);
    this.countPoints([...results.values()]);
    this.pushdownSteps.push(...(pushed?.steps ?? []));
    this.reduced ||= pushed?.reduced ?? false;
    return results;
  }

  private countPoints(series: readonly Series[]): void {
    this.pointsRead += series.reduce((sum, { times }) => sum + times.length, 0);
  }
}

/** The leaves that must be read for the expressions that are still open. */
function neededLeaves(plan: Plan, branch: Branch, isOpen: (expr: BoundExpression) => boolean): readonly BoundLeaf[] {
  const open = subexpressionsOf(rootsOf(plan, branch), isOpen).filter(isOpen);
  const isLeaf = (expr: BoundExpression): expr is BoundLeaf => expr.kind === 'series' || expr.kind === 'lookup';
  const hasRows = open.some((expr) => isLeaf(expr) || seesOtherRows(expr));
  const filtering = branch.filter && hasRows ? subexpressionsOf([branch.filter]) : [];
  const exprs = [...new Set([...open, ...filtering])];
  return needsEveryRow(plan) || exprs.some(seesOtherRows)
    ? [...branch.series, ...branch.lookups]
    : exprs.filter(isLeaf);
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
