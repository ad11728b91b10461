import type { Series } from '../../series/series.ts';
import type { BoundExpression } from '../plan/bound-expression.ts';

/** Spans of time that aggregates are taken over. They may overlap, but `starts` is strictly ascending. */
export interface Groups {
  readonly starts: Float64Array;
  /** Just after each group's last instant. */
  readonly ends: Float64Array;
  /** The time that each group is shown at. */
  readonly labels: Float64Array;
  /** If set, points at other times are skipped. */
  readonly rows?: Float64Array;
}

/** The series that have been computed for some expressions. */
export type Results = ReadonlyMap<BoundExpression, Series>;

/** Groups with their aggregates, from which a statement's columns are computed. */
export interface AggregatedGroups {
  /** A time for each group: its start, or its index if the groups have no place in time. */
  readonly times: Float64Array;
  readonly groups?: Groups;
  /** Under GROUP BY VALUE, each group's value. */
  readonly keys?: Series;
  readonly aggregates: Results;
}
