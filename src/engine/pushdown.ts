import type { Series } from '../series/series.ts';
import type { TimeRange } from '../time/time-range.ts';
import type { QueryContext } from './context.ts';
import type { Groups } from './evaluation/groups.ts';
import type { Plan } from './plan/plan.ts';
import type { ExplainStep } from './result.ts';
import type { BoundExpression } from './plan/bound-expression.ts';

/** The expressions that are about to be evaluated for one branch of a plan. */
export interface BranchRequest {
  /** The aggregates of a statement that has any, and otherwise the columns and sort keys. */
  readonly exprs: readonly BoundExpression[];
  readonly filter?: BoundExpression;
}

/** What the engine is about to evaluate. */
export interface PushdownRequest {
  readonly plan: Plan;
  /** One for each of the plan's branches. */
  readonly branches: readonly BranchRequest[];
  /** The plan's range, or the part of it that is being tried for a LIMIT. */
  readonly range: TimeRange;
  /** The time windows. An aggregate has a point at each one's `start`, or without windows at time 0. */
  readonly windows?: Groups;
  /** Set if the expressions will only be drawn, this many pixels wide. The source may then downsample them with M4. */
  readonly pixels?: number;
}

export interface PushdownResult {
  /**
   * The series that the source computed, each with its points in the range that pass the branch's filter. A key is one
   * of the requested expressions, or a subexpression of one.
   */
  readonly results: ReadonlyMap<BoundExpression, Series>;
  /** Whether some of the results are downsampled. */
  readonly reduced: boolean;
  /** What ran where, for EXPLAIN. */
  readonly steps: readonly ExplainStep[];
}

/** Lets a source evaluate part of a plan where its data is. The engine evaluates whatever has no result. */
export type Pushdown = (request: PushdownRequest, context: QueryContext) => Promise<PushdownResult | undefined>;
