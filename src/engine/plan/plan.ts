import type { Ranking } from '../../functions/framework/definition.ts';
import type { ComparisonOperator, Constant } from '../../language/expression.ts';
import type { Select } from '../../language/statement.ts';
import type { DataType } from '../../series/data-type.ts';
import type { SourceRange } from '../../diagnostics/errors.ts';
import type { SeriesInfo } from '../../store/store.ts';
import type { Period } from '../../time/clock.ts';
import type { TimeRange } from '../../time/time-range.ts';
import type { Zone } from '../../time/zone.ts';
import type { BoundAggregate, BoundLookup, BoundSeries, BoundExpression } from './bound-expression.ts';

export interface Windowing {
  readonly kind: 'time';
  /** Absent if the windows follow the clock. */
  readonly bounds?: TimeRange;
  readonly leftOpen: boolean;
  readonly interval: Period;
  readonly step: Period;
  /** How much later than the clock's own ticks the windows begin, in wall-clock time. It may be negative. */
  readonly offset?: Period;
  readonly source: SourceRange;
}

/** Groups that the data decides. All but sessions follow the branch's `control`. */
export type RowGrouping = { readonly ignoreNull: boolean } & (
  | { readonly kind: 'variation'; readonly delta: number }
  | { readonly kind: 'condition'; readonly operator: ComparisonOperator; readonly length: number }
  | { readonly kind: 'session'; readonly gap: number }
  | { readonly kind: 'count'; readonly size: number }
);

export type Filling =
  | { readonly kind: 'previous'; readonly limit: Period; readonly zone: Zone }
  | { readonly kind: 'linear' }
  | { readonly kind: 'constant'; readonly value: Extract<Constant, { kind: 'number' | 'string' | 'boolean' }> };

export interface Ordering {
  /** A number is an index into a branch's `sortKeys`, or for SELECT LAST into the result's columns. */
  readonly key: 'time' | 'device' | number;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

export interface PlannedColumn {
  readonly name: string;
  readonly type: DataType;
  readonly role: 'value' | 'endTime';
  /** The alias, or else the name with bare measurements if they belong to one device. */
  readonly shortName: string;
  readonly aliased: boolean;
  /** Set if all the column's series belong to one device. Under ALIGN BY DEVICE the branch says which. */
  readonly device?: string;
}

/** What is evaluated together: the whole statement, or one device under ALIGN BY DEVICE. */
export interface Branch {
  readonly device?: string;
  /** One for each column of the plan. */
  readonly outputs: readonly BoundExpression[];
  readonly sortKeys: readonly BoundExpression[];
  /** WHERE, less the comparisons of time that the plan's range stands for. */
  readonly filter?: BoundExpression;
  /** The expression that VARIATION, CONDITION, COUNT or VALUE groups by. */
  readonly control?: BoundExpression;
  readonly having?: BoundExpression;
  readonly aggregates: readonly BoundAggregate[];
  /** Every series that is mentioned outside a lookup. The union of their times makes the branch's rows. */
  readonly series: readonly BoundSeries[];
  readonly lookups: readonly BoundLookup[];
}

export interface Expansion {
  readonly pattern: string;
  readonly matches: readonly SeriesInfo[];
}

/** A column of a statement in FROM, as the outer statement sees it. */
export interface InnerSeries extends SeriesInfo {
  readonly column: string;
  readonly device?: string;
  /** It has no device in its path, and is shown by its name alone. */
  readonly isBare: boolean;
}

/** The scores that a statement with top_series or bottom_series needs before it can run. */
export interface Ranked {
  /** Its columns are the candidates, each named by its index. */
  readonly scores: Plan;
  /** One for each candidate. */
  readonly rankings: readonly Ranking[];
  /** The plan for only the best candidates. A score of NaN means that the candidate has none. */
  keepBest(scoreAt: (branch: number, candidate: number) => number): Plan;
}

/** A SELECT statement, expanded and checked. Making it reads no points. */
export interface Plan {
  /** With macros and instants replaced by their values. */
  readonly statement: Select;
  readonly shape: 'points' | 'aggregates' | 'last';
  readonly expansions: readonly Expansion[];
  readonly columns: readonly PlannedColumn[];
  readonly branches: readonly Branch[];
  /** The points that are read: those that the dashboard, WHERE and explicit windows all allow. */
  readonly range: TimeRange;
  /** The same range as a length of time. `time <= 10` makes `range` end at 11, and this at 10. */
  readonly span: TimeRange;
  readonly grouping?: Windowing | RowGrouping;
  /** Under GROUP BY VALUE, the index of the column that holds each group's value. */
  readonly keyColumn?: number;
  /** The statement in FROM. The branches read its results, and not the store. */
  readonly inner?: Plan;
  /** Set while the plan is run as a statement in FROM, where every column is a plain series. */
  readonly isInner?: boolean;
  readonly ranked?: Ranked;
  readonly order: readonly Ordering[];
  readonly fill?: Filling;
  readonly offset: number;
  /** Infinity without LIMIT. */
  readonly limit: number;
  /** Whether some data could make the statement give two columns that no device tells apart. */
  readonly severalPerDevice: boolean;
}

/** Whether the rows are scanned newest first, which the functions that look at a neighbour can tell. */
export function scansBackwards({ order }: Plan): boolean {
  const first = order.find(({ key }) => key !== 'device');
  return first?.key === 'time' && first.descending;
}

export function isInnerSeries(info: SeriesInfo): info is InnerSeries {
  return 'isBare' in info;
}

/** The expressions that are computed from a branch's points. */
export function rootsOf({ shape }: Plan, { aggregates, outputs, sortKeys }: Branch): readonly BoundExpression[] {
  return shape === 'aggregates' ? aggregates : [...outputs, ...sortKeys];
}

/** Whether the result depends on the rows themselves, and not only on the points of `rootsOf`. */
export function needsEveryRow({ shape, grouping, keyColumn, fill }: Plan): boolean {
  if (keyColumn !== undefined) {
    return true;
  }
  return grouping ? grouping.kind !== 'time' : shape === 'points' && fill !== undefined;
}
