import { testWithin } from '../../kernels/elementwise.ts';
import { DATA_TYPES, type DataType, isDataType, NUMERIC_TYPES, type Value } from '../../series/data-type.ts';
import { type Attribute, choice, decimal, text } from '../framework/attributes.ts';
import type { Category } from '../catalog.ts';
import { type Input, misuse, type RowFunction, rowFunction, type RowBody } from '../framework/definition.ts';
import { excerpt } from '../../diagnostics/excerpt.ts';
import { castKernel, type CastRules } from './cast-kernel.ts';
import { parseJavaDouble, parseJavaInteger, truncateToInteger } from './java-numbers.ts';

const ANY_SERIES: readonly Input[] = [{ name: 'x', types: DATA_TYPES, repeats: true }];

/** As in IoTDB, and unlike other choices, it must be written in upper case. */
const TYPE: Attribute<DataType> = {
  ...choice(DATA_TYPES, { help: 'The type of the result', sample: 'DOUBLE' }),
  expects: `one of ${DATA_TYPES.join(', ')}, in upper case`,
  parse: (written) => (isDataType(written) ? written : undefined),
};

const LENIENT_RULES: CastRules = {
  fromText(written, to) {
    if (to === 'BOOLEAN') {
      return written !== '' && written !== 'false';
    }
    const value = parseJavaDouble(written);
    return value === undefined ? null : LENIENT_RULES.narrow(value, 'DOUBLE', to);
  },
  narrow(value, from, to) {
    if (to !== 'INT32' && to !== 'INT64') {
      return value;
    }
    if (from === 'INT64') {
      return typeof value === 'bigint' ? BigInt.asIntN(32, value) : value | 0;
    }
    return truncateToInteger(Number(value), to);
  },
};

const CAST = rowFunction({
  name: 'cast',
  help: 'Converts to another type, cutting off fractions and skipping text that is no number; CAST(x AS T) rounds and refuses instead.',
  example: "select temperature, cast(temperature, 'type'='INT32') from root.ln.wf01.wt01",
  inputs: [{ name: 'x', types: DATA_TYPES }],
  attributes: { type: TYPE },
  returns: ({ attributes }) => attributes.type,
  keepsUnit: true,
  prepare: ({ types, attributes }) => castKernel(types[0], attributes.type, LENIENT_RULES),
});

const CONST = rowFunction({
  name: 'const',
  help: 'The same value wherever one of the inputs has a point.',
  example: "select temperature, const(temperature, 'value'='25', 'type'='DOUBLE') from root.ln.wf01.wt01",
  inputs: ANY_SERIES,
  attributes: { value: text({ help: 'The value', sample: 1 }), type: TYPE },
  returns: ({ attributes }) => attributes.type,
  acceptsNulls: true,
  prepare({ attributes: { value, type } }) {
    const constant = parseConstant(value, type);
    if (constant === undefined) {
      throw misuse(`'${excerpt(value)}' is not a value of type ${type}. Change 'value' or 'type'.`);
    }
    return constantKernel(constant);
  },
});

const ON_OFF = rowFunction({
  name: 'on_off',
  help: 'Whether the value has reached a threshold.',
  example: "select on_off(temperature, 'threshold'='23') from root.ln.wf01.wt01",
  inputs: [{ name: 'x', types: NUMERIC_TYPES }],
  attributes: { threshold: decimal({ help: 'The lowest value that gives true', sample: 0 }) },
  returns: 'BOOLEAN',
  prepare: ({ attributes }) => rangeKernel(attributes.threshold, Infinity),
});

const IN_RANGE = rowFunction({
  name: 'in_range',
  help: 'Whether the value lies between two bounds, both included.',
  example: "select in_range(temperature, 'lower'='22', 'upper'='24') from root.ln.wf01.wt01",
  inputs: [{ name: 'x', types: NUMERIC_TYPES }],
  attributes: {
    lower: decimal({ help: 'The lowest value that gives true', sample: 0 }),
    upper: decimal({ help: 'The highest value that gives true', sample: 100 }),
  },
  returns: 'BOOLEAN',
  prepare({ attributes: { lower, upper } }) {
    if (upper < lower) {
      throw misuse(`'upper' (${upper}) must not be below 'lower' (${lower}).`);
    }
    return rangeKernel(lower, upper);
  },
});

export const CONVERSIONS: Category = {
  title: 'Conversions and conditions',
  functions: [CAST, ON_OFF, IN_RANGE],
};

export const CONSTANTS: Category = {
  title: 'Constants',
  functions: [CONST, namedConstant('pi', 'π', Math.PI), namedConstant('e', "Euler's number", Math.E)],
};

function namedConstant(name: string, description: string, value: number): RowFunction {
  return rowFunction({
    name,
    help: `The value of ${description} wherever one of the inputs has a point.`,
    example: `select ${name}(s1) from root.sg.d1`,
    inputs: ANY_SERIES,
    returns: 'DOUBLE',
    acceptsNulls: true,
    prepare: () => constantKernel(value),
  });
}

function parseConstant(written: string, type: DataType): Value | undefined {
  switch (type) {
    case 'INT32':
    case 'INT64':
      return parseJavaInteger(written, type);
    case 'FLOAT':
    case 'DOUBLE':
      return parseJavaDouble(written);
    case 'BOOLEAN':
      return written.toLowerCase() === 'true';
    case 'TEXT':
      return written;
  }
}

function constantKernel(value: Value): RowBody {
  const beyondDoubles = typeof value === 'bigint' && !Number.isSafeInteger(Number(value));
  return (_inputs, output, count) => {
    output.values.fill(output.encode(value), 0, count);
    output.exact = beyondDoubles ? new BigInt64Array(count).fill(value) : undefined;
  };
}

function rangeKernel(lower: number, upper: number): RowBody {
  return ([{ values }], output, count) => testWithin(values, lower, upper, output.values, count);
}
