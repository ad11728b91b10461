// Reads decimal numbers, correctly rounded.
import {
  byteOf,
  COMMA_DECIMAL,
  COMMA_OR_THOUSANDS,
  INTEGER,
  isDigit,
  LONG_INTEGER,
  MINUS,
  PLUS,
  POINT,
  POINT_DECIMAL,
  POINT_OR_THOUSANDS,
  ZERO,
} from './cells';
import { doubleAt } from './elements';

/** The powers of ten that a double holds exactly. */
const POWERS = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
]);
const MAX_EXACT_POWER = 22;
const MAX_EXACT_LENGTH: usize = 15;
/** More significant digits than this may not fit in 64 bits. */
const MAX_DIGITS = 19;
const MAX_NUMBER_LENGTH: usize = 400;
const TWO_TO_53: u64 = 9007199254740992;
const LOWER_E = 0x65;

/**
 * Reads a number such as `-12.5e3` at `start`, and gives the address after it, which is `start` if there is none.
 * It writes the number and, in place of the cell's shape, its kind. The number is NaN where this cannot be sure of its
 * last bit. `otherMark` is a byte that may stand for the decimal point.
 */
export function readNumber(cell: usize, start: usize, otherMark: i32): usize {
  const sign = byteOf(start);
  const first = sign === MINUS || sign === PLUS ? start + 1 : start;
  let at = first;
  let digits: u64 = 0;
  let byte = byteOf(at);
  for (; isDigit(byte); byte = byteOf(++at)) {
    digits = digits * 10 + u64(byte - ZERO);
  }
  const wholeDigits = i32(at - first);
  let decimals = 0;
  let kind = INTEGER;
  if (byte === POINT || byte === otherMark) {
    kind = byte === POINT ? POINT_DECIMAL : COMMA_DECIMAL;
    for (byte = byteOf(++at); isDigit(byte); byte = byteOf(++at)) {
      digits = digits * 10 + u64(byte - ZERO);
    }
    decimals = i32(at - first) - wholeDigits - 1;
    if (decimals === 3 && wholeDigits >= 1 && wholeDigits <= 3 && byteOf(first) !== ZERO) {
      kind = kind === POINT_DECIMAL ? POINT_OR_THOUSANDS : COMMA_OR_THOUSANDS;
    }
  }
  store<i32>(cell, kind, 12);
  if (wholeDigits + decimals === 0) {
    at = start;
  } else if (at - first > MAX_EXACT_LENGTH || (byte | 0x20) === LOWER_E) {
    at = finishLongNumber(cell, start, at, digits, decimals);
  } else {
    const size = f64(i64(digits)) / doubleAt(POWERS, decimals);
    store<f64>(cell, sign === MINUS ? -size : size);
  }
  return at;
}

/** For an exponent, or more digits than are sure to be exact. */
function finishLongNumber(cell: usize, start: usize, digitsEnd: usize, digits: u64, decimals: i32): usize {
  if (digitsEnd - start > MAX_NUMBER_LENGTH) {
    return start;
  }
  let end = digitsEnd;
  let exponent = 0;
  if ((byteOf(end) | 0x20) === LOWER_E) {
    const sign = byteOf(end + 1);
    const first = sign === MINUS || sign === PLUS ? end + 2 : end + 1;
    for (let at = first; isDigit(byteOf(at)) && at < first + 4; at++) {
      exponent = exponent * 10 + (sign === MINUS ? ZERO - byteOf(at) : byteOf(at) - ZERO);
      end = at + 1;
    }
  }
  const kind = load<i32>(cell, 12);
  const overflows = digitsEnd - start > (MAX_DIGITS as usize) && significantDigits(start, digitsEnd) > MAX_DIGITS;
  if (end > digitsEnd) {
    store<i32>(cell, kind === COMMA_DECIMAL || kind === COMMA_OR_THOUSANDS ? COMMA_DECIMAL : POINT_DECIMAL, 12);
  } else if (kind === INTEGER && (overflows || digits >= TWO_TO_53)) {
    store<i32>(cell, LONG_INTEGER, 12);
  }
  const size = overflows ? NaN : timesPowerOfTen(digits, exponent - decimals);
  store<f64>(cell, byteOf(start) === MINUS ? -size : size);
  return end;
}

function significantDigits(start: usize, end: usize): i32 {
  let count = 0;
  for (let at = start; at < end; at++) {
    count += i32(isDigit(byteOf(at)) && (count > 0 || byteOf(at) !== ZERO));
  }
  return count;
}

/** Works in twice a double's precision, and gives NaN where even that cannot settle the rounding. */
function timesPowerOfTen(digits: u64, exponent: i32): f64 {
  const size = abs(exponent);
  const high = f64(digits);
  if (size === 0 || size > 2 * MAX_EXACT_POWER) {
    return size === 0 ? high : NaN;
  }
  const first = doubleAt(POWERS, min(size, MAX_EXACT_POWER));
  if (digits < TWO_TO_53 && size <= MAX_EXACT_POWER) {
    return exponent < 0 ? high / first : high * first;
  }
  const low = f64(i64(digits - u64(high)));
  const second = doubleAt(POWERS, max(0, size - MAX_EXACT_POWER));
  const power = first * second;
  const powerLow = productError(first, second, power);
  if (exponent > 0) {
    const product = high * power;
    return corrected(product, productError(high, power, product) + high * powerLow + low * power);
  }
  const quotient = high / power;
  const product = quotient * power;
  return corrected(
    quotient,
    (high - product - productError(quotient, power, product) + low - quotient * powerLow) / power
  );
}

function corrected(estimate: f64, correction: f64): f64 {
  const result = estimate + correction * 1.000000001;
  return result === estimate + correction * 0.999999999 ? result : NaN;
}

/** Exactly `a * b - product`, by Dekker's splitting of each factor into halves. */
function productError(a: f64, b: f64, product: f64): f64 {
  const splitA = a * 134217729;
  const highA = splitA - (splitA - a);
  const splitB = b * 134217729;
  const highB = splitB - (splitB - b);
  return highA * highB - product + highA * (b - highB) + (a - highA) * highB + (a - highA) * (b - highB);
}
