// Each kernel computes `out[i]` from `a[i]` and `b[i]`. A comparison gives 1 or 0. `out` may be one of the operands.
import { doubleAt, pairAt, setDouble, setPair } from './support/elements';

enum Operator {
  Add,
  Subtract,
  Multiply,
  Divide,
  Less,
  AtMost,
  Equal,
  NotEqual,
  LessOrGreater,
}

export function addValues(count: i32, a: usize, b: usize, out: usize): void {
  inline.always(applyToAll(Operator.Add, count, a, b, out));
}

export function subtractValues(count: i32, a: usize, b: usize, out: usize): void {
  inline.always(applyToAll(Operator.Subtract, count, a, b, out));
}

export function multiplyValues(count: i32, a: usize, b: usize, out: usize): void {
  inline.always(applyToAll(Operator.Multiply, count, a, b, out));
}

export function divideValues(count: i32, a: usize, b: usize, out: usize): void {
  inline.always(applyToAll(Operator.Divide, count, a, b, out));
}

export function testLess(count: i32, a: usize, b: usize, out: usize): void {
  inline.always(applyToAll(Operator.Less, count, a, b, out));
}

export function testAtMost(count: i32, a: usize, b: usize, out: usize): void {
  inline.always(applyToAll(Operator.AtMost, count, a, b, out));
}

export function testEqual(count: i32, a: usize, b: usize, out: usize): void {
  inline.always(applyToAll(Operator.Equal, count, a, b, out));
}

/** True if either operand is NaN. */
export function testNotEqual(count: i32, a: usize, b: usize, out: usize): void {
  inline.always(applyToAll(Operator.NotEqual, count, a, b, out));
}

/** False if either operand is NaN. */
export function testLessOrGreater(count: i32, a: usize, b: usize, out: usize): void {
  inline.always(applyToAll(Operator.LessOrGreater, count, a, b, out));
}

/** Like `testAtMost`, with NaN counted as larger than every number. */
export function testAtMostWithNaNLast(count: i32, a: usize, b: usize, out: usize): void {
  for (let i = 0; i < count; i++) {
    const right = doubleAt(b, i);
    setDouble(out, i, f64(i32(doubleAt(a, i) <= right) | i32(isNaN(right))));
  }
}

export function remainderValues(count: i32, a: usize, b: usize, out: usize): void {
  for (let i = 0; i < count; i++) {
    setDouble(out, i, doubleAt(a, i) % doubleAt(b, i));
  }
}

/** Always inlined, so that the operator is a constant and each kernel's loop holds only its own operation. */
function applyToAll(operator: Operator, count: i32, a: usize, b: usize, out: usize): void {
  let i = 0;
  if (ASC_FEATURE_SIMD) {
    for (; i + 2 <= count; i += 2) {
      setPair(out, i, inline.always(applyToPair(operator, pairAt(a, i), pairAt(b, i))));
    }
  }
  for (; i < count; i++) {
    setDouble(out, i, inline.always(apply(operator, doubleAt(a, i), doubleAt(b, i))));
  }
}

function apply(operator: Operator, a: f64, b: f64): f64 {
  switch (operator) {
    case Operator.Add:
      return a + b;
    case Operator.Subtract:
      return a - b;
    case Operator.Multiply:
      return a * b;
    case Operator.Divide:
      return a / b;
    case Operator.Less:
      return f64(a < b);
    case Operator.AtMost:
      return f64(a <= b);
    case Operator.Equal:
      return f64(a === b);
    case Operator.NotEqual:
      return f64(a !== b);
    default:
      return f64(i32(a < b) | i32(a > b));
  }
}

/** A comparison sets all the bits of a lane, which turn into 1.0 when they are combined with its bits. */
function applyToPair(operator: Operator, a: v128, b: v128): v128 {
  const ones = f64x2.splat(1);
  switch (operator) {
    case Operator.Add:
      return f64x2.add(a, b);
    case Operator.Subtract:
      return f64x2.sub(a, b);
    case Operator.Multiply:
      return f64x2.mul(a, b);
    case Operator.Divide:
      return f64x2.div(a, b);
    case Operator.Less:
      return v128.and(ones, f64x2.lt(a, b));
    case Operator.AtMost:
      return v128.and(ones, f64x2.le(a, b));
    case Operator.Equal:
      return v128.and(ones, f64x2.eq(a, b));
    case Operator.NotEqual:
      return v128.and(ones, f64x2.ne(a, b));
    default:
      return v128.and(ones, v128.or(f64x2.lt(a, b), f64x2.gt(a, b)));
  }
}
