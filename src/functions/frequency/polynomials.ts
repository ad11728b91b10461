import { QueryError } from '../../diagnostics/errors.ts';
import { choice } from '../framework/attributes.ts';
import { sequenceFunction } from '../framework/definition.ts';
import { finitePoints, twoNumeric } from '../framework/inputs.ts';
import { convolve } from '../numerics/convolution.ts';
import { indexed, NO_POINTS } from '../framework/outputs.ts';
import { StepCounter } from '../framework/step-counter.ts';

export const conv = sequenceFunction({
  name: 'conv',
  help: 'The convolution of two lists of values, which is their product as polynomials.',
  example: "select conv(s1, sample(s2, 'k'='5')) from root.sg.d1",
  inputs: twoNumeric('first', 'second'),
  returns: 'DOUBLE',
  axis: { index: 'Index' },
  prepare({ budget }) {
    return ([first, second]) => indexed(convolve(finitePoints(first).values, finitePoints(second).values, budget));
  },
});

export const deconv = sequenceFunction({
  name: 'deconv',
  help: 'Undoes conv: the long division of two lists of values, as polynomials with the constant term first.',
  example: "select deconv(conv(sample(s1, 'k'='8'), sample(s2, 'k'='3')), sample(s2, 'k'='3')) from root.sg.d1",
  inputs: twoNumeric('dividend', 'divisor'),
  attributes: { result: choice(['quotient', 'remainder'], { help: 'Which result is given', default: 'quotient' }) },
  returns: 'DOUBLE',
  axis: { index: 'Index' },
  prepare({ attributes: { result }, budget }) {
    return (inputs) => {
      const [dividend, divisor] = inputs.map((input) => finitePoints(input).values);
      return dividend.length === 0 ? NO_POINTS : indexed(divide(dividend, divisor, new StepCounter(budget))[result]);
    };
  },
});

function divide(
  dividend: Float64Array,
  divisor: Float64Array,
  counter: StepCounter
): { quotient: Float64Array; remainder: Float64Array } {
  const degree = divisor.length - 1;
  if (degree >= dividend.length) {
    return { quotient: new Float64Array(1), remainder: dividend };
  }
  if (degree < 0 || divisor[degree] === 0) {
    throw new QueryError('data', 'the divisor must have values, and its last must not be 0.');
  }
  const quotient = new Float64Array(dividend.length - degree);
  const remainder = dividend.slice();
  counter.expect(quotient.length * divisor.length);
  for (let i = quotient.length - 1; i >= 0; i--) {
    counter.spend(divisor.length);
    const factor = remainder[i + degree] / divisor[degree];
    quotient[i] = factor;
    for (let j = 0; j < degree; j++) {
      remainder[i + j] -= factor * divisor[j];
    }
    remainder[i + degree] = 0;
  }
  return { quotient, remainder };
}
