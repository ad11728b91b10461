import type { Value } from '../../series/data-type.ts';

/** The aggregates that a source can be asked for. Each means what the built-in aggregate of that name means. */
export type PartialName =
  | 'count'
  | 'sum'
  | 'var_pop'
  | 'min_value'
  | 'max_value'
  | 'min_time'
  | 'max_time'
  | 'first_value'
  | 'last_value'
  | 'min_by'
  | 'max_by';

/** The partial aggregates of one part of a group: one series in one span of time, with at least one point. */
export type Partials = { readonly [Name in PartialName]?: Value | null };

/** How an aggregate follows from partial aggregates, so that a source can compute it without sending its points. */
export interface Decomposition {
  /** What `merge` reads besides `count`, which is always there. */
  readonly partials: readonly PartialName[];
  /** Set if `merge` works only for a group of one part. */
  readonly needsOnePart?: boolean;
  /** The value for a group without points. By default null. */
  readonly ofNothing?: Value;
  /** Takes at least one part. */
  merge(parts: readonly Partials[]): Value | null;
}
