// What the builder shows. It is read from the statement and written back to it, and never saved. Every field holds
// a piece of the statement's text, so variables work in all of them. A row whose field is empty is left out.

import type { ArithmeticOperator } from '../../language/expression.ts';

/** Something done to a column's series, or to the result of the step before. */
export type Step =
  | {
      readonly kind: 'call';
      readonly name: string;
      /** Those after the first. */
      readonly inputs: readonly string[];
      /** Without quotes. */
      readonly attributes: ReadonlyArray<readonly [key: string, value: string]>;
    }
  | { readonly kind: 'arithmetic'; readonly operator: ArithmeticOperator; readonly operand: string }
  | { readonly kind: 'cast'; readonly type: string };

export interface Column {
  readonly series: string;
  readonly steps: readonly Step[];
  /** Without quotes. */
  readonly alias: string;
}

export const CONDITION_OPERATORS = [
  ...['=', '!=', '>', '>=', '<', '<=', 'BETWEEN', 'NOT BETWEEN', 'IN', 'NOT IN'],
  ...['LIKE', 'NOT LIKE', 'REGEXP', 'NOT REGEXP', 'IS NULL', 'IS NOT NULL', 'IS TRUE', 'IS FALSE'],
] as const;

export interface Condition {
  readonly subject: string;
  readonly operator: (typeof CONDITION_OPERATORS)[number];
  /** `1, 2` for IN, and `1 AND 2` for BETWEEN. */
  readonly value: string;
}

export function takesValue(operator: Condition['operator']): boolean {
  return !operator.startsWith('IS ');
}

export interface Grouping {
  readonly kind: 'none' | 'time' | 'variation' | 'condition' | 'session' | 'count';
  /** By the names in `GROUPING_FIELDS`. */
  readonly fields: Readonly<Partial<Record<GroupingField, string>>>;
}

export type GroupingField =
  'bounds' | 'interval' | 'step' | 'offset' | 'control' | 'delta' | 'test' | 'keep' | 'gap' | 'size';

/** The arguments of each kind of grouping, in order. */
export const GROUPING_FIELDS: Readonly<Record<Grouping['kind'], readonly GroupingField[]>> = {
  none: [],
  time: ['bounds', 'interval', 'step', 'offset'],
  variation: ['control', 'delta'],
  condition: ['test', 'keep'],
  session: ['gap'],
  count: ['control', 'size'],
};

export const OPTIONAL_FIELDS: readonly GroupingField[] = ['bounds', 'step', 'offset', 'delta'];

export interface SortKey {
  readonly key: string;
  readonly descending: boolean;
}

export interface BuilderQuery {
  readonly from: readonly string[];
  readonly columns: readonly Column[];
  readonly last: boolean;
  /** All must hold. */
  readonly where: readonly Condition[];
  readonly grouping: Grouping;
  /** What stands in GROUP BY VALUE's parentheses. */
  readonly valueKey: string;
  /** Such as `1, 2`. */
  readonly levels: string;
  readonly having: readonly Condition[];
  /** What stands in FILL's parentheses. */
  readonly fill: string;
  readonly order: readonly SortKey[];
  readonly limit: string;
  readonly offset: string;
  readonly perDevice: boolean;
}

/** Each device is on its own from the start, so that a filter need not hold for all of them at once. */
export const EMPTY_QUERY: BuilderQuery = {
  from: [],
  columns: [],
  last: false,
  where: [],
  grouping: { kind: 'none', fields: {} },
  valueKey: '',
  levels: '',
  having: [],
  fill: '',
  order: [],
  limit: '',
  offset: '',
  perDevice: true,
};
