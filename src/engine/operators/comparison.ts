import type { RowBody } from '../../functions/framework/definition.ts';
import { eachRow, eachText } from '../../functions/framework/row-bodies.ts';
import { applyBinary, testMembership } from '../../kernels/elementwise.ts';
import { allocate, withScratch } from '../../kernels/scratch.ts';
import { holds } from '../../series/comparison.ts';
import type { ComparisonOperator } from '../../language/expression.ts';
import type { Value } from '../../series/data-type.ts';
import { compareCodePoints } from '../../series/ordering.ts';

type Test = (a: Float64Array, b: Float64Array, out: Float64Array, count: number) => void;

const TESTS: Readonly<Record<ComparisonOperator, Test>> = {
  '<': (a, b, out, count) => applyBinary('testLess', a, b, out, count),
  '<=': (a, b, out, count) => applyBinary('testAtMost', a, b, out, count),
  '>': (a, b, out, count) => applyBinary('testLess', b, a, out, count),
  '>=': (a, b, out, count) => applyBinary('testAtMost', b, a, out, count),
  '=': (a, b, out, count) => applyBinary('testEqual', a, b, out, count),
  '!=': (a, b, out, count) => applyBinary('testLessOrGreater', a, b, out, count),
};

const testNotEqual: Test = (a, b, out, count) => applyBinary('testNotEqual', a, b, out, count);

/** Compares as doubles. Every comparison with NaN is false, `!=` too. */
export function compareNumbers(operator: ComparisonOperator): RowBody {
  const test = TESTS[operator];
  return ([a, b], output, count) => test(a.values, b.values, output.values, count);
}

/** IoTDB's rules for a series against a literal in WHERE: INT64 is exact, and NaN passes `!=`. */
export function compareInFilter(operator: ComparisonOperator): RowBody {
  const test = operator === '!=' ? testNotEqual : TESTS[operator];
  const exactly = compareValues(operator);
  return (inputs, output, count) =>
    inputs.every(({ type }) => type === 'INT64') && inputs.some(({ exact }) => exact)
      ? exactly(inputs, output, count)
      : test(inputs[0].values, inputs[1].values, output.values, count);
}

/** For texts, and for integers of any size. */
export function compareValues(operator: ComparisonOperator): RowBody {
  return eachRow(([a, b]) => holds(order(a, b), operator, 0));
}

/** Of the one input with a text. */
export function compareWithText(operator: ComparisonOperator, constant: string): RowBody {
  return eachText((text) => holds(compareCodePoints(text, constant), operator, 0));
}

/** Unlike in a comparison, NaN counts as larger than everything. */
export const betweenNumbers: RowBody = ([value, low, high], output, count) =>
  withScratch(() => {
    const isFromLow = applyBinary('testAtMostWithNaNLast', low.values, value.values, allocate(Float64Array, count));
    applyBinary('testAtMostWithNaNLast', value.values, high.values, output.values, count);
    applyBinary('multiplyValues', isFromLow, output.values, output.values, count);
  });

export function betweenValues(): RowBody {
  return eachRow(([value, low, high]) => order(low, value) <= 0 && order(value, high) <= 0);
}

/** The items are of the input's type, in the form that `valueAt` gives. */
export function membership(items: readonly Value[]): RowBody {
  const members = new Set(items);
  if (typeof items[0] === 'string') {
    return eachText((text) => members.has(text));
  }
  const numbers = Float64Array.from(items, Number).sort();
  const exactly = eachRow(([value]) => value !== null && members.has(value));
  return (inputs, output, count) => {
    const [{ values, exact }] = inputs;
    if (exact) {
      exactly(inputs, output, count);
    } else {
      testMembership(values, numbers, output.values, count);
    }
  };
}

function order(a: Value | null, b: Value | null): number {
  if (typeof a === 'string' && typeof b === 'string') {
    return compareCodePoints(a, b);
  }
  return a === null || b === null ? NaN : Number(a > b) - Number(a < b);
}
