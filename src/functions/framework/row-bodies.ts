import { lookUp } from '../../kernels/gather.ts';
import { combineMasks, fillMask, maskWithin, selectionOf } from '../../kernels/masks.ts';
import { allocate, withScratch } from '../../kernels/scratch.ts';
import type { Value } from '../../series/data-type.ts';
import type { RowBody } from './definition.ts';
import { type OutputVector, valueOrNull } from './vector.ts';

/** Makes a call for each row that can have a value. It serves functions that have no kernel. */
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

/** For one TEXT input: makes a call for each distinct text when it first occurs, and looks up the result after that. */
export function eachText(compute: (text: string) => Value | null): RowBody {
  // The table holds the codes of TEXT results, which are valid for only one output.
  const caches = new WeakMap<OutputVector, TextCache>();
  return ([{ values: codes, dictionary = [] }], output, count) => {
    const cache = cacheFor(dictionary, caches.get(output));
    const { table, results } = cache;
    caches.set(output, cache);
    lookUp(table, codes, output.values, count);
    for (const row of rowsWithNaN(output, count)) {
      const code = codes[row];
      let result = results.get(code);
      if (result === undefined) {
        result = compute(dictionary[code]);
        results.set(code, result);
        const needsExact = output.type === 'INT64' && !Number.isSafeInteger(Number(result));
        table[code] = result === null || needsExact ? NaN : output.encode(result);
      }
      output.set(row, result);
    }
  };
}

interface TextCache {
  readonly dictionary: readonly string[];
  readonly results: Map<number, Value | null>;
  /** For each code, the result as a vector holds it. It is NaN if the result is not known yet, or no double can hold it. */
  readonly table: Float64Array;
}

/** The dictionary of a computed input grows from batch to batch. */
function cacheFor(dictionary: readonly string[], earlier: TextCache | undefined): TextCache {
  const known = earlier?.dictionary === dictionary ? earlier : undefined;
  if (known && known.table.length >= dictionary.length) {
    return known;
  }
  const table = new Float64Array(Math.max(dictionary.length, 2 * (known?.table.length ?? 0))).fill(NaN);
  table.set(known?.table ?? []);
  return { dictionary, table, results: known?.results ?? new Map() };
}

function rowsWithNaN({ values, validity }: OutputVector, count: number): Int32Array {
  return withScratch(() => {
    const isNumber = maskWithin(values, -Infinity, Infinity, allocate(Uint8Array, count));
    const valid = validity ?? fillMask(allocate(Uint8Array, count), 1);
    return selectionOf(combineMasks('andNot', valid, isNumber, isNumber));
  });
}
