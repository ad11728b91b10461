import type { RowBody } from '../../functions/framework/definition.ts';
import type { Vector } from '../../functions/framework/vector.ts';
import { arithmetic } from './arithmetic.ts';

export const not: RowBody = ([{ values }], output, count) => {
  const out = output.values;
  for (let i = 0; i < count; i++) {
    out[i] = 1 - values[i];
  }
};

export const isNull: RowBody = ([{ validity }], output, count) => {
  const out = output.values;
  for (let i = 0; i < count; i++) {
    out[i] = validity ? 1 - validity[i] : 0;
  }
};

/** AND of inputs that all have a value, which is the product of their zeros and ones. */
export function allTrue(inputCount: number): RowBody {
  return arithmetic(new Array<'*'>(inputCount - 1).fill('*'));
}

/** OR of inputs that all have a value. */
export const anyTrue: RowBody = (inputs, output, count) => {
  const out = output.values;
  out.set(inputs[0].values.subarray(0, count));
  for (const { values } of inputs.slice(1)) {
    for (let i = 0; i < count; i++) {
      out[i] = +(out[i] + values[i] > 0);
    }
  }
};

/** SQL's three-valued logic: one input with the deciding value settles a row, whatever the nulls beside it hide. */
export function threeValued(operator: 'and' | 'or'): RowBody {
  const deciding = operator === 'or' ? 1 : 0;
  return (inputs, output, count) => {
    const out = output.values;
    out.fill(0, 0, count);
    for (const { values, validity } of inputs) {
      for (let i = 0; i < count; i++) {
        out[i] += +(values[i] === deciding) & (validity ? validity[i] : 1);
      }
    }
    for (const { validity } of inputs) {
      if (validity) {
        const known = output.writableValidity();
        for (let i = 0; i < count; i++) {
          known[i] &= validity[i] | +(out[i] > 0);
        }
      }
    }
    for (let i = 0; i < count; i++) {
      out[i] = out[i] > 0 ? deciding : 1 - deciding;
    }
  };
}

/** CASE. The inputs are pairs of a condition and a value, and then perhaps the value of ELSE. */
export const firstTrue: RowBody = (inputs, output, count) => {
  for (let row = 0; row < count; row++) {
    let at = 0;
    while (at + 1 < inputs.length && !isTrue(inputs[at], row)) {
      at += 2;
    }
    const chosen = inputs.at(at + 1 < inputs.length ? at + 1 : at);
    if (!chosen || chosen.validity?.[row] === 0) {
      output.writableValidity()[row] = 0;
    } else {
      const value = chosen.values[row];
      output.values[row] = chosen.dictionary ? output.encode(chosen.dictionary[value]) : value;
    }
  }
};

/** True where the last input is true and none before it is: the rows in which CASE takes a branch. */
export const onlyLastTrue: RowBody = (inputs, output, count) => {
  for (let row = 0; row < count; row++) {
    output.values[row] = +(inputs.findIndex((input) => isTrue(input, row)) === inputs.length - 1);
  }
};

function isTrue({ values, validity }: Vector, row: number): boolean {
  return values[row] === 1 && (!validity || validity[row] === 1);
}
