import type { ArithmeticOperator, Expression } from './expression.ts';

/** A higher number binds more tightly. Unlike in standard SQL, NOT binds as tightly as a minus sign. */
export const PRECEDENCE = {
  or: 1,
  and: 2,
  in: 3,
  isNull: 4,
  between: 5,
  like: 6,
  regexp: 6,
  comparison: 7,
  sum: 8,
  product: 9,
  negate: 10,
  not: 10,
  operand: 11,
} as const;

export function precedenceOfOperator(operator: ArithmeticOperator): number {
  return operator === '+' || operator === '-' ? PRECEDENCE.sum : PRECEDENCE.product;
}

export function precedenceOf(expression: Expression): number {
  if (expression.kind === 'arithmetic') {
    return precedenceOfOperator(expression.operators[0]);
  }
  const byKind: Partial<Record<string, number>> = PRECEDENCE;
  return byKind[expression.kind] ?? PRECEDENCE.operand;
}
