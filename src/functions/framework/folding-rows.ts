// What the functions that combine any number of inputs row by row have in common.

import { type Fold, foldRows, type MaskedValues } from '../../kernels/folds.ts';
import { lookUp } from '../../kernels/gather.ts';
import { allocate, withScratch } from '../../kernels/scratch.ts';
import { type DataType, isInteger, isNumeric, type Value } from '../../series/data-type.ts';
import { misuse, type RowBody } from './definition.ts';
import { eachRow } from './row-bodies.ts';
import type { OutputVector, Vector } from './vector.ts';

/** The type that holds a value of any of these types. */
export function commonType([first, ...others]: readonly DataType[]): DataType {
  const odd = others.find((type) => type !== first && !(isNumeric(type) && isNumeric(first)));
  if (odd) {
    throw misuse(
      `its inputs must be all numbers or all of one type, but they are ${first} and ${odd}. CAST one of them.`
    );
  }
  if (others.every((type) => type === first)) {
    return first;
  }
  return isInteger(first) && others.every(isInteger) ? 'INT64' : 'DOUBLE';
}

/** Takes one of the inputs' values in each row, skipping nulls. */
export function choosing(fold: Exclude<Fold, 'sum'>): RowBody {
  const exactly = eachRow((values) => values.reduce((chosen, value) => choose(fold, chosen, value)));
  return (inputs, output, count) => {
    const isExact = output.type === 'INT64' && inputs.some(({ exact }) => exact);
    // Translating a dictionary that is longer than the batch would cost more than visiting the rows.
    if (isExact || inputs.some(({ dictionary }) => dictionary && dictionary.length > count)) {
      exactly(inputs, output, count);
      return;
    }
    withScratch(() => {
      const vectors = inputs.map((input) => withCodesOf(output, input, count));
      foldRows(fold, vectors, { out: output.values, counts: allocate(Float64Array, count) }, count);
    });
  };
}

function choose(fold: Fold, chosen: Value | null, value: Value | null): Value | null {
  if (chosen === null || value === null) {
    return chosen ?? value;
  }
  return (fold === 'min' && value < chosen) || (fold === 'max' && value > chosen) ? value : chosen;
}

/** A TEXT input with the codes that its strings have in the output's dictionary. Other types need no translation. */
function withCodesOf(output: OutputVector, input: Vector, count: number): MaskedValues {
  if (!input.dictionary) {
    return input;
  }
  const codes = Float64Array.from(input.dictionary, (text) => output.encode(text));
  const values = new Float64Array(count);
  lookUp(codes, input.values, values, count);
  return { values, validity: input.validity };
}
