import { NUMERIC_TYPES } from '../../series/data-type.ts';
import type { Category } from '../catalog.ts';
import { type Input, type RowFunction, rowFunction, type RowBody } from '../framework/definition.ts';
import { ceilings, each, floors, type Loop, roundingTo, scalingBy, squareRoots } from './loops.ts';
import { log10 } from './powers-of-ten.ts';
import { cosineOfAll, sineOfAll } from './sine.ts';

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
  prepare: ({ literals: [places = 0] }) => kernelOf(roundingTo(Number(places))),
});

export const MATH: Category = {
  title: 'Mathematics',
  functions: [
    ABS,
    { ...mathFunction('sign', '-1, 0 or 1, by the sign of the value.', each(Math.sign), 's1 - s2'), ...STEPWISE },
    ROUND,
    { ...mathFunction('ceil', 'Rounds up to a whole number.', ceilings), ...STEPWISE, keepsUnit: true },
    { ...mathFunction('floor', 'Rounds down to a whole number.', floors), ...STEPWISE, keepsUnit: true },
    { ...mathFunction('sqrt', 'The square root.', squareRoots, 's1 * s1 + s2 * s2'), inIotdb: 'exact' },
    mathFunction('exp', 'e to the power of the value.', each(Math.exp), 's1 / 100'),
    mathFunction('ln', 'The natural logarithm.', each(Math.log), 'abs(s1)'),
    mathFunction('log10', 'The logarithm to base 10.', each(log10), 'abs(s1)'),
    mathFunction('sin', 'The sine of an angle in radians.', sineOfAll),
    mathFunction('cos', 'The cosine of an angle in radians.', cosineOfAll),
    mathFunction('tan', 'The tangent of an angle in radians.', each(Math.tan)),
    mathFunction('asin', 'The angle in radians that has this sine.', each(Math.asin), 'sin(s1)'),
    mathFunction('acos', 'The angle in radians that has this cosine.', each(Math.acos), 'cos(s1)'),
    mathFunction('atan', 'The angle in radians that has this tangent.', each(Math.atan), 's1 / s2'),
    mathFunction('sinh', 'The hyperbolic sine.', each(Math.sinh), 's1 / 100'),
    mathFunction('cosh', 'The hyperbolic cosine.', each(Math.cosh), 's1 / 100'),
    mathFunction('tanh', 'The hyperbolic tangent.', each(Math.tanh), 's1 / 100'),
    mathFunction('degrees', 'Converts radians to degrees.', scalingBy(180 / Math.PI), 'atan(s1 / s2)'),
    mathFunction('radians', 'Converts degrees to radians.', scalingBy(Math.PI / 180)),
  ],
};

/** One of IoTDB's own functions of one number. */
function mathFunction(name: string, help: string, loop: Loop, exampleInput = 's1'): RowFunction {
  const example = `select ${name}(${exampleInput}) from root.sg.d1`;
  return rowFunction({
    name,
    help,
    example,
    inputs: [X],
    returns: 'DOUBLE',
    inIotdb: 'approximate',
    prepare: () => kernelOf(loop),
  });
}

function kernelOf(loop: Loop): RowBody {
  return ([input], output, count) => loop(input.values, output.values, count);
}

/** As in Java, the lowest integer of a type has no opposite, and stays as it is. */
function absoluteValues(...[[{ type, values, exact }], output, count]: Parameters<RowBody>): void {
  const results = output.values;
  const lowest = type === 'INT32' ? -0x8000_0000 : NaN;
  for (let row = 0; row < count; row++) {
    results[row] = values[row] === lowest ? lowest : Math.abs(values[row]);
  }
  if (exact) {
    output.exact = exact.subarray(0, count).map((value) => (value < 0n ? -value : value));
    results.set(Float64Array.from(output.exact, Number));
  }
}
