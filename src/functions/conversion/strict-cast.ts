import { type DataType, isInteger, type Value } from '../../series/data-type.ts';
import { QueryError } from '../../diagnostics/errors.ts';
import { valueText } from '../../series/value-text.ts';
import type { RowBody } from '../framework/definition.ts';
import { excerpt } from '../../diagnostics/excerpt.ts';
import { castKernel } from './cast-kernel.ts';
import { parseJavaDouble, parseJavaInteger } from './java-numbers.ts';

/** `CAST(x AS T)`, which rounds halves upward and refuses what does not fit. */
export function strictCast(from: DataType, to: DataType): RowBody {
  return castKernel(from, to, { fromText, narrow });
}

function fromText(text: string, to: DataType): Value {
  const value = parseStrictly(text, to);
  if (value === undefined) {
    throw refusal(`'${excerpt(text)}'`, to);
  }
  return value;
}

function parseStrictly(text: string, to: DataType): Value | undefined {
  if (to === 'INT32' || to === 'INT64') {
    return parseJavaInteger(text, to);
  }
  if (to === 'BOOLEAN') {
    return /^(true|false)$/i.test(text) ? text.toLowerCase() === 'true' : undefined;
  }
  const value = parseJavaDouble(text);
  return value === undefined || isInfinite(to === 'FLOAT' ? Math.fround(value) : value) ? undefined : value;
}

function narrow(value: number | bigint, from: DataType, to: DataType): number {
  const result = isInteger(to) ? Math.round(Number(value)) || 0 : Math.fround(Number(value));
  const bound = to === 'INT32' ? 0x8000_0000 : 0x8000_0000_0000_0000;
  if (isInteger(to) ? result < -bound || result >= bound : isInfinite(result)) {
    throw refusal(valueText(value, from), to);
  }
  return result;
}

function isInfinite(value: number): boolean {
  return Math.abs(value) === Infinity;
}

function refusal(value: string, to: DataType): QueryError {
  const advice = `Leave that point out with WHERE, or use cast(x, 'type'='${to}'), which never fails.`;
  return new QueryError('data', `${value} cannot be cast to ${to}. ${advice}`);
}
