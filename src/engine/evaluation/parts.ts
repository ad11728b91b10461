// Evaluation part by part, for a range whose points do not fit in memory at once. Like a pushdown, it precomputes what it
// can, and leaves the rest of the statement to `evaluateBranch`.
import type { QueryContext } from '../context.ts';
import {
  type BoundAggregate,
  type BoundExpression,
  leavesUnder,
  needsWholeRange,
  seesOtherRows,
  subexpressionsOf,
} from '../plan/bound-expression.ts';
import { type Branch, needsEveryRow, type Plan, rootsOf, scansBackwards } from '../plan/plan.ts';
import { isDecomposable, StreamingAggregation } from './aggregation.ts';
import { type Carried, Evaluator } from './evaluator.ts';
import type { Groups, Results } from './groups.ts';
import { DownsamplingSink } from './sinks.ts';

/** Visits a branch's inputs in the order of time, one part of the range after another. */
export type Parts = (visit: (inputs: Results) => void) => Promise<void>;

/** The expressions of a branch that are computed part by part, and those above them that are left for later. */
export interface Division {
  readonly streamed: readonly BoundExpression[];
  readonly deferred: readonly BoundExpression[];
}

/** Finds the largest expressions that can be computed in parts. It gives nothing if the rest needs the stored series too. */
export function divide(plan: Plan, branch: Branch, isOpen: (expr: BoundExpression) => boolean): Division | undefined {
  const backwards = plan.shape === 'points' && scansBackwards(plan);
  const roots = rootsOf(plan, branch);
  if (plan.keyColumn !== undefined) {
    const { aggregates, control, filter } = branch;
    const isDivisible = aggregates.filter(isOpen).every(isDecomposable);
    const exprs = [...aggregates, control, filter].filter((expr) => expr !== undefined);
    return isDivisible && !needsWholeRange(exprs) ? { streamed: [], deferred: [] } : undefined;
  }
  if (needsEveryRow(plan)) {
    return undefined;
  }
  const streamable = new Set<BoundExpression>();
  for (const expr of subexpressionsOf(branch.filter ? [...roots, branch.filter] : roots)) {
    if (isOpen(expr) && worksInParts(expr, backwards) && expr.inputs.every((input) => streamable.has(input))) {
      streamable.add(expr);
    }
  }
  const reached = subexpressionsOf(roots, (expr) => isOpen(expr) && !streamable.has(expr)).filter(isOpen);
  const deferred = reached.filter((expr) => !streamable.has(expr));
  // A constant beside a deferred operand needs no rows of its own.
  const streamed = reached.filter(
    (expr) => streamable.has(expr) && (expr.kind !== 'constant' || needsRows(expr, roots, deferred))
  );
  const needsAllRows =
    deferred.some((expr) => expr.kind === 'lookup' || seesOtherRows(expr)) ||
    (branch.filter && !streamable.has(branch.filter));
  return needsAllRows ? undefined : { streamed, deferred };
}

function worksInParts(expr: BoundExpression, backwards: boolean): boolean {
  switch (expr.kind) {
    case 'sequence':
      return expr.record.pairwise === true && !(backwards && expr.record.followsScanOrder);
    case 'aggregate':
      return isDecomposable(expr);
    case 'lookup':
      return !needsWholeRange([expr]);
    default:
      return true;
  }
}

function needsRows(
  constant: BoundExpression,
  roots: readonly BoundExpression[],
  deferred: readonly BoundExpression[]
): boolean {
  return roots.includes(constant) || deferred.some(({ kind, inputs }) => kind !== 'row' && inputs.includes(constant));
}

/** Computes the streamed expressions, and keeps only what the statement needs of them. */
export async function evaluateInParts(
  branch: Branch,
  { streamed, deferred }: Division,
  forEachPart: Parts,
  windows: Groups | undefined,
  { budget, downsampler }: QueryContext
): Promise<Results> {
  const isAggregate = (expr: BoundExpression): expr is BoundAggregate => expr.kind === 'aggregate';
  const neededWhole = new Set([...deferred.flatMap(({ inputs }) => inputs), ...branch.sortKeys]);
  const aggregation = new StreamingAggregation(streamed.filter(isAggregate), windows, budget);
  const columns = streamed
    .filter((expr) => !isAggregate(expr))
    .map((expr) => {
      const isOnlyDrawn = !neededWhole.has(expr) && leavesUnder([expr]).length > 0;
      return { expr, sink: new DownsamplingSink(expr.type, isOnlyDrawn ? downsampler : undefined) };
    });
  const pointsKept = (): number => columns.reduce((sum, { sink }) => sum + sink.kept.length, 0);
  const carried: Carried = { inputs: new Map(), inFilter: { inputs: new Map() } };
  await forEachPart((inputs) => {
    // A part's reservations are given back after it, so those of the points that are kept must be made again.
    budget.reservePoints(pointsKept());
    const points = new Evaluator({ inputs, filter: branch.filter, backwards: false, budget, carried });
    points.stream([...aggregation.streams, ...columns]);
  });
  budget.reservePoints(pointsKept());
  const results = aggregation.finish();
  columns.forEach(({ expr, sink }) => results.set(expr, sink.kept.build()));
  return results;
}
