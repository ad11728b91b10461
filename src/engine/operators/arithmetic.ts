import type { RowBody } from '../../functions/framework/definition.ts';
import { applyBinary, applyUnary, type BinaryKernel, scale } from '../../kernels/elementwise.ts';
import type { ArithmeticOperator } from '../../language/expression.ts';

const KERNELS: Readonly<Record<ArithmeticOperator, BinaryKernel>> = {
  '+': 'addValues',
  '-': 'subtractValues',
  '*': 'multiplyValues',
  '/': 'divideValues',
  '%': 'remainderValues',
};

/** Applies the operators from the left, to one more input than there are operators. */
export function arithmetic(operators: readonly ArithmeticOperator[]): RowBody {
  return (inputs, { values }, count) => {
    for (let i = 0; i < operators.length; i++) {
      applyBinary(KERNELS[operators[i]], i === 0 ? inputs[0].values : values, inputs[i + 1].values, values, count);
    }
  };
}

/** Keeps the type, so the lowest integer wraps round to itself. */
export const negate: RowBody = ([{ type, values, exact }], output, count) => {
  if (exact) {
    for (let i = 0; i < count; i++) {
      output.set(i, BigInt.asIntN(64, -exact[i]));
    }
    return;
  }
  // Adding 0 turns -0, which an integer does not have, into 0.
  scale(values, { factor: -1, offset: type === 'INT64' ? 0 : -0 }, output.values, count);
  if (type === 'INT32') {
    applyUnary('wrapToInt32', output.values, output.values, count);
  }
};
