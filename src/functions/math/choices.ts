import { DATA_TYPES, type DataType, NUMERIC_TYPES } from '../../series/data-type.ts';
import type { Category } from '../catalog.ts';
import { type Input, rowFunction } from '../framework/definition.ts';
import { choosing, commonType } from '../framework/folding-rows.ts';

function twoOrMore(types: readonly DataType[]): Input[] {
  return [
    { name: 'a', types },
    { name: 'b', types, repeats: true },
  ];
}

const COALESCE = rowFunction({
  name: 'coalesce',
  help: 'The first of its inputs that is not null.',
  example: 'select coalesce(s1, s2, 0) from root.sg.d1',
  inputs: twoOrMore(DATA_TYPES),
  returns: ({ types }) => commonType(types),
  sharesUnit: true,
  acceptsNulls: true,
  skipsNulls: true,
  prepare: () => choosing('first'),
});

const GREATEST = rowFunction({
  name: 'greatest',
  help: 'The highest of its inputs in each row, or null if any of them is null.',
  example: 'select greatest(s1, s2, 0) from root.sg.d1',
  inputs: twoOrMore(NUMERIC_TYPES),
  returns: ({ types }) => commonType(types),
  sharesUnit: true,
  prepare: () => choosing('max'),
});

const LEAST = rowFunction({
  name: 'least',
  help: 'The lowest of its inputs in each row, or null if any of them is null.',
  example: 'select least(s1, s2, 100) from root.sg.d1',
  inputs: twoOrMore(NUMERIC_TYPES),
  returns: ({ types }) => commonType(types),
  sharesUnit: true,
  prepare: () => choosing('min'),
});

export const CHOICES: Category = { title: 'Choosing a value', functions: [COALESCE, GREATEST, LEAST] };
