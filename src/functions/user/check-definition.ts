import { DATA_TYPES, type DataType, isDataType, NUMERIC_TYPES } from '../../series/data-type.ts';
import { excerpt } from '../../diagnostics/excerpt.ts';
import type { UserFunction, UserInput } from './api.ts';

export const ACCEPTED_TYPES: Readonly<Record<UserInput['type'], readonly DataType[]>> = {
  number: NUMERIC_TYPES,
  bigint: ['INT32', 'INT64'],
  text: ['TEXT'],
  boolean: ['BOOLEAN'],
  any: DATA_TYPES,
};

const KINDS: readonly unknown[] = ['row', 'stream', 'window', 'series', 'aggregate'];

export function isUserFunction(value: unknown): value is UserFunction {
  return typeof value === 'object' && value !== null && 'kind' in value && KINDS.includes(value.kind);
}

/** The files are JavaScript, so nothing that the types promise can be taken for granted. */
export function checkDefinition(definition: UserFunction): void {
  const { name, help, example = '', inputs, attributes = {}, returns, compute } = definition;
  if (typeof name !== 'string' || !/^[a-z_]\w*$/i.test(name)) {
    throw new Error(
      `'${excerpt(String(name))}' cannot name a function. Use letters, digits and _, and no digit first.`
    );
  }
  const demands: ReadonlyArray<readonly [boolean, string]> = [
    [typeof help === 'string' && typeof example === 'string', '`help`, and any `example`, must be a text'],
    [
      Array.isArray(inputs) && inputs.length > 0 && inputs.every(isInput),
      `\`inputs\` must list at least one { name, type }, with a type among ${Object.keys(ACCEPTED_TYPES).join(', ')}; only the last may repeat`,
    ],
    [
      Object.values(attributes ?? [null]).every((attribute) => typeof attribute?.parse === 'function'),
      "each of `attributes` must be made by a call such as decimal({ help: '...' })",
    ],
    [
      typeof returns === 'function' || returns === 'same' || isDataType(returns),
      `\`returns\` must be one of ${DATA_TYPES.join(', ')}, or 'same', or a function that gives a type`,
    ],
    [typeof compute === 'function', '`compute` must be a function'],
    [definition.kind !== 'window' || typeof definition.windows === 'function', '`windows` must be a function'],
  ];
  const broken = demands.find(([met]) => !met);
  if (broken) {
    throw new Error(`in ${name}, ${broken[1]}.`);
  }
}

function isInput(input: UserInput | undefined, index: number, inputs: readonly unknown[]): boolean {
  return (
    typeof input?.name === 'string' &&
    Object.hasOwn(ACCEPTED_TYPES, input.type) &&
    (!input.repeats || index === inputs.length - 1)
  );
}
