import type { SequenceOutput } from '../../functions/framework/definition.ts';
import { scale } from '../../kernels/elementwise.ts';
import { gather } from '../../series/column.ts';
import { locateTimes, unionOfTimes } from '../../series/join.ts';
import type { Series } from '../../series/series.ts';
import type { QueryContext } from '../context.ts';
import { axisSourceOf, type BoundExpression, subexpressionsOf } from '../plan/bound-expression.ts';
import { type Branch, type Plan, scansBackwards } from '../plan/plan.ts';
import { aggregate, asSeries, TIMELESS } from './aggregation.ts';
import { Evaluator } from './evaluator.ts';
import type { AggregatedGroups, Groups, Results } from './groups.ts';
import { evaluateInParts } from './parts.ts';
import type { BranchInputs } from './reading.ts';
import { rowGroups } from './row-groups.ts';
import { type TimeWeigher, timeWeightingOf } from './time-weighting.ts';
import { warnOfUnsharedTimes } from './unshared-times.ts';
import { aggregateByValue } from './value-groups.ts';

/** A branch's columns, before they are joined, sorted, filled and paged. */
export interface BranchResult {
  readonly branch: Branch;
  readonly columns: readonly SequenceOutput[];
  readonly sortKeys: readonly Series[];
  /** The times of the rows, and the times that they are shown at. */
  rows(): { times: Float64Array; labels: Float64Array };
}

/** Evaluates the branches of one plan. */
export class BranchEvaluator {
  private readonly plan: Plan;
  private readonly windows: Groups | undefined;
  private readonly weigher: TimeWeigher;
  private readonly context: QueryContext;

  constructor(plan: Plan, windows: Groups | undefined, weigher: TimeWeigher, context: QueryContext) {
    this.plan = plan;
    this.windows = windows;
    this.weigher = weigher;
    this.context = context;
  }

  /** Gives one result, or one for each value if the statement groups by both windows and values. */
  async evaluate(branch: Branch, source: BranchInputs): Promise<BranchResult[]> {
    const { plan, windows, context } = this;
    const { inputs, inParts } = source;
    warnOfUnsharedTimes(plan, branch, inputs, context);
    if (plan.keyColumn !== undefined) {
      return (await this.groupByValue(branch, source)).map((groups) => this.resultOfGroups(branch, groups));
    }
    const streamed =
      inParts && (await evaluateInParts(branch, inParts.division, inParts.forEachPart, windows, context));
    const precomputed = streamed ? new Map([...source.precomputed, ...streamed]) : source.precomputed;
    const points = this.evaluatorOfPoints(branch, inputs, precomputed);
    if (plan.shape === 'aggregates') {
      return [this.resultOfGroups(branch, await this.groupByTime(branch, points, precomputed))];
    }
    // Only FILL can give a value to a row in which no column has one. A sequence function makes its own rows.
    const choosesRows = (expr: BoundExpression): boolean => expr.kind === 'sequence' && !expr.record.rowLike;
    const everyRow = plan.fill !== undefined && !subexpressionsOf(branch.outputs).some(choosesRows);
    const drawn = branch.outputs.filter((expr) => !axisSourceOf(expr));
    const downsampled = context.downsampler && points.downsample(drawn, context.downsampler);
    return [resultOf(branch, points, { everyRow, downsampled })];
  }

  private evaluatorOfPoints({ filter }: Branch, inputs: Results, precomputed?: Results): Evaluator {
    return new Evaluator({
      inputs,
      precomputed,
      filter: inputs.size > 0 ? filter : undefined,
      backwards: this.plan.shape === 'points' && scansBackwards(this.plan),
      budget: this.context.budget,
    });
  }

  private async groupByTime(branch: Branch, points: Evaluator, precomputed: Results): Promise<AggregatedGroups> {
    const { plan, windows, weigher } = this;
    const { grouping } = plan;
    const [control] = points.evaluate(branch.control ? [branch.control] : []);
    const groups = grouping && grouping.kind !== 'time' ? rowGroups(grouping, control, () => points.rows()) : windows;
    const times = groups?.starts ?? TIMELESS;
    const open = branch.aggregates.filter((expr) => !precomputed.has(expr) && !timeWeightingOf(expr, plan));
    const aggregates = aggregate(open, points, groups, this.context.budget);
    for (const expr of branch.aggregates) {
      const weighting = timeWeightingOf(expr, plan);
      const weighted = weighting && (await weigher.aggregate(expr, weighting, branch.filter, groups));
      const series = weighted ? asSeries(weighted, times) : precomputed.get(expr);
      if (series) {
        aggregates.set(expr, series);
      }
    }
    return { times, groups, aggregates };
  }

  private groupByValue(branch: Branch, { inputs, inParts }: BranchInputs): Promise<AggregatedGroups[]> {
    const { control: key, aggregates, filter } = branch;
    if (!key) {
      throw new Error('GROUP BY VALUE has no key.');
    }
    const whole = this.evaluatorOfPoints(branch, inputs);
    const forEachPart = async (visit: (points: Evaluator) => void): Promise<void> =>
      inParts ? inParts.forEachPart((part) => visit(this.evaluatorOfPoints(branch, part))) : visit(whole);
    const grouping = { key, aggregates, filter, windows: this.windows, forEachPart };
    return aggregateByValue(grouping, this.weigher, this.context.budget);
  }

  private resultOfGroups(branch: Branch, aggregated: AggregatedGroups): BranchResult {
    const { having } = branch;
    const inputs = new Map(aggregated.aggregates);
    const roots = [...branch.outputs, ...branch.sortKeys, ...(having ? [having] : [])];
    for (const expr of subexpressionsOf(roots, ({ kind }) => kind !== 'aggregate')) {
      const series = attributeOfGroups(expr, aggregated);
      if (series) {
        inputs.set(expr, series);
      }
    }
    const options = { inputs, rows: aggregated.times, filter: having, backwards: scansBackwards(this.plan) };
    const evaluator = new Evaluator({ ...options, budget: this.context.budget });
    return resultOf(branch, evaluator, { everyRow: true, groups: aggregated.groups });
  }
}

/** The groups' times, ends or values, for an expression that stands for those. */
function attributeOfGroups({ kind }: BoundExpression, { times, groups, keys }: AggregatedGroups): Series | undefined {
  switch (kind) {
    case 'groupTime':
      return groups && { type: 'INT64', times, values: groups.labels };
    case 'groupEnd':
      return groups && { type: 'INT64', times, values: scale(groups.ends, { offset: -1 }) };
    case 'groupValue':
      return keys;
    default:
      return undefined;
  }
}

function resultOf(
  branch: Branch,
  evaluator: Evaluator,
  { everyRow, groups, downsampled }: { everyRow: boolean; groups?: Groups; downsampled?: Results }
): BranchResult {
  const exprs = [...branch.outputs, ...branch.sortKeys];
  evaluator.evaluate(exprs.filter((expr) => !downsampled?.has(expr)));
  const series = exprs.map((expr) => downsampled?.get(expr) ?? evaluator.evaluate([expr])[0]);
  const columns = branch.outputs.map((expr, index) => {
    const source = axisSourceOf(expr);
    return source && source !== expr ? withPositions(series[index], evaluator.evaluate([source])[0]) : series[index];
  });
  return {
    branch,
    columns,
    sortKeys: series.slice(columns.length),
    rows() {
      const times = unionOfTimes([...(everyRow ? [evaluator.rows()] : []), ...columns.map((column) => column.times)]);
      if (!groups || groups.labels === groups.starts) {
        return { times, labels: times };
      }
      const found = locateTimes(times, groups.starts);
      return { times, labels: times.map((time, row) => (found[row] < 0 ? time : groups.labels[found[row]])) };
    },
  };
}

/** Gives points that were taken or computed from an indexed result the positions that they had there. */
export function withPositions(series: Series, { positions, times }: SequenceOutput): SequenceOutput {
  return positions ? { ...series, positions: gather(positions, locateTimes(series.times, times)) } : series;
}
