import type { RowBody } from '../../functions/framework/definition.ts';
import type { Vector } from '../../functions/framework/vector.ts';
import { scale, testWithin } from '../../kernels/elementwise.ts';
import { combineMasks, copyMasked, fillMask, maskToValues, maskWithin } from '../../kernels/masks.ts';
import { allocate, withScratch } from '../../kernels/scratch.ts';
import { arithmetic } from './arithmetic.ts';

export const not: RowBody = ([{ values }], output, count) => {
  scale(values, { factor: -1, offset: 1 }, output.values, count);
};

export const isNull: RowBody = ([{ validity }], output, count) => {
  withScratch(() => maskToValues(validity ?? filledMask(1, count), 0, output.values, count));
};

/** AND of inputs that all have a value, which is the product of their zeros and ones. */
export function allTrue(inputCount: number): RowBody {
  return arithmetic(new Array<'*'>(inputCount - 1).fill('*'));
}

/** OR of inputs that all have a value: their sum is at least 1. */
export function anyTrue(inputCount: number): RowBody {
  const add = arithmetic(new Array<'+'>(inputCount - 1).fill('+'));
  return (inputs, output, count) => {
    add(inputs, output, count);
    testWithin(output.values, 1, Infinity, output.values, count);
  };
}

/** SQL's three-valued logic: one input with the deciding value settles a row, whatever the nulls beside it hide. */
export function threeValued(operator: 'and' | 'or'): RowBody {
  const deciding = operator === 'or' ? 1 : 0;
  return (inputs, output, count) =>
    withScratch(() => {
      const decided = filledMask(0, count);
      const known = filledMask(1, count);
      for (const input of inputs) {
        withScratch(() => combineMasks('or', decided, rowsWith(deciding, input, count), decided));
        if (input.validity) {
          combineMasks('and', known, input.validity, known);
        }
      }
      output.restrictTo(combineMasks('or', known, decided, known), count);
      maskToValues(decided, deciding, output.values, count);
    });
}

/** CASE. The inputs are pairs of a condition and a value, and then perhaps the value of ELSE. */
export const firstTrue: RowBody = (inputs, output, count) =>
  withScratch(() => {
    const undecided = filledMask(1, count);
    const known = filledMask(0, count);
    for (let at = 0; at < inputs.length; at += 2) {
      const isElse = at + 1 === inputs.length;
      const result = inputs[isElse ? at : at + 1];
      withScratch(() => {
        const taken = isElse ? filledMask(1, count) : rowsWith(1, inputs[at], count);
        combineMasks('and', taken, undecided, taken);
        combineMasks('andNot', undecided, taken, undecided);
        if (result.validity) {
          combineMasks('and', taken, result.validity, taken);
        }
        combineMasks('or', known, taken, known);
        copyMasked(taken, output.encodeAll(result, count), output.values, count);
      });
    }
    output.restrictTo(known, count);
  });

/** True where the last input is true and none before it is: the rows in which CASE takes a branch. */
export const onlyLastTrue: RowBody = (inputs, output, count) =>
  withScratch(() => {
    const taken = rowsWith(1, inputs[inputs.length - 1], count);
    for (const earlier of inputs.slice(0, -1)) {
      withScratch(() => combineMasks('andNot', taken, rowsWith(1, earlier, count), taken));
    }
    maskToValues(taken, 1, output.values, count);
  });

/** A mask in scratch memory, set in the rows where a condition is not null and has this value. */
function rowsWith(value: 0 | 1, { values, validity }: Vector, count: number): Uint8Array {
  const mask = maskWithin(values, value, value, allocate(Uint8Array, count));
  return validity ? combineMasks('and', mask, validity, mask) : mask;
}

function filledMask(value: 0 | 1, count: number): Uint8Array {
  return fillMask(allocate(Uint8Array, count), value);
}
