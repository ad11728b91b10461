// Computes the aggregates that are cut at the edges of groups, such as `integral`, one part of the range at a time.
import type { TimeWeighting } from '../../functions/framework/definition.ts';
import { finitePoints } from '../../functions/framework/inputs.ts';
import type { Vector } from '../../functions/framework/vector.ts';
import { heldAt } from '../../functions/time-aware/lookups.ts';
import { WeightedTotals } from '../../functions/time-aware/weighted-totals.ts';
import { scale } from '../../kernels/elementwise.ts';
import { gather } from '../../kernels/gather.ts';
import { maskWithin } from '../../kernels/masks.ts';
import { locateTimes, unionOfTimes } from '../../series/join.ts';
import { indexAtOrAfter, type Series } from '../../series/series.ts';
import { overlapOf, type TimeRange } from '../../time/time-range.ts';
import type { QueryContext } from '../context.ts';
import {
  type BoundAggregate,
  type BoundExpression,
  leavesUnder,
  needsWholeRange,
  storedSeriesUnder,
} from '../plan/bound-expression.ts';
import type { Plan } from '../plan/plan.ts';
import { Evaluator } from './evaluator.ts';
import type { Inputs, LookupReader, Operand } from './lookups.ts';

/** Lengths of time from each start to its end. The starts ascend. */
export interface Intervals {
  readonly starts: Float64Array;
  readonly ends: Float64Array;
}

/** Intervals of which several may belong to one group. */
export interface CellIntervals extends Intervals {
  /** The index of each interval's group. */
  readonly cells: Int32Array;
}

/** How the aggregate is cut at the edges of this plan's groups, unless it takes only each group's own points. */
export function timeWeightingOf(expr: BoundExpression, { grouping, keyColumn }: Plan): TimeWeighting | undefined {
  const weighting = expr.kind === 'aggregate' ? expr.body.timeWeighting : undefined;
  const hasEdges = grouping?.kind === 'time' || keyColumn !== undefined;
  return weighting?.onlyInWindows && !hasEdges ? undefined : weighting;
}

interface Totals {
  readonly totals: Float64Array;
  /** How many milliseconds the data covers. */
  readonly covered: Float64Array;
}

const ALL_OF_TIME: Intervals = { starts: Float64Array.of(-Infinity), ends: Float64Array.of(Infinity) };

export class TimeWeigher {
  private readonly plan: Plan;
  private readonly reader: LookupReader;
  private readonly context: QueryContext;

  constructor(plan: Plan, reader: LookupReader, context: QueryContext) {
    this.plan = plan;
    this.reader = reader;
    this.context = context;
  }

  /** The aggregate's value for each group. Without groups it has one value, for the whole range. */
  async aggregate(
    expr: BoundAggregate,
    weighting: TimeWeighting,
    filter: BoundExpression | undefined,
    groups: Intervals | undefined
  ): Promise<Vector> {
    const lengths = groups ? this.asLengths(groups, weighting) : ALL_OF_TIME;
    return conclude(weighting, await this.totals(expr, weighting, filter, lengths));
  }

  /** The aggregate's value for each of `count` groups, which is taken over all the group's intervals. */
  async aggregateCells(
    expr: BoundAggregate,
    weighting: TimeWeighting,
    filter: BoundExpression | undefined,
    intervals: CellIntervals,
    count: number
  ): Promise<Vector> {
    const found = await this.totals(expr, weighting, filter, intervals);
    const totals = new Float64Array(count);
    const covered = new Float64Array(count);
    intervals.cells.forEach((cell, index) => {
      totals[cell] += found.totals[index];
      covered[cell] += found.covered[index];
    });
    return conclude(weighting, { totals, covered });
  }

  private async totals(
    { pool }: BoundAggregate,
    weighting: TimeWeighting,
    filter: BoundExpression | undefined,
    groups: Intervals
  ): Promise<Totals> {
    const { budget } = this.context;
    budget.reservePoints(groups.starts.length);
    const clip = weighting.method === 'increase' ? this.plan.range : this.plan.span;
    const totals = new WeightedTotals(weighting, { starts: groups.starts, ends: groups.ends, clip }, budget);
    for (const [expr] of this.plan.range.start < this.plan.range.end ? pool : []) {
      if (weighting.holdsEachSeries) {
        await this.addHeld({ expr, filter }, weighting.gap, totals);
      } else {
        await this.addPoints({ expr, filter, keep: finitePoints }, weighting.gap, totals);
      }
    }
    return totals.windows;
  }

  /**
   * A counter's steps are counted by the instants at which they end, but areas are measured over lengths of time. A group
   * ends just after its last instant, and `(a, b]` is kept as `[a + 1, b + 1)`. Neither adds to its length.
   */
  private asLengths(groups: Intervals, { method }: TimeWeighting): Intervals {
    const { grouping } = this.plan;
    if (method === 'increase') {
      return groups;
    }
    const earlier = (times: Float64Array): Float64Array => scale(times, { offset: -1 });
    if (grouping?.kind === 'time') {
      return grouping.leftOpen ? { starts: earlier(groups.starts), ends: earlier(groups.ends) } : groups;
    }
    return { starts: groups.starts, ends: earlier(groups.ends) };
  }

  private async addPoints(operand: Operand, gap: number, totals: WeightedTotals): Promise<void> {
    const { reader } = this;
    const { range } = this.plan;
    const before = await reader.nearest(operand, 'before', range.start, gap + 1);
    if (before) {
      totals.add(before.points);
    }
    for (const part of await this.partsOf(operand, range)) {
      totals.add(await this.context.budget.temporarily(() => reader.evaluate(operand, part)));
    }
    const after = await reader.nearest(operand, 'after', range.end, gap + 1);
    if (after) {
      totals.add(after.points);
    }
    totals.endSeries(this.endOfLastStep());
  }

  private async addHeld(operand: Operand, gap: number, totals: WeightedTotals): Promise<void> {
    const { span, range } = this.plan;
    const later = await this.reader.extent(leavesUnder([operand.expr]), { start: span.start, end: Infinity });
    const end = Math.min(span.end, Math.max(this.endOfLastStep(), (later?.end ?? -Infinity) - 1));
    const covered = overlapOf({ start: span.start, end: range.end }, { start: -Infinity, end });
    for (const part of covered.start < covered.end ? await this.partsOf(operand, covered) : []) {
      totals.add(await this.context.budget.temporarily(() => this.stepsOf(operand, gap, part)));
      totals.endSeries(part.end);
    }
  }

  /** The last step lasts to the end of the range, but not past now. If the range has no end, it has no length. */
  private endOfLastStep(): number {
    const { end } = this.plan.span;
    return Number.isFinite(end) ? Math.min(end, this.context.now) : -Infinity;
  }

  /**
   * The operand's value from each time at which it can change, with every series held from point to point. It is NaN
   * where the operand is null or the filter fails.
   */
  private async stepsOf({ expr, filter }: Operand, gap: number, range: TimeRange): Promise<Series> {
    const sources = [];
    for (const leaf of leavesUnder(filter ? [expr, filter] : [expr])) {
      const own =
        leaf.kind === 'lookup' && leaf.body.kind === 'sample' ? { ...leaf.body, of: leaf.operand } : undefined;
      const reach = own?.reach ?? { before: gap, after: 0 };
      const points = await this.reader.evaluateWithNeighbours(own?.of ?? leaf, range, reach);
      sources.push({ leaf, points, own, lifetime: reach.before });
    }
    const changes = sources.flatMap(({ points: { times }, own, lifetime }) =>
      lifetime === Infinity ? [times] : [times, scale(times, { offset: own ? lifetime + 1 : lifetime })]
    );
    const first = Number.isFinite(range.start) ? [Float64Array.of(range.start)] : [];
    const all = unionOfTimes([...first, ...changes]);
    const rows = all.subarray(indexAtOrAfter(all, range.start), indexAtOrAfter(all, range.end));
    const inputs: Inputs = new Map(
      sources.map(({ leaf, points, own }) => [leaf, own?.sample(points, rows) ?? heldAt(points, rows, gap - 1)])
    );
    const { budget } = this.context;
    budget.reservePoints(rows.length * sources.length);
    const [known] = new Evaluator({ inputs, rows, filter, backwards: false, budget }).evaluate([expr]);
    return { type: 'DOUBLE', times: rows, values: gather(known.values, locateTimes(rows, known.times)) };
  }

  private async partsOf({ expr, filter }: Operand, range: TimeRange): Promise<readonly TimeRange[]> {
    const { context } = this;
    const roots = filter ? [expr, filter] : [expr];
    const parts = needsWholeRange(roots)
      ? undefined
      : context.store.partition?.(storedSeriesUnder(roots), range, context);
    return (await parts) ?? [range];
  }
}

function conclude(weighting: TimeWeighting, { totals, covered }: Totals): Vector {
  const values = totals.map((total, group) => weighting.conclude(total, covered[group]));
  return { type: 'DOUBLE', values, validity: maskWithin(covered, Number.MIN_VALUE, Infinity) };
}
