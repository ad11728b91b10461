import { asciiText, isDigit, MINUS, NINE, PLUS, POINT, ZERO } from '../bytes/ascii.ts';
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
const POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const TWO_TO_53 = 9007199254740992;
const LARGEST_TRACKED = 9e18;
const LONGEST_NUMBER = 400;
const LOWER_E = 0x65;

/**
 * Reads a number such as `-12.5e3` at `start` into a cell of the row, correctly rounded, and returns where it ends:
 * at `start` if there is none. `otherMark` is a byte that may stand for the decimal point.
 */
export function readPlainNumber(row: Row, cell: number, start: number, otherMark: number): number {
  const { bytes, view } = row;
  const sign = bytes[start];
  const first = sign === MINUS || sign === PLUS ? start + 1 : start;
  let at = first;
  let mark = -1;
  let digits = 0;
  // The same number modulo 2^32, from which the rounding error of `digits` can be told.
  let low = 0;
  let byte: number;
  for (;;) {
    let four = view.getInt32(at, true) ^ 0x30303030;
    while (((four | (four + 0x06060606)) & 0xf0f0f0f0) === 0) {
      const pairs = (four * 10 + (four >> 8)) & 0x00ff00ff;
      const value = (pairs & 0xff) * 100 + (pairs >> 16);
      digits = digits * 10_000 + value;
      low = (Math.imul(low, 10_000) + value) | 0;
      at += 4;
      four = view.getInt32(at, true) ^ 0x30303030;
    }
    for (byte = bytes[at]; byte >= ZERO && byte <= NINE; byte = bytes[++at]) {
      digits = digits * 10 + (byte - ZERO);
      low = (Math.imul(low, 10) + (byte - ZERO)) | 0;
    }
    if (mark >= 0 || (byte !== POINT && byte !== otherMark)) {
      break;
    }
    mark = at++;
  }
  if (at - first === (mark < 0 ? 0 : 1) || at - first > LONGEST_NUMBER) {
    return start;
  }

  let scale = mark < 0 ? 0 : at - mark - 1;
  let kind = mark >= 0 ? decimalKind(bytes, first, mark, scale) : digits < TWO_TO_53 ? INTEGER : LONG_INTEGER;
  if ((byte | 0x20) === LOWER_E) {
    const end = exponentEnd(bytes, at);
    if (end > at) {
      scale -= Number(asciiText(bytes, at + 1, end));
      kind = mark < 0 || bytes[mark] === POINT ? POINT_DECIMAL : COMMA_DECIMAL;
      at = end;
    }
  }
  let value = digits < TWO_TO_53 && scale >= 0 && scale <= 22 ? digits / POWERS[scale] : scaled(digits, low, scale);
  if (Number.isNaN(value)) {
    value = Number(asciiText(bytes, first, at).replace(',', '.'));
  }
  row.kinds[cell] = kind;
  row.numbers[cell] = sign === MINUS ? -value : value;
  return at;
}

function decimalKind(bytes: Uint8Array, first: number, mark: number, decimals: number): number {
  const couldGroup = decimals === 3 && mark > first && mark - first <= 3 && bytes[first] !== ZERO;
  if (bytes[mark] === POINT) {
    return couldGroup ? POINT_OR_THOUSANDS : POINT_DECIMAL;
  }
  return couldGroup ? COMMA_OR_THOUSANDS : COMMA_DECIMAL;
}

function exponentEnd(bytes: Uint8Array, letter: number): number {
  const first = bytes[letter + 1] === MINUS || bytes[letter + 1] === PLUS ? letter + 2 : letter + 1;
  let end = first;
  while (isDigit(bytes[end]) && end < first + 4) {
    end++;
  }
  return end > first ? end : letter;
}

/** The digits divided by 10^scale, worked out in twice a double's precision. NaN where that cannot settle the rounding. */
function scaled(digits: number, low: number, scale: number): number {
  if (digits < TWO_TO_53 && scale < 0 && scale >= -22) {
    return digits * POWERS[-scale];
  }
  if (digits > LARGEST_TRACKED || scale < 0 || scale > 22) {
    return NaN;
  }
  const power = POWERS[scale];
  const quotient = digits / power;
  const product = quotient * power;
  const lostDigits = (low - (digits | 0)) | 0;
  const correction = (digits - product - productError(quotient, power, product) + lostDigits) / power;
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
