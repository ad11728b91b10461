import type { Expression } from '../../language/expression.ts';
import { type ComparisonOperator, MIRRORED } from '../../series/comparison.ts';
import { ALL_TIME, overlapOf, spanOf, type TimeRange } from '../../time/time-range.ts';

const NO_TIME: TimeRange = { start: 0, end: 0 };

/** How many milliseconds an instant takes up: 1 in a range of instants, and 0 in a length of time. */
type InstantLength = 0 | 1;

/**
 * Splits a folded WHERE into the range that its rows lie in, and the conditions that the range does not settle. `span`
 * is that range as a length of time, in which `<` and `<=` mean the same.
 */
export function splitTimeBounds(where: Expression | undefined): {
  range: TimeRange;
  span: TimeRange;
  rest?: Expression;
} {
  if (!where) {
    return { range: ALL_TIME, span: ALL_TIME };
  }
  const operands = conjunctsOf(where).filter((condition) => !exactRange(condition, 1));
  const rest = operands.length > 1 ? ({ kind: 'and', operands, range: where.range } as const) : operands.at(0);
  return { range: enclosingRange(where, 1), span: enclosingRange(where, 0), rest };
}

export function conjunctsOf(condition: Expression): readonly Expression[] {
  return condition.kind === 'and' ? condition.operands.flatMap(conjunctsOf) : [condition];
}

function enclosingRange(condition: Expression, instant: InstantLength): TimeRange {
  const enclosing = (operand: Expression): TimeRange => enclosingRange(operand, instant);
  if (condition.kind === 'and') {
    return condition.operands.map(enclosing).reduce(overlapOf);
  }
  if (condition.kind === 'or') {
    return spanOf(condition.operands.map(enclosing)) ?? NO_TIME;
  }
  if (condition.kind === 'in' && !condition.negated) {
    return (
      spanOf(condition.items.map((item) => compared(condition.operand, '=', item, instant) ?? ALL_TIME)) ?? NO_TIME
    );
  }
  return exactRange(condition, instant) ?? ALL_TIME;
}

/** The range in which a condition is true, if it is about time alone and that simple. */
function exactRange(condition: Expression, instant: InstantLength): TimeRange | undefined {
  if (condition.kind === 'comparison') {
    const { left, operator, right } = condition;
    return compared(left, operator, right, instant) ?? compared(right, MIRRORED[operator], left, instant);
  }
  if (condition.kind === 'between' && !condition.negated) {
    const from = compared(condition.operand, '>=', condition.low, instant);
    const to = compared(condition.operand, '<=', condition.high, instant);
    return from && to && overlapOf(from, to);
  }
  return undefined;
}

function compared(
  left: Expression,
  operator: ComparisonOperator,
  right: Expression,
  instant: InstantLength
): TimeRange | undefined {
  if (left.kind !== 'time' || right.kind !== 'number' || operator === '!=') {
    return undefined;
  }
  const notBefore = Math.ceil(Number(right.text));
  const after = Math.floor(Number(right.text)) + instant;
  const ranges = {
    '<': { start: -Infinity, end: notBefore },
    '<=': { start: -Infinity, end: after },
    '=': { start: notBefore, end: after },
    '>=': { start: notBefore, end: Infinity },
    '>': { start: after, end: Infinity },
  };
  return ranges[operator];
}
