import type { RowBody } from '../../functions/framework/definition.ts';
import { eachRow, eachText } from '../../functions/framework/row-bodies.ts';
import { holds } from '../../series/comparison.ts';
import type { ComparisonOperator } from '../../language/expression.ts';
import type { Value } from '../../series/data-type.ts';
import { compareCodePoints } from '../../series/ordering.ts';
import type { BinaryLoop } from './arithmetic.ts';

const less: BinaryLoop = (a, b, out, count) => {
  for (let i = 0; i < count; i++) {
    out[i] = +(a[i] < b[i]);
  }
};

const atMost: BinaryLoop = (a, b, out, count) => {
  for (let i = 0; i < count; i++) {
    out[i] = +(a[i] <= b[i]);
  }
};

const equal: BinaryLoop = (a, b, out, count) => {
  for (let i = 0; i < count; i++) {
    out[i] = +(a[i] === b[i]);
  }
};

const lessOrGreater: BinaryLoop = (a, b, out, count) => {
  for (let i = 0; i < count; i++) {
    out[i] = +(a[i] < b[i]) + +(a[i] > b[i]);
  }
};

const notEqual: BinaryLoop = (a, b, out, count) => {
  for (let i = 0; i < count; i++) {
    out[i] = +(a[i] !== b[i]);
  }
};

const LOOPS: Readonly<Record<ComparisonOperator, BinaryLoop>> = {
  '<': less,
  '<=': atMost,
  '>': (a, b, out, count) => less(b, a, out, count),
  '>=': (a, b, out, count) => atMost(b, a, out, count),
  '=': equal,
  '!=': lessOrGreater,
};

/** Compares as doubles. Every comparison with NaN is false, `!=` too. */
export function compareNumbers(operator: ComparisonOperator): RowBody {
  const loop = LOOPS[operator];
  return ([a, b], output, count) => loop(a.values, b.values, output.values, count);
}

/** IoTDB's rules for a series against a literal in WHERE: INT64 is exact, and NaN passes `!=`. */
export function compareInFilter(operator: ComparisonOperator): RowBody {
  const loop = operator === '!=' ? notEqual : LOOPS[operator];
  const exactly = compareValues(operator);
  return (inputs, output, count) =>
    inputs.every(({ type }) => type === 'INT64') && inputs.some(({ exact }) => exact)
      ? exactly(inputs, output, count)
      : loop(inputs[0].values, inputs[1].values, output.values, count);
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
export const betweenNumbers: RowBody = ([{ values }, { values: lows }, { values: highs }], output, count) => {
  const out = output.values;
  for (let i = 0; i < count; i++) {
    const value = values[i];
    out[i] = +((lows[i] <= value || Number.isNaN(value)) && (value <= highs[i] || Number.isNaN(highs[i])));
  }
};

export function betweenValues(): RowBody {
  return eachRow(([value, low, high]) => order(low, value) <= 0 && order(value, high) <= 0);
}

/** The items are of the input's type, in the form that `valueAt` gives. */
export function membership(items: readonly Value[]): RowBody {
  const members = new Set(items);
  if (typeof items[0] === 'string') {
    return eachText((text) => members.has(text));
  }
  const numbers = new Set(items.map(Number));
  const exactly = eachRow(([value]) => value !== null && members.has(value));
  return (inputs, output, count) => {
    const [{ values, exact }] = inputs;
    if (exact) {
      exactly(inputs, output, count);
      return;
    }
    for (let i = 0; i < count; i++) {
      output.values[i] = +numbers.has(values[i]);
    }
  };
}

function order(a: Value | null, b: Value | null): number {
  if (typeof a === 'string' && typeof b === 'string') {
    return compareCodePoints(a, b);
  }
  return a === null || b === null ? NaN : a < b ? -1 : +(a > b);
}
