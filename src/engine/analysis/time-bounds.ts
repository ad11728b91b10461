import type { Expression } from '../../language/expression.ts';
import { type ComparisonOperator, MIRRORED } from '../../series/comparison.ts';
import { ALL_TIME, overlapOf, spanOf, type TimeRange } from '../../time/time-range.ts';

const NO_TIME: TimeRange = { start: 0, end: 0 };

/** Splits a folded WHERE into the range that its rows lie in, and the conditions that the range does not settle. */
export function splitTimeBounds(where: Expression | undefined): { range: TimeRange; rest?: Expression } {
  if (!where) {
    return { range: ALL_TIME };
  }
  const operands = conjunctsOf(where).filter((condition) => !exactRange(condition));
  const rest = operands.length > 1 ? ({ kind: 'and', operands, range: where.range } as const) : operands.at(0);
  return { range: enclosingRange(where), rest };
}

export function conjunctsOf(condition: Expression): readonly Expression[] {
  return condition.kind === 'and' ? condition.operands.flatMap(conjunctsOf) : [condition];
}

function enclosingRange(condition: Expression): TimeRange {
  if (condition.kind === 'and') {
    return condition.operands.map(enclosingRange).reduce(overlapOf);
  }
  if (condition.kind === 'or') {
    return spanOf(condition.operands.map(enclosingRange)) ?? NO_TIME;
  }
  if (condition.kind === 'in' && !condition.negated) {
    return spanOf(condition.items.map((item) => compared(condition.operand, '=', item) ?? ALL_TIME)) ?? NO_TIME;
  }
  return exactRange(condition) ?? ALL_TIME;
}

/** The range in which a condition is true, if it is about time alone and that simple. */
function exactRange(condition: Expression): TimeRange | undefined {
  if (condition.kind === 'comparison') {
    const { left, operator, right } = condition;
    return compared(left, operator, right) ?? compared(right, MIRRORED[operator], left);
  }
  if (condition.kind === 'between' && !condition.negated) {
    const from = compared(condition.operand, '>=', condition.low);
    const to = compared(condition.operand, '<=', condition.high);
    return from && to && overlapOf(from, to);
  }
  return undefined;
}

function compared(left: Expression, operator: ComparisonOperator, right: Expression): TimeRange | undefined {
  if (left.kind !== 'time' || right.kind !== 'number' || operator === '!=') {
    return undefined;
  }
  const notBefore = Math.ceil(Number(right.text));
  const after = Math.floor(Number(right.text)) + 1;
  return {
    start: operator === '>' ? after : operator.startsWith('<') ? -Infinity : notBefore,
    end: operator === '<' ? notBefore : operator.startsWith('>') ? Infinity : after,
  };
}
