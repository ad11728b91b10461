import type { Notice } from '../diagnostics/errors.ts';
import type {
  ComparisonOperator,
  Constant,
  Duration,
  Expression,
  Instant,
  NumberLiteral,
  PathExpression,
  StringLiteral,
  SyntaxNode,
  Variable,
} from './expression.ts';

/** The parser has checked that a literal is a whole number and not negative. */
export type Count = NumberLiteral | Variable;

export interface ResultColumn extends SyntaxNode {
  readonly expression: Expression;
  /** Without its quotes. */
  readonly alias?: string;
}

export interface WindowRange extends SyntaxNode {
  readonly start: NumberLiteral | Instant | Variable;
  readonly end: NumberLiteral | Instant | Variable;
  /** `(start, end]` and not `[start, end)`. */
  readonly leftOpen: boolean;
}

export interface TimeGrouping extends SyntaxNode {
  readonly kind: 'time';
  /** Absent in `GROUP BY(5m)`, whose windows follow the clock and cover the query's range. */
  readonly bounds?: WindowRange;
  readonly interval: Duration;
  readonly step?: Duration;
  readonly offset?: WindowOffset;
}

/** `offset=6h`, which moves the windows that follow the clock. */
export interface WindowOffset extends SyntaxNode {
  readonly negative: boolean;
  readonly duration: Duration;
}

/** `VALUE(expression)`. It stands alone, or after time windows. */
export interface ValueGrouping extends SyntaxNode {
  readonly key: Expression;
}

export interface VariationGrouping extends SyntaxNode {
  readonly kind: 'variation';
  readonly control: Expression;
  readonly delta?: NumberLiteral | Variable;
  readonly ignoreNull?: boolean;
}

export interface ConditionGrouping extends SyntaxNode {
  readonly kind: 'condition';
  readonly control: Expression;
  /** A bare count has no operator, and means at least that many. */
  readonly keep: { readonly operator?: ComparisonOperator; readonly count: Count };
  readonly ignoreNull?: boolean;
}

export interface SessionGrouping extends SyntaxNode {
  readonly kind: 'session';
  readonly gap: Duration;
}

export interface CountGrouping extends SyntaxNode {
  readonly kind: 'count';
  readonly control: Expression;
  readonly size: Count;
  readonly ignoreNull?: boolean;
}

export type Grouping = TimeGrouping | VariationGrouping | ConditionGrouping | SessionGrouping | CountGrouping;

export interface Levels extends SyntaxNode {
  readonly levels: readonly Count[];
}

export type Fill = SyntaxNode &
  (
    | { readonly kind: 'previous'; readonly limit?: Duration }
    | { readonly kind: 'linear' }
    | { readonly kind: 'constant'; readonly value: Constant }
  );

/** `DEVICE`, `TIMESERIES`, `VALUE` and `DATATYPE` are paths of one step here: what they mean depends on the statement. */
export interface SortKey extends SyntaxNode {
  readonly expression: Expression;
  readonly direction?: 'asc' | 'desc';
  readonly nulls?: 'first' | 'last';
}

export interface Paging {
  readonly limit?: Count;
  readonly offset?: Count;
}

export interface Select extends SyntaxNode, Paging {
  readonly kind: 'select';
  /** Begins with `EXPLAIN`. */
  readonly explain: boolean;
  readonly last: boolean;
  readonly columns: readonly ResultColumn[];
  /** Each is absolute, or begins with a variable. There are none if FROM holds a statement. */
  readonly from: readonly PathExpression[];
  /** The statement in FROM. */
  readonly inner?: Select;
  readonly where?: Expression;
  readonly grouping?: Grouping;
  readonly valueGrouping?: ValueGrouping;
  readonly levels?: Levels;
  readonly having?: Expression;
  readonly orderBy: readonly SortKey[];
  readonly fill?: Fill;
  readonly slimit?: Count;
  readonly soffset?: Count;
  readonly align?: 'time' | 'device';
  /** About spellings that parse, but probably not as their author meant. Only the outermost statement has them. */
  readonly warnings?: readonly Notice[];
}

/** `TIMESERIES CONTAINS 's'` or `DEVICE CONTAINS 's'`, and `DATATYPE = T`. */
export type ListingFilter = SyntaxNode &
  (
    | { readonly kind: 'contains'; readonly text: StringLiteral | Variable }
    | { readonly kind: 'dataType'; readonly typeName: string }
  );

/** A SHOW or COUNT statement. The parser accepts only the parts that belong to its verb and subject. */
export interface Listing extends SyntaxNode, Paging {
  readonly kind: 'show' | 'count';
  readonly subject:
    'timeseries' | 'devices' | 'databases' | 'nodes' | 'childNodes' | 'childPaths' | 'functions' | 'version';
  readonly pattern?: PathExpression;
  readonly filter?: ListingFilter;
  /** `SHOW LATEST TIMESERIES`. */
  readonly latest?: boolean;
  /** `SHOW DEVICES WITH DATABASE`. */
  readonly withDatabase?: boolean;
  /** `COUNT TIMESERIES ... GROUP BY LEVEL = n`, and `COUNT NODES ... LEVEL = n`. */
  readonly level?: Count;
}

export type Statement = Select | Listing;
