import type { RowBody } from '../../functions/framework/definition.ts';
import type { ArithmeticOperator } from '../../language/expression.ts';

export type BinaryLoop = (a: Float64Array, b: Float64Array, out: Float64Array, count: number) => void;

// Each operator has a loop of its own, so that the compiler sees one operation and no call in it. Counting down
// spares V8 a check of `count` in each step, which is a quarter of the work.
const LOOPS: Readonly<Record<ArithmeticOperator, BinaryLoop>> = {
  '+': (a, b, out, count) => {
    for (let i = count - 1; i >= 0; i--) {
      out[i] = a[i] + b[i];
    }
  },
  '-': (a, b, out, count) => {
    for (let i = count - 1; i >= 0; i--) {
      out[i] = a[i] - b[i];
    }
  },
  '*': (a, b, out, count) => {
    for (let i = count - 1; i >= 0; i--) {
      out[i] = a[i] * b[i];
    }
  },
  '/': (a, b, out, count) => {
    for (let i = count - 1; i >= 0; i--) {
      out[i] = a[i] / b[i];
    }
  },
  '%': (a, b, out, count) => {
    for (let i = count - 1; i >= 0; i--) {
      out[i] = a[i] % b[i];
    }
  },
};

/** Applies the operators from the left, to one more input than there are operators. */
export function arithmetic(operators: readonly ArithmeticOperator[]): RowBody {
  return (inputs, { values }, count) => {
    for (let i = 0; i < operators.length; i++) {
      LOOPS[operators[i]](i === 0 ? inputs[0].values : values, inputs[i + 1].values, values, count);
    }
  };
}

/** Keeps the type, so the lowest integer wraps round to itself. */
export const negate: RowBody = ([{ type, values, exact }], output, count) => {
  const out = output.values;
  if (exact) {
    for (let i = 0; i < count; i++) {
      output.set(i, BigInt.asIntN(64, -exact[i]));
    }
  } else if (type === 'INT32') {
    for (let i = 0; i < count; i++) {
      out[i] = -values[i] | 0;
    }
  } else {
    // Subtracting from -0 turns 0 into -0, which an integer does not have.
    const zero = type === 'INT64' ? 0 : -0;
    for (let i = 0; i < count; i++) {
      out[i] = zero - values[i];
    }
  }
};
