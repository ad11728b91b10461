import type {
  AggregateBody,
  AggregateFunction,
  LookupBody,
  LookupFunction,
  RowFunction,
  RowBody,
  SequenceBody,
  SequenceFunction,
} from '../../functions/framework/definition.ts';
import type { Expression } from '../../language/expression.ts';
import type { DataType, Value } from '../../series/data-type.ts';
import type { SeriesInfo } from '../../store/store.ts';

interface Typed {
  readonly type: DataType;
  /** With full paths, and with formulas, macros and instants replaced by what they stand for. */
  readonly syntax: Expression;
  readonly inputs: readonly BoundExpression[];
  readonly unit?: string;
}

export interface BoundSeries extends Typed {
  readonly kind: 'series';
  readonly info: SeriesInfo;
}

export interface BoundConstant extends Typed {
  readonly kind: 'constant';
  /** Null stands for a series that does not exist, and fits any type. */
  readonly value: Value | null;
}

/** A row's time; or, over aggregates, a group's label, its last instant or the value that it was grouped by. */
export interface BoundTime extends Typed {
  readonly kind: 'time' | 'groupTime' | 'groupEnd' | 'groupValue';
}

/** The values of an expression from `low` to `high`, both included. */
export interface Interval {
  readonly of: BoundExpression;
  readonly low: number;
  readonly high: number;
}

/** An operator, or a call of a row function. */
export interface BoundRowCall extends Typed {
  readonly kind: 'row';
  readonly body: RowBody;
  /** How many of the inputs must have a value in a row for the expression to have one. */
  readonly needs: 'all' | 'any' | 'none';
  /** The last input is a condition, and rows where it is not true are left out. */
  readonly guarded?: boolean;
  /** Set for a condition that is true just where an input lies in an interval. A filter tests that directly. */
  readonly interval?: Interval;
  readonly record?: RowFunction;
}

export interface BoundSequenceCall extends Typed {
  readonly kind: 'sequence';
  readonly body: SequenceBody;
  readonly record: SequenceFunction;
}

export interface BoundAggregate extends Typed {
  readonly kind: 'aggregate';
  readonly body: AggregateBody;
  readonly record: AggregateFunction;
  /** The inputs, as one list of arguments for each series that GROUP BY LEVEL pools. Otherwise there is one list. */
  readonly pool: ReadonlyArray<readonly BoundExpression[]>;
}

/** A call of `hold`, `interpolate` or `shift`. It has no inputs, because its operand is read apart from the branch's rows. */
export interface BoundLookup extends Typed {
  readonly kind: 'lookup';
  readonly operand: BoundExpression;
  readonly body: LookupBody;
  readonly record: LookupFunction;
}

/** What is read, and not computed from other expressions of the same rows. */
export type BoundLeaf = BoundSeries | BoundLookup;

/** A checked expression. Within one branch of a plan, equal expressions are the same object. */
export type BoundExpression =
  BoundSeries | BoundConstant | BoundTime | BoundRowCall | BoundSequenceCall | BoundAggregate | BoundLookup;

export function isMissing(expr: BoundExpression): boolean {
  return expr.kind === 'constant' && expr.value === null;
}

/** Each expression at or under the roots once, inputs first. It does not look inside expressions for which `opens` is false. */
export function subexpressionsOf(
  roots: readonly BoundExpression[],
  opens: (expr: BoundExpression) => boolean = () => true
): BoundExpression[] {
  const found = new Set<BoundExpression>();
  const visit = (expr: BoundExpression): void => {
    if (!found.has(expr)) {
      if (expr.inputs.length > 0 && opens(expr)) {
        expr.inputs.forEach(visit);
      }
      found.add(expr);
    }
  };
  roots.forEach(visit);
  return [...found];
}

export function leavesUnder(roots: readonly BoundExpression[]): BoundLeaf[] {
  return subexpressionsOf(roots).filter((expr) => expr.kind === 'series' || expr.kind === 'lookup');
}

/** Every stored series that is read for the roots, inside lookups too. */
export function storedSeriesUnder(roots: readonly BoundExpression[]): SeriesInfo[] {
  return leavesUnder(roots).flatMap((leaf) => (leaf.kind === 'series' ? leaf.info : storedSeriesUnder([leaf.operand])));
}

/** Whether a result depends on how much of a series is read, so that it cannot be computed for one part at a time. */
export function needsWholeRange(roots: readonly BoundExpression[]): boolean {
  return subexpressionsOf(roots).some(
    (expr) => expr.kind === 'sequence' || (expr.kind === 'lookup' && needsWholeRange([expr.operand]))
  );
}

export function seriesUnder(
  roots: readonly BoundExpression[],
  opens?: (expr: BoundExpression) => boolean
): BoundSeries[] {
  return subexpressionsOf(roots, opens).filter((expr) => expr.kind === 'series');
}

/** If all of an expression's data comes from calls whose results are not in time, such as `fft`, the first of those calls. */
export function axisSourceOf(root: BoundExpression): BoundSequenceCall | undefined {
  const hasAxis = (expr: BoundExpression): expr is BoundSequenceCall =>
    expr.kind === 'sequence' && expr.record.axis !== undefined;
  const sources = subexpressionsOf([root], (expr) => !hasAxis(expr) && expr.kind !== 'aggregate').filter(
    (expr) => expr.kind === 'series' || expr.kind === 'lookup' || expr.kind === 'aggregate' || hasAxis(expr)
  );
  return sources.every(hasAxis) ? sources.at(0) : undefined;
}

/** Whether an expression can depend on rows that only other series have. */
export function seesOtherRows(expr: BoundExpression): boolean {
  switch (expr.kind) {
    case 'row':
      return expr.needs !== 'all';
    case 'sequence':
      return expr.record.rowLike === true;
    case 'aggregate':
      return expr.body.nullIsFalse === true;
    case 'lookup':
      return expr.body.kind === 'sample';
    default:
      return expr.kind === 'time';
  }
}
