import type { Value } from '../series/data-type.ts';
import type { RowKernel } from './definition.ts';
import { valueOrNull } from './vector.ts';

/** A kernel that makes a call for each row that can have a value. For logic that has no simple loop. */
export function eachRow(compute: (values: ReadonlyArray<Value | null>) => Value | null): RowKernel {
  return (inputs, output, count) => {
    const values = new Array<Value | null>(inputs.length);
    for (let row = 0; row < count; row++) {
      if (!output.present || output.present[row] !== 0) {
        for (let i = 0; i < inputs.length; i++) {
          values[i] = valueOrNull(inputs[i], row);
        }
        output.set(row, compute(values));
      }
    }
  };
}

/** A kernel over one TEXT input that makes a call for each distinct text, when it first occurs. */
export function eachText(compute: (text: string) => Value | null): RowKernel {
  let knownFor: readonly string[] | undefined;
  let known: Array<Value | null | undefined> = [];
  return ([{ values: codes, dictionary = [] }], output, count) => {
    if (dictionary !== knownFor) {
      knownFor = dictionary;
      known = [];
    }
    for (let row = 0; row < count; row++) {
      if (!output.present || output.present[row] !== 0) {
        const code = codes[row];
        let value = known[code];
        if (value === undefined) {
          value = known[code] = compute(dictionary[code]);
        }
        output.set(row, value);
      }
    }
  };
}
