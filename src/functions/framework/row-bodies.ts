import type { Value } from '../../series/data-type.ts';
import type { RowBody } from './definition.ts';
import { type OutputVector, valueOrNull } from './vector.ts';

/** A kernel that makes a call for each row that can have a value. For logic that has no simple loop. */
export function eachRow(compute: (values: ReadonlyArray<Value | null>) => Value | null): RowBody {
  return (inputs, output, count) => {
    const values = new Array<Value | null>(inputs.length);
    for (let row = 0; row < count; row++) {
      if (!output.validity || output.validity[row] !== 0) {
        for (let i = 0; i < inputs.length; i++) {
          values[i] = valueOrNull(inputs[i], row);
        }
        output.set(row, compute(values));
      }
    }
  };
}

/** A kernel over one TEXT input that makes a call for each distinct text, when it first occurs. */
export function eachText(compute: (text: string) => Value | null): RowBody {
  // A TEXT result is remembered by its code, which holds only for one output.
  const memories = new WeakMap<OutputVector, { dictionary: readonly string[]; known: Array<Value | null> }>();
  return ([{ values: codes, dictionary = [] }], output, count) => {
    let memory = memories.get(output);
    if (memory?.dictionary !== dictionary) {
      memories.set(output, (memory = { dictionary, known: [] }));
    }
    const { known } = memory;
    const mayNeedExact = output.type === 'INT64';
    for (let row = 0; row < count; row++) {
      if (!output.validity || output.validity[row] !== 0) {
        const code = codes[row];
        let value = known[code];
        if (value === undefined) {
          const result = compute(dictionary[code]);
          value = known[code] = result === null || mayNeedExact ? result : output.encode(result);
        }
        if (typeof value === 'number' && !mayNeedExact) {
          output.values[row] = value;
        } else {
          output.set(row, value);
        }
      }
    }
  };
}
