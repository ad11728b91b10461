import { trimControls } from '../text/code-points.ts';

export type IntegerType = 'INT32' | 'INT64';

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const HEXADECIMAL = /^([+-]?)0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?p([+-]?\d+)$/i;

export const INTEGER_LIMITS = {
  INT32: { min: -0x8000_0000n, max: 0x7fff_ffffn },
  INT64: { min: -0x8000_0000_0000_0000n, max: 0x7fff_ffff_ffff_ffffn },
};

/** What Java's `Double.parseDouble` reads, or nothing where it would throw. */
export function parseJavaDouble(text: string): number | undefined {
  const trimmed = trimControls(text);
  if (/^[+-]?(NaN|Infinity)$/.test(trimmed)) {
    return Number(trimmed);
  }
  const number = /[df]$/i.test(trimmed) ? trimmed.slice(0, -1) : trimmed;
  if (DECIMAL.test(number)) {
    return Number(number);
  }
  const [matched, sign, whole, fraction = '', exponent] = HEXADECIMAL.exec(number) ?? [];
  if (!matched) {
    return undefined;
  }
  // Two halves, because the power alone can overflow where the product does not.
  const power = Math.max(-2000, Math.min(2000, Number(exponent) - 4 * fraction.length));
  const magnitude = parseInt(whole + fraction, 16) * 2 ** (power >> 1) * 2 ** (power - (power >> 1));
  return sign === '-' ? -magnitude : magnitude;
}

/** Digits with an optional sign, if they fit the type. */
export function parseJavaInteger(text: string, type: IntegerType): bigint | undefined {
  const [matched, sign, digits] = /^([+-]?)0*(\d{1,19})$/.exec(text) ?? [];
  if (!matched) {
    return undefined;
  }
  const value = sign === '-' ? -BigInt(digits) : BigInt(digits);
  return value >= INTEGER_LIMITS[type].min && value <= INTEGER_LIMITS[type].max ? value : undefined;
}

/** Java's cast of a double: toward zero, stopping at the type's limits, and 0 for NaN. */
export function truncateToInteger(value: number, type: IntegerType): number | bigint {
  const bound = type === 'INT32' ? 0x8000_0000 : 0x8000_0000_0000_0000;
  if (Math.abs(value) >= bound) {
    return value > 0 ? INTEGER_LIMITS[type].max : INTEGER_LIMITS[type].min;
  }
  return Math.trunc(value) || 0;
}
