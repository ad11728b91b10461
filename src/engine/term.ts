import type {
  AggregateBody,
  AggregateFunction,
  RowFunction,
  RowKernel,
  SequenceBody,
  SequenceFunction,
} from '../functions/definition.ts';
import type { Expression } from '../language/expression.ts';
import type { DataType, Value } from '../series/data-type.ts';
import type { SeriesInfo } from '../series/store.ts';

interface Typed {
  readonly type: DataType;
  /** With full paths, and with formulas, macros and instants replaced by what they stand for. */
  readonly expression: Expression;
  readonly inputs: readonly Term[];
  readonly unit?: string;
}

export interface SeriesTerm extends Typed {
  readonly kind: 'series';
  readonly info: SeriesInfo;
}

export interface ConstantTerm extends Typed {
  readonly kind: 'constant';
  /** Null stands for a series that does not exist, and fits any type. */
  readonly value: Value | null;
}

/** A row's time; or, over aggregates, a group's label or its last instant. */
export interface TimeTerm extends Typed {
  readonly kind: 'time' | 'groupTime' | 'groupEnd';
}

/** The values of a term from `low` to `high`, both included. */
export interface Interval {
  readonly of: Term;
  readonly low: number;
  readonly high: number;
}

/** An operator, or a call of a row function. */
export interface RowTerm extends Typed {
  readonly kind: 'row';
  readonly kernel: RowKernel;
  /** How many of the inputs must have a value in a row for the term to have one. */
  readonly needs: 'all' | 'any' | 'none';
  /** The last input is a condition, and rows where it is not true are left out. */
  readonly guarded?: boolean;
  /** Set for a condition that is true just where an input lies in an interval. A filter tests that directly. */
  readonly interval?: Interval;
  readonly record?: RowFunction;
}

export interface SequenceTerm extends Typed {
  readonly kind: 'sequence';
  readonly body: SequenceBody;
  readonly record: SequenceFunction;
}

export interface AggregateTerm extends Typed {
  readonly kind: 'aggregate';
  readonly body: AggregateBody;
  readonly record: AggregateFunction;
  /** The inputs, as one list of arguments for each series that GROUP BY LEVEL pools. Otherwise there is one list. */
  readonly pool: ReadonlyArray<readonly Term[]>;
}

/** A checked expression. Within one branch of a plan, equal expressions are the same object. */
export type Term = SeriesTerm | ConstantTerm | TimeTerm | RowTerm | SequenceTerm | AggregateTerm;

export function isMissing(term: Term): boolean {
  return term.kind === 'constant' && term.value === null;
}

/** Each term at or under the roots once, inputs first. It does not look inside terms for which `opens` is false. */
export function termsUnder(roots: readonly Term[], opens: (term: Term) => boolean = () => true): Term[] {
  const found = new Set<Term>();
  const visit = (term: Term): void => {
    if (!found.has(term)) {
      if (term.inputs.length > 0 && opens(term)) {
        term.inputs.forEach(visit);
      }
      found.add(term);
    }
  };
  roots.forEach(visit);
  return [...found];
}

export function seriesUnder(roots: readonly Term[], opens?: (term: Term) => boolean): SeriesTerm[] {
  return termsUnder(roots, opens).filter((term) => term.kind === 'series');
}

/** What is computed only from results that are not in time is not in time either. This is the first of those. */
export function axisSourceOf(root: Term): SequenceTerm | undefined {
  const hasAxis = (term: Term): term is SequenceTerm => term.kind === 'sequence' && term.record.axis !== undefined;
  const sources = termsUnder([root], (term) => !hasAxis(term) && term.kind !== 'aggregate').filter(
    (term) => term.kind === 'series' || term.kind === 'aggregate' || hasAxis(term)
  );
  return sources.every(hasAxis) ? sources.at(0) : undefined;
}
