import type { ComparisonOperator } from '../series/comparison.ts';
import type { SourceRange } from '../diagnostics/errors.ts';
import type { PatternStep } from '../paths/pattern.ts';

export interface SyntaxNode {
  readonly range: SourceRange;
}

/** A dashboard variable or a macro, as typed: `$device`, `${device:csv}`, `$__interval`, or a level like `pump$n`. */
export interface Variable extends SyntaxNode {
  readonly kind: 'variable';
  readonly text: string;
}

export type PathStep = (PatternStep & SyntaxNode) | Variable;

export interface PathExpression extends SyntaxNode {
  readonly kind: 'path';
  /** Whether it begins with `root`, which is not among the steps. */
  readonly absolute: boolean;
  readonly steps: readonly PathStep[];
  /** Set for a bare word such as `1h`. It is this duration, unless analysis finds a series of that name. */
  readonly duration?: DurationLiteral;
}

export interface NumberLiteral extends SyntaxNode {
  readonly kind: 'number';
  /** As typed, with its sign. Digits alone make an INT64, which the parser has checked to be in range. */
  readonly text: string;
  /** The duration that these milliseconds were written as, which column names show in their place. */
  readonly duration?: string;
}

export interface StringLiteral extends SyntaxNode {
  readonly kind: 'string';
  readonly value: string;
}

export interface BooleanLiteral extends SyntaxNode {
  readonly kind: 'boolean';
  readonly value: boolean;
}

export interface DurationLiteral extends SyntaxNode {
  readonly kind: 'duration';
  readonly text: string;
  /** The `mo` and `y` parts, kept apart because their length depends on where they are used. */
  readonly months: number;
  readonly years: number;
  /** All other parts, truncated to whole milliseconds. */
  readonly milliseconds: number;
}

export type Duration = DurationLiteral | Variable;

export interface DatetimeLiteral extends SyntaxNode {
  readonly kind: 'datetime';
  readonly text: string;
  readonly wallTime: number;
  /** Milliseconds ahead of UTC, if written. */
  readonly offset?: number;
}

export interface Now extends SyntaxNode {
  readonly kind: 'now';
}

/** `now() - 1h`, `2024-01-01 + 1mo`, `$__from - 1d`, or a datetime or `now()` alone. It folds to an INT64. */
export interface Instant extends SyntaxNode {
  readonly kind: 'instant';
  readonly base: DatetimeLiteral | Now | Variable;
  readonly shifts: ReadonlyArray<{ readonly sign: '+' | '-'; readonly duration: Duration }>;
}

/** What may stand in an IN list, or as a FILL constant. */
export type Constant = NumberLiteral | StringLiteral | BooleanLiteral | Instant | Variable;

/** `time` or `timestamp`. */
export interface TimeOperand extends SyntaxNode {
  readonly kind: 'time';
}

/** `__endTime`. */
export interface EndTimeOperand extends SyntaxNode {
  readonly kind: 'endTime';
}

/** A unary plus leaves no node, and a sign in front of a number belongs to the number. */
export interface Unary extends SyntaxNode {
  readonly kind: 'negate' | 'not';
  readonly operand: Expression;
}

export type ArithmeticOperator = '+' | '-' | '*' | '/' | '%';
export type { ComparisonOperator };

/**
 * A run of operators of one precedence, applied from the left: `operators[i]` stands before `operands[i + 1]`. It is
 * flat so that a sum of thousands of terms needs no recursion. A first operand that is itself such a run, as in
 * `(a + b) + c`, is merged into it.
 */
export interface Arithmetic extends SyntaxNode {
  readonly kind: 'arithmetic';
  readonly operands: readonly Expression[];
  readonly operators: readonly ArithmeticOperator[];
}

/** Flat in the same way as `Arithmetic`. */
export interface Logic extends SyntaxNode {
  readonly kind: 'and' | 'or';
  readonly operands: readonly Expression[];
}

export interface Comparison extends SyntaxNode {
  readonly kind: 'comparison';
  readonly operator: ComparisonOperator;
  readonly left: Expression;
  readonly right: Expression;
}

export interface TextMatch extends SyntaxNode {
  readonly kind: 'like' | 'regexp';
  readonly negated: boolean;
  readonly operand: Expression;
  readonly pattern: StringLiteral | Variable;
  /** LIKE only. */
  readonly escape?: StringLiteral;
}

export interface Between extends SyntaxNode {
  readonly kind: 'between';
  readonly negated: boolean;
  readonly operand: Expression;
  readonly low: Expression;
  readonly high: Expression;
}

export interface IsNull extends SyntaxNode {
  readonly kind: 'isNull';
  readonly negated: boolean;
  readonly operand: Expression;
}

export interface InList extends SyntaxNode {
  readonly kind: 'in';
  readonly negated: boolean;
  readonly operand: Expression;
  readonly items: readonly Constant[];
}

export interface Case extends SyntaxNode {
  readonly kind: 'case';
  /** Present in the simple form, where each `when` is a value to compare with it. */
  readonly subject?: Expression;
  readonly branches: ReadonlyArray<{ readonly when: Expression; readonly then: Expression }>;
  readonly otherwise?: Expression;
}

/** `CAST(x AS T)`. The attribute form, `cast(x, 'type'='T')`, is an ordinary call. */
export interface Cast extends SyntaxNode {
  readonly kind: 'cast';
  readonly operand: Expression;
  /** As typed. */
  readonly typeName: string;
  readonly typeRange: SourceRange;
}

export interface CallAttribute {
  readonly key: StringLiteral;
  readonly value: StringLiteral | Variable;
}

export interface Call extends SyntaxNode {
  readonly kind: 'call';
  /** As typed. */
  readonly name: string;
  readonly nameRange: SourceRange;
  /** COUNT_IF's `keep >= 2` is a comparison with a path named `keep`. */
  readonly args: readonly Expression[];
  /** In written order, repeats included. */
  readonly attributes: readonly CallAttribute[];
  /** Written as `SUBSTRING(s FROM 1 FOR 2)`, or as `EXTRACT(hour FROM t)`, whose arguments are `t` and `'hour'`. */
  readonly keywordForm?: boolean;
  /** Set by analysis when it has expanded `args` to one for each device. These are the ones that are printed. */
  readonly writtenArgs?: readonly Expression[];
}

/** A variable that stands alone as an operand is a `Variable`, not a path of one step. */
export type Expression =
  | PathExpression
  | Constant
  | TimeOperand
  | EndTimeOperand
  | Unary
  | Arithmetic
  | Logic
  | Comparison
  | TextMatch
  | Between
  | IsNull
  | InList
  | Case
  | Cast
  | Call;
