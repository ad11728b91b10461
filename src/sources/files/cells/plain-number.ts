import { asciiText, isDigit, MINUS, PLUS, POINT, ZERO } from '../bytes/ascii.ts';
import {
  COMMA_DECIMAL,
  COMMA_OR_THOUSANDS,
  INTEGER,
  LONG_INTEGER,
  POINT_DECIMAL,
  POINT_OR_THOUSANDS,
  type Row,
} from './row.ts';

/** The powers of ten that a double holds exactly. */
const POWERS = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const EXACT_DIGITS = 15;
const TWO_TO_53 = 9007199254740992;
const LARGEST_REPAIRED = 9e18;
const LONGEST_NUMBER = 400;
const LOWER_E = 0x65;

/**
 * Reads a number such as `-12.5e3` at `start` into a cell of the row, correctly rounded, and returns where it ends:
 * at `start` if there is none. `otherMark` is a byte that may stand for the decimal point.
 */
export function readPlainNumber(row: Row, cell: number, start: number, otherMark: number): number {
  const { bytes } = row;
  const sign = bytes[start];
  const first = sign === MINUS || sign === PLUS ? start + 1 : start;
  let at = first;
  let digits = 0;
  let digit: number;
  while ((digit = bytes[at] ^ ZERO) < 10) {
    digits = digits * 10 + digit;
    at++;
  }
  const mark = at;
  let kind = INTEGER;
  if (bytes[at] === POINT || bytes[at] === otherMark) {
    while ((digit = bytes[++at] ^ ZERO) < 10) {
      digits = digits * 10 + digit;
    }
    kind = bytes[mark] === POINT ? POINT_DECIMAL : COMMA_DECIMAL;
  }
  const scale = at > mark ? at - mark - 1 : 0;
  if (mark - first + scale === 0) {
    return start;
  }
  if (scale === 3 && mark > first && mark - first <= 3 && bytes[first] !== ZERO) {
    kind = kind === POINT_DECIMAL ? POINT_OR_THOUSANDS : COMMA_OR_THOUSANDS;
  }
  row.kinds[cell] = kind;
  if (at - first > EXACT_DIGITS || (bytes[at] | 0x20) === LOWER_E) {
    return finishLongNumber(row, cell, start, at, digits, scale);
  }
  row.numbers[cell] = (sign === MINUS ? -digits : digits) / POWERS[scale];
  return at;
}

/** For an exponent, or more digits than are sure to be exact. Without these, its caller is small enough to be inlined. */
function finishLongNumber(
  row: Row,
  cell: number,
  start: number,
  digitsEnd: number,
  digits: number,
  decimals: number
): number {
  const { bytes, kinds } = row;
  if (digitsEnd - start > LONGEST_NUMBER) {
    return start;
  }
  const end = (bytes[digitsEnd] | 0x20) === LOWER_E ? exponentEnd(bytes, digitsEnd) : digitsEnd;
  const scale = end > digitsEnd ? decimals - exponentOf(bytes, digitsEnd + 1, end) : decimals;
  if (end > digitsEnd) {
    kinds[cell] = kinds[cell] === COMMA_DECIMAL || kinds[cell] === COMMA_OR_THOUSANDS ? COMMA_DECIMAL : POINT_DECIMAL;
  } else if (kinds[cell] === INTEGER && digits >= TWO_TO_53) {
    kinds[cell] = LONG_INTEGER;
  }
  let size = NaN;
  if (digits < TWO_TO_53 && scale >= -22 && scale <= 22) {
    size = scale >= 0 ? digits / POWERS[scale] : digits * POWERS[-scale];
  } else if (digits < LARGEST_REPAIRED && scale >= 0 && scale <= 22) {
    size = divideExactly(digits, roundingLoss(digits, bytes, digitsEnd), POWERS[scale]);
  }
  const signed = bytes[start] === MINUS ? -size : size;
  row.numbers[cell] = Number.isNaN(size) ? Number(asciiText(bytes, start, end).replace(',', '.')) : signed;
  return end;
}

function exponentEnd(bytes: Uint8Array, letter: number): number {
  const first = bytes[letter + 1] === MINUS || bytes[letter + 1] === PLUS ? letter + 2 : letter + 1;
  let end = first;
  while (isDigit(bytes[end]) && end < first + 4) {
    end++;
  }
  return end > first ? end : letter;
}

function exponentOf(bytes: Uint8Array, start: number, end: number): number {
  let exponent = 0;
  for (let at = isDigit(bytes[start]) ? start : start + 1; at < end; at++) {
    exponent = exponent * 10 + (bytes[at] ^ ZERO);
  }
  return bytes[start] === MINUS ? -exponent : exponent;
}

/** What gathering more digits than a double holds has lost. It is a few thousand at most, so the last five tell it. */
function roundingLoss(digits: number, bytes: Uint8Array, end: number): number {
  let lastFive = 0;
  for (let at = end - 1, weight = 1; weight < 100_000; at--) {
    if (isDigit(bytes[at])) {
      lastFive += weight * (bytes[at] ^ ZERO);
      weight *= 10;
    }
  }
  const near = Math.floor(digits / 100_000);
  const product = near * 100_000;
  const rest = (digits - product - productError(near, 100_000, product)) | 0;
  return ((lastFive - rest + 250_000) % 100_000) - 50_000;
}

/** `(digits + loss) / power`, worked out in twice a double's precision. NaN where that cannot settle the rounding. */
function divideExactly(digits: number, loss: number, power: number): number {
  const quotient = digits / power;
  const product = quotient * power;
  const correction = (digits - product - productError(quotient, power, product) + loss) / power;
  const result = quotient + correction * 1.000000001;
  return result === quotient + correction * 0.999999999 ? result : NaN;
}

/** Exactly `a * b - product`, by Dekker's splitting of each factor into halves. */
function productError(a: number, b: number, product: number): number {
  const splitA = a * 134217729;
  const highA = splitA - (splitA - a);
  const splitB = b * 134217729;
  const highB = splitB - (splitB - b);
  return highA * highB - product + highA * (b - highB) + (a - highA) * highB + (a - highA) * (b - highB);
}
