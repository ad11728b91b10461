import { QueryError } from '../../diagnostics/errors.ts';
import { javaDoubleText } from '../../series/value-text.ts';
import { parseJavaDouble, truncateToInteger } from '../conversion/java-numbers.ts';
import { excerpt } from '../../diagnostics/excerpt.ts';

/** A bigint is any of Java's integers, and a number is a double. No value can lead to an object of the host. */
export type JexlValue = bigint | number | string | boolean | null | readonly JexlValue[];

export function failure(reason: string): QueryError {
  return new QueryError('data', reason);
}

/** The value as an error message shows it. */
export function describe(value: JexlValue): string {
  if (typeof value === 'object') {
    return value === null ? 'null' : 'a list';
  }
  return typeof value === 'string' ? `"${excerpt(value)}"` : excerpt(toText(value));
}

export function toBoolean(value: JexlValue): boolean {
  return Boolean(value) && value !== 'false';
}

export function toText(value: JexlValue): string {
  if (typeof value === 'object') {
    throw failure(`${describe(value)} cannot be used as a text`);
  }
  return typeof value === 'number' ? javaDoubleText(value) : String(value);
}

export function toDouble(value: JexlValue): number {
  if (value === '') {
    return NaN;
  }
  const number = typeof value === 'string' ? parseJavaDouble(value) : value;
  if (number === undefined || typeof number === 'object') {
    throw failure(`${describe(value)} is not a number`);
  }
  return Number(number);
}

export function toInteger(value: JexlValue): bigint {
  if (typeof value === 'number') {
    return BigInt(truncateToInteger(value, 'INT64'));
  }
  if (typeof value === 'object' || (typeof value === 'string' && !/^([+-]?\d{1,400})?$/.test(value))) {
    throw failure(`${describe(value)} is not a whole number`);
  }
  return typeof value === 'string' ? BigInt(value.replace('+', '')) : BigInt(value);
}

/** Whether arithmetic with this value is done in doubles. */
export function isFloating(value: JexlValue): boolean {
  return typeof value === 'number' || (typeof value === 'string' && /[.eE]/.test(value));
}
