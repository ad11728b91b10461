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
  let mark = -1;
  let digits = 0;
  for (;;) {
    // Two digits a step halves the chain of multiplications, each of which must wait for the one before.
    for (let tens = bytes[at] ^ ZERO; tens < 10; tens = bytes[(at += 2)] ^ ZERO) {
      const ones = bytes[at + 1] ^ ZERO;
      if (ones >= 10) {
        digits = digits * 10 + tens;
        at++;
        break;
      }
      digits = digits * 100 + (tens * 10 + ones);
    }
    if (mark >= 0 || (bytes[at] !== POINT && bytes[at] !== otherMark)) {
      break;
    }
    mark = at++;
  }
  const length = at - first;
  if (length === (mark < 0 ? 0 : 1) || length > LONGEST_NUMBER) {
    return start;
  }

  const digitsEnd = at;
  let scale = mark < 0 ? 0 : at - mark - 1;
  let kind = digits < TWO_TO_53 ? INTEGER : LONG_INTEGER;
  if (mark >= 0) {
    const couldGroup = scale === 3 && length > 4 && length <= 7 && bytes[first] !== ZERO;
    const isPoint = bytes[mark] === POINT;
    kind = couldGroup ? (isPoint ? POINT_OR_THOUSANDS : COMMA_OR_THOUSANDS) : isPoint ? POINT_DECIMAL : COMMA_DECIMAL;
  }
  if ((bytes[at] | 0x20) === LOWER_E && (at = exponentEnd(bytes, at)) > digitsEnd) {
    scale -= exponentOf(bytes, digitsEnd + 1, at);
    kind = mark < 0 || bytes[mark] === POINT ? POINT_DECIMAL : COMMA_DECIMAL;
  }
  let value: number;
  if (digits < TWO_TO_53 && scale >= -22 && scale <= 22) {
    value = scale >= 0 ? digits / POWERS[scale] : digits * POWERS[-scale];
  } else {
    const isInReach = digits < LARGEST_REPAIRED && scale >= 0 && scale <= 22;
    value = isInReach ? divideExactly(digits, roundingLoss(digits, bytes, digitsEnd), POWERS[scale]) : NaN;
    value = Number.isNaN(value) ? Number(asciiText(bytes, first, at).replace(',', '.')) : value;
  }
  row.kinds[cell] = kind;
  row.numbers[cell] = sign === MINUS ? -value : value;
  return at;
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
