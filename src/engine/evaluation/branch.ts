import type { SequenceOutput } from '../../functions/framework/definition.ts';
import { gather } from '../../series/column.ts';
import { locateTimes, unionOfTimes } from '../../series/join.ts';
import type { Series } from '../../series/series.ts';
import type { QueryContext } from '../context.ts';
import { type Branch, type Plan, scansBackwards } from '../plan/plan.ts';
import { axisSourceOf, type BoundExpression, subexpressionsOf } from '../plan/bound-expression.ts';
import { aggregate, TIMELESS } from './aggregation.ts';
import { warnIfDisjoint } from './disjoint-operands.ts';
import type { Groups } from './groups.ts';
import { rowGroups } from './row-groups.ts';
import { Evaluator } from './evaluator.ts';
import { thinnedColumns } from './thinning.ts';

export interface BranchInputs {
  /** The series that were read. It lacks those that only the answers needed. */
  readonly stored: ReadonlyMap<BoundExpression, Series>;
  readonly answers?: ReadonlyMap<BoundExpression, Series>;
}

/** A branch's columns, before they are joined, sorted, filled and paged. */
export interface BranchResult {
  readonly branch: Branch;
  readonly columns: readonly SequenceOutput[];
  readonly sortKeys: readonly Series[];
  /** The times of the rows, and the times that they are shown at. */
  rows(): { times: Float64Array; labels: Float64Array };
}

export function evaluateBranch(
  plan: Plan,
  branch: Branch,
  { stored, answers }: BranchInputs,
  windows: Groups | undefined,
  context: QueryContext
): BranchResult {
  const { budget } = context;
  const backwards = scansBackwards(plan);
  const points = new Evaluator({
    inputs: stored,
    answers,
    filter: stored.size > 0 ? branch.filter : undefined,
    backwards: backwards && plan.shape === 'points',
    budget,
    onEmpty: (expr) => warnIfDisjoint(branch.filter ? [expr, branch.filter] : [expr], stored, context),
  });
  if (plan.shape !== 'aggregates') {
    const thinned = context.downsampler && thinnedColumns(branch.outputs, stored, points, context.downsampler);
    // Only FILL can give a value to a row in which no column has one. A sequence function makes its own rows.
    const choosesRows = (expr: BoundExpression): boolean => expr.kind === 'sequence' && !expr.record.rowLike;
    const everyRow = plan.fill !== undefined && !subexpressionsOf(branch.outputs).some(choosesRows);
    return partOf(branch, points, { everyRow, thinned });
  }

  const [control] = points.evaluate(branch.control ? [branch.control] : []);
  const groups =
    plan.grouping && plan.grouping.kind !== 'time' ? rowGroups(plan.grouping, control, () => points.rows()) : windows;
  const unanswered = branch.aggregates.filter((expr) => !answers?.has(expr));
  const inputs = aggregate(unanswered, points, groups, budget);
  const roots = [...branch.outputs, ...branch.sortKeys, ...(branch.having ? [branch.having] : [])];
  for (const expr of subexpressionsOf(roots, ({ kind }) => kind !== 'aggregate')) {
    const series = expr.kind === 'aggregate' ? answers?.get(expr) : groups && timesOfGroups(expr, groups);
    if (series) {
      inputs.set(expr, series);
    }
  }
  const rows = groups?.starts ?? TIMELESS;
  return partOf(branch, new Evaluator({ inputs, rows, filter: branch.having, backwards, budget }), {
    everyRow: true,
    groups,
  });
}

function timesOfGroups({ kind }: BoundExpression, { starts, ends, labels }: Groups): Series | undefined {
  if (kind !== 'groupTime' && kind !== 'groupEnd') {
    return undefined;
  }
  return { type: 'INT64', times: starts, values: kind === 'groupTime' ? labels : ends.map((end) => end - 1) };
}

function partOf(
  branch: Branch,
  scope: Evaluator,
  { everyRow, groups, thinned }: { everyRow: boolean; groups?: Groups; thinned?: ReadonlyMap<BoundExpression, Series> }
): BranchResult {
  const exprs = [...branch.outputs, ...branch.sortKeys];
  scope.evaluate(exprs.filter((expr) => !thinned?.has(expr)));
  const series = exprs.map((expr) => thinned?.get(expr) ?? scope.evaluate([expr])[0]);
  const columns = branch.outputs.map((expr, index) => {
    const source = axisSourceOf(expr);
    return source && source !== expr ? withPositions(series[index], scope.evaluate([source])[0]) : series[index];
  });
  return {
    branch,
    columns,
    sortKeys: series.slice(columns.length),
    rows() {
      const times = unionOfTimes([...(everyRow ? [scope.rows()] : []), ...columns.map((column) => column.times)]);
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
