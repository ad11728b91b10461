import { applyBinary, applyUnary, round, scale, type UnaryKernel } from '../../kernels/elementwise.ts';
import { NUMERIC_TYPES } from '../../series/data-type.ts';
import type { Category } from '../catalog.ts';
import { type Input, type RowFunction, rowFunction, type RowBody } from '../framework/definition.ts';
import type { OutputVector, Vector } from '../framework/vector.ts';
import { powerOfTen } from './powers-of-ten.ts';

const X: Input = { name: 'x', types: NUMERIC_TYPES };

const STEPWISE = { inIotdb: 'exact', discontinuous: true } as const;

const ABS = rowFunction({
  name: 'abs',
  help: 'The value without its sign.',
  example: 'select abs(s1 - s2) from root.sg.d1',
  inputs: [X],
  returns: 'same',
  keepsUnit: true,
  inIotdb: 'exact',
  prepare: () => absoluteValues,
});

const ROUND = rowFunction({
  name: 'round',
  help: 'Rounds to a number of decimal places, which may be negative; a half goes to the even neighbour.',
  example: 'select round(temperature, 1) from root.ln.wf01.wt01',
  inputs: [X, { name: 'places', types: ['INT32', 'INT64'], literal: true, optional: true }],
  returns: 'DOUBLE',
  keepsUnit: true,
  prepare: ({ literals: [places = 0] }) => roundingTo(Number(places)),
});

const POW = rowFunction({
  name: 'pow',
  help: 'x to the power of y.',
  example: 'select pow(s1, 2) from root.sg.d1',
  inputs: [X, { name: 'y', types: NUMERIC_TYPES }],
  returns: 'DOUBLE',
  prepare:
    () =>
    ([x, y], output, count) =>
      applyBinary('powValues', x.values, y.values, output.values, count),
});

export const MATH: Category = {
  title: 'Mathematics',
  functions: [
    ABS,
    {
      ...mathFunction('sign', '-1, 0 or 1, by the sign of the value.', applying('signValues'), 's1 - s2'),
      ...STEPWISE,
    },
    ROUND,
    { ...mathFunction('ceil', 'Rounds up to a whole number.', applying('ceilValues')), ...STEPWISE, keepsUnit: true },
    {
      ...mathFunction('floor', 'Rounds down to a whole number.', applying('floorValues')),
      ...STEPWISE,
      keepsUnit: true,
    },
    { ...mathFunction('sqrt', 'The square root.', applying('sqrtValues'), 's1 * s1 + s2 * s2'), inIotdb: 'exact' },
    POW,
    mathFunction('exp', 'e to the power of the value.', applying('expValues'), 's1 / 100'),
    mathFunction('ln', 'The natural logarithm.', applying('lnValues'), 'abs(s1)'),
    mathFunction('log10', 'The logarithm to base 10.', applying('log10Values'), 'abs(s1)'),
    mathFunction('sin', 'The sine of an angle in radians.', applying('sinValues')),
    mathFunction('cos', 'The cosine of an angle in radians.', applying('cosValues')),
    mathFunction('tan', 'The tangent of an angle in radians.', applying('tanValues')),
    mathFunction('asin', 'The angle in radians that has this sine.', applying('asinValues'), 'sin(s1)'),
    mathFunction('acos', 'The angle in radians that has this cosine.', applying('acosValues'), 'cos(s1)'),
    mathFunction('atan', 'The angle in radians that has this tangent.', applying('atanValues'), 's1 / s2'),
    mathFunction('sinh', 'The hyperbolic sine.', applying('sinhValues'), 's1 / 100'),
    mathFunction('cosh', 'The hyperbolic cosine.', applying('coshValues'), 's1 / 100'),
    mathFunction('tanh', 'The hyperbolic tangent.', applying('tanhValues'), 's1 / 100'),
    mathFunction('degrees', 'Converts radians to degrees.', scalingBy(180 / Math.PI), 'atan(s1 / s2)'),
    mathFunction('radians', 'Converts degrees to radians.', scalingBy(Math.PI / 180)),
  ],
};

/** One of IoTDB's own functions of one number. */
function mathFunction(name: string, help: string, body: RowBody, exampleInput = 's1'): RowFunction {
  const example = `select ${name}(${exampleInput}) from root.sg.d1`;
  return rowFunction({
    name,
    help,
    example,
    inputs: [X],
    returns: 'DOUBLE',
    inIotdb: 'approximate',
    prepare: () => body,
  });
}

function applying(kernel: UnaryKernel): RowBody {
  return ([input], output, count) => applyUnary(kernel, input.values, output.values, count);
}

function scalingBy(factor: number): RowBody {
  return ([input], output, count) => scale(input.values, { factor }, output.values, count);
}

/** Scales by an exact power of ten in either direction, so that `round(x, -5)` ends in five zeros. */
function roundingTo(places: number): RowBody {
  const up = powerOfTen(Math.max(places, 0));
  const down = Math.min(powerOfTen(Math.max(-places, 0)), Number.MAX_VALUE);
  return ([input], output, count) => round(input.values, up, down, output.values, count);
}

/** As in Java, the lowest integer of a type has no opposite, and stays as it is. */
function absoluteValues([{ type, values, exact }]: readonly Vector[], output: OutputVector, count: number): void {
  applyUnary('absValues', values, output.values, count);
  if (type === 'INT32') {
    applyUnary('wrapToInt32', output.values, output.values, count);
  } else if (exact) {
    output.exact = exact.subarray(0, count).map((value) => (value < 0n ? -value : value));
    output.values.set(Float64Array.from(output.exact, Number));
  }
}
