import type { RowKernel } from '../../functions/definition.ts';
import type { Vector } from '../../functions/vector.ts';
import { arithmetic } from './arithmetic.ts';

export const not: RowKernel = ([{ values }], output, count) => {
  const out = output.values;
  for (let i = 0; i < count; i++) {
    out[i] = 1 - values[i];
  }
};

export const isNull: RowKernel = ([{ present }], output, count) => {
  const out = output.values;
  for (let i = 0; i < count; i++) {
    out[i] = present ? 1 - present[i] : 0;
  }
};

/** AND of inputs that all have a value, which is the product of their zeros and ones. */
export function allTrue(inputCount: number): RowKernel {
  return arithmetic(new Array<'*'>(inputCount - 1).fill('*'));
}

/** OR of inputs that all have a value. */
export const anyTrue: RowKernel = (inputs, output, count) => {
  const out = output.values;
  out.set(inputs[0].values.subarray(0, count));
  for (const { values } of inputs.slice(1)) {
    for (let i = 0; i < count; i++) {
      out[i] = +(out[i] + values[i] > 0);
    }
  }
};

/** SQL's three-valued logic: one input with the deciding value settles a row, whatever the nulls beside it hide. */
export function threeValued(operator: 'and' | 'or'): RowKernel {
  const deciding = operator === 'or' ? 1 : 0;
  return (inputs, output, count) => {
    const out = output.values;
    out.fill(0, 0, count);
    for (const { values, present } of inputs) {
      for (let i = 0; i < count; i++) {
        out[i] += +(values[i] === deciding) & (present ? present[i] : 1);
      }
    }
    for (const { present } of inputs) {
      if (present) {
        const known = output.writablePresent();
        for (let i = 0; i < count; i++) {
          known[i] &= present[i] | +(out[i] > 0);
        }
      }
    }
    for (let i = 0; i < count; i++) {
      out[i] = out[i] > 0 ? deciding : 1 - deciding;
    }
  };
}

/** CASE. The inputs are pairs of a condition and a value, and then perhaps the value of ELSE. */
export const firstTrue: RowKernel = (inputs, output, count) => {
  for (let row = 0; row < count; row++) {
    let at = 0;
    while (at + 1 < inputs.length && !isTrue(inputs[at], row)) {
      at += 2;
    }
    const chosen = inputs.at(at + 1 < inputs.length ? at + 1 : at);
    if (!chosen || chosen.present?.[row] === 0) {
      output.writablePresent()[row] = 0;
    } else {
      const value = chosen.values[row];
      output.values[row] = chosen.dictionary ? output.encode(chosen.dictionary[value]) : value;
    }
  }
};

/** True where the last input is true and none before it is: the rows in which CASE takes a branch. */
export const onlyLastTrue: RowKernel = (inputs, output, count) => {
  for (let row = 0; row < count; row++) {
    output.values[row] = +(inputs.findIndex((input) => isTrue(input, row)) === inputs.length - 1);
  }
};

function isTrue({ values, present }: Vector, row: number): boolean {
  return values[row] === 1 && (!present || present[row] === 1);
}
