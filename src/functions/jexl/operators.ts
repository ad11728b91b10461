import { parseJavaDouble } from '../conversion/java-numbers.ts';
import { checkTextLength } from '../text/text-length.ts';
import { describe, failure, isFloating, type JexlValue, toBoolean, toDouble, toInteger, toText } from './values.ts';

type Binary = (left: JexlValue, right: JexlValue) => JexlValue;

/** Every result ends as a double, so integers need not grow much beyond the largest double. */
const MAX_INTEGER = 1n << 2048n;
const LOWEST_INTEGER = -MAX_INTEGER;

const addNumbers = arithmetic(
  (a, b) => a + b,
  (a, b) => a + b
);

/** The binary operators, except those that may skip their right side and those that take a regular expression. */
export const BINARY_OPERATORS = {
  '+': (left, right) => (typeof left === 'string' || typeof right === 'string' ? join : addNumbers)(left, right),
  '-': arithmetic(
    (a, b) => a - b,
    (a, b) => a - b
  ),
  '*': arithmetic(
    (a, b) => a * b,
    (a, b) => a * b
  ),
  '/': arithmetic(
    (a, b) => a / nonZero(b),
    (a, b) => a / nonZero(b)
  ),
  '%': arithmetic(
    (a, b) => a % nonZero(b),
    (a, b) => a % nonZero(b)
  ),
  '&': (left, right) => toLong(left) & toLong(right),
  '|': (left, right) => toLong(left) | toLong(right),
  '^': (left, right) => toLong(left) ^ toLong(right),
  '<<': (left, right) => toLong(toLong(left) << (toLong(right) & 63n)),
  '>>': (left, right) => toLong(left) >> (toLong(right) & 63n),
  '>>>': (left, right) => toLong(BigInt.asUintN(64, toLong(left)) >> (toLong(right) & 63n)),
  '==': equals,
  '!=': (left, right) => !equals(left, right),
  '<': (left, right) => compare(left, right) < 0,
  '<=': (left, right) => compare(left, right) <= 0,
  '>': (left, right) => compare(left, right) > 0,
  '>=': (left, right) => compare(left, right) >= 0,
  '=^': (left, right) => toText(left).startsWith(toText(right)),
  '!^': (left, right) => !toText(left).startsWith(toText(right)),
  '=$': (left, right) => toText(left).endsWith(toText(right)),
  '!$': (left, right) => !toText(left).endsWith(toText(right)),
} satisfies Record<string, Binary>;

export const UNARY_OPERATORS = {
  '-': (value) => (typeof value === 'boolean' ? !value : -numberOnly(value)),
  '+': (value) => (typeof value === 'boolean' ? value : numberOnly(value)),
  '!': (value) => !toBoolean(value),
  '~': (value) => ~toLong(value),
  size(value) {
    if (typeof value !== 'string' && typeof value !== 'object') {
      throw failure(`${describe(value)} has no size`);
    }
    return BigInt(value?.length ?? 0);
  },
  empty: (value) => (typeof value === 'object' ? !value?.length : typeof value !== 'boolean' && !value),
} satisfies Record<string, (value: JexlValue) => JexlValue>;

export function toLong(value: JexlValue): bigint {
  return BigInt.asIntN(64, toInteger(value));
}

export function equals(left: JexlValue, right: JexlValue): boolean {
  if (typeof left === 'object' || typeof right === 'object') {
    return left === right;
  }
  const logical = typeof left === 'boolean' || typeof right === 'boolean';
  if (logical) {
    return toBoolean(left) === toBoolean(right);
  }
  return left === right || (!isWord(left) && !isWord(right) && compare(left, right) === 0);
}

export function textOnly(value: JexlValue): string {
  if (typeof value !== 'string') {
    throw failure(`${describe(value)} is not a text`);
  }
  return value;
}

function arithmetic(onDoubles: (a: number, b: number) => number, onIntegers: (a: bigint, b: bigint) => bigint): Binary {
  return (left, right) => {
    if (isFloating(left) || isFloating(right)) {
      return onDoubles(toDouble(left), toDouble(right));
    }
    const result = onIntegers(toInteger(left), toInteger(right));
    if (result > MAX_INTEGER || result < LOWEST_INTEGER) {
      throw failure('a whole number grew beyond 600 digits');
    }
    return result;
  };
}

function join(left: JexlValue, right: JexlValue): string {
  const [first, second] = [toText(left), toText(right)];
  checkTextLength(first.length + second.length);
  return first + second;
}

/** As in JEXL, NaN equals itself and is less than every other number. Null is neither less nor greater than a value. */
function compare(left: JexlValue, right: JexlValue): number {
  if (left === null || right === null) {
    return left === right ? 0 : NaN;
  }
  if (!isNumber(left) && !isNumber(right)) {
    return order(toText(left), toText(right));
  }
  if (isFloating(left) || isFloating(right)) {
    const [a, b] = [toDouble(left), toDouble(right)];
    return order(a, b) || Number(Number.isNaN(b)) - Number(Number.isNaN(a));
  }
  return order(toInteger(left), toInteger(right));
}

/** A text that cannot be read as a number, and so equals none. */
function isWord(value: JexlValue): boolean {
  return typeof value === 'string' && value !== '' && parseJavaDouble(value) === undefined;
}

function order<T>(a: T, b: T): number {
  return a < b ? -1 : Number(a > b);
}

function nonZero<T extends number | bigint>(divisor: T): T {
  if (Number(divisor) === 0) {
    throw failure('it divides by zero');
  }
  return divisor;
}

function isNumber(value: JexlValue): value is number | bigint {
  return typeof value === 'number' || typeof value === 'bigint';
}

function numberOnly(value: JexlValue): number | bigint {
  if (!isNumber(value)) {
    throw failure(`${describe(value)} is not a number`);
  }
  return value;
}
