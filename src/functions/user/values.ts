import { type DataType, isInteger, type Value } from '../../series/data-type.ts';
import { QueryError } from '../../diagnostics/errors.ts';
import { INTEGER_LIMITS } from '../conversion/java-numbers.ts';
import { excerpt } from '../../diagnostics/excerpt.ts';
import { checkTextLength } from '../text/text-length.ts';
import type { UserInput } from './api.ts';

/** A value of the series at `position`, in the form that its input was promised. */
export function inputValue(value: Value | null, inputs: readonly UserInput[], position: number): Value | null {
  const { type } = inputs[Math.min(position, inputs.length - 1)];
  if (value === null) {
    return null;
  }
  if (type === 'number') {
    return Number(value);
  }
  return type === 'bigint' ? BigInt(value) : value;
}

/** What a function gave, if it is a value of its type. Nothing is converted silently. */
export function outputValue(value: unknown, type: DataType): Value | null {
  if (value === null || value === undefined) {
    return null;
  }
  if (!fits(value, type)) {
    refusePromise(value);
    const advice = isInteger(type) && typeof value === 'number' ? 'Round it' : 'Convert it';
    throw new QueryError('data', `it gave ${describe(value)}, which is no ${type}. ${advice}, or change \`returns\`.`);
  }
  if (typeof value === 'string') {
    checkTextLength(value.length);
  }
  return value;
}

/** An async function would emit its points after its result was taken. */
export function refusePromise(returned: unknown): void {
  if (returned instanceof Promise) {
    returned.catch(() => undefined);
    throw new QueryError('data', 'it returned a promise. A function must do its work at once, without async.');
  }
}

export function describe(value: unknown): string {
  if (typeof value === 'string') {
    return `'${excerpt(value)}'`;
  }
  return value !== null && ['object', 'function'].includes(typeof value) ? 'an object' : excerpt(String(value));
}

function fits(value: unknown, type: DataType): value is Value {
  if (type === 'TEXT' || type === 'BOOLEAN') {
    return typeof value === (type === 'TEXT' ? 'string' : 'boolean');
  }
  if (typeof value !== 'number' && typeof value !== 'bigint') {
    return false;
  }
  if (type === 'FLOAT' || type === 'DOUBLE') {
    return true;
  }
  const { min, max } = INTEGER_LIMITS[type];
  return (typeof value === 'bigint' || Number.isInteger(value)) && value >= min && value <= max;
}
