import type { Series } from '../series/series.ts';
import type { TimeRange } from '../series/time-range.ts';
import type { Environment } from './environment.ts';
import type { Groups } from './evaluation/groups.ts';
import type { Plan } from './plan.ts';
import type { Step } from './result.ts';
import type { Term } from './term.ts';

/** The terms that are about to be evaluated for one branch of a plan. */
export interface Work {
  /** The aggregates of a statement that has any, and otherwise the columns and sort keys. */
  readonly terms: readonly Term[];
  readonly filter?: Term;
}

export interface Offer {
  readonly plan: Plan;
  /** One for each of the plan's branches. */
  readonly work: readonly Work[];
  /** The plan's range, or the part of it that is being tried for a LIMIT. */
  readonly range: TimeRange;
  /** The time windows. An aggregate has a point at each one's `start`, or without windows at time 0. */
  readonly windows?: Groups;
  /** Set if the terms will only be drawn, this many pixels wide: their M4 reduction is then as good as they are. */
  readonly pixels?: number;
}

export interface Delegated {
  /** For any of the offered terms, or of the terms under them: its points in the range that pass the filter. */
  readonly answers: ReadonlyMap<Term, Series>;
  /** Whether some of the answers are reduced. */
  readonly reduced: boolean;
  /** For EXPLAIN. */
  readonly steps: readonly Step[];
}

/** Lets a source do work where its data is. The engine reads and evaluates whatever is left unanswered. */
export type Delegate = (offer: Offer, environment: Environment) => Promise<Delegated | undefined>;
