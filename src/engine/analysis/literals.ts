import type { NumberLiteral } from '../../language/expression.ts';
import type { DataType, Value } from '../../series/data-type.ts';
import { QueryError, type SourceRange } from '../../diagnostics/errors.ts';

const INTEGER = /^[+-]?\d+$/;
const DECIMAL = /^[+-]?((\d+\.?\d*|\.\d+)([eE][+-]?\d+)?|Infinity)$/;

/** Digits alone make an INT64, and a point or an exponent a DOUBLE. */
export function numberValue({ text }: NumberLiteral): { type: 'INT64' | 'DOUBLE'; value: number | bigint } {
  return INTEGER.test(text) ? { type: 'INT64', value: integerValue(text) } : { type: 'DOUBLE', value: Number(text) };
}

export function numberLiteral(value: number, range: SourceRange): NumberLiteral {
  return { kind: 'number', text: String(value), range };
}

/** Reads an item of an IN list, which is text whether or not it is quoted, as the type that it is compared with. */
export function itemValue(text: string, type: DataType, range: SourceRange): Value {
  const value = parseAs(text, type);
  if (value === undefined) {
    const message = `"${text}" is not a value of type ${type}, like what stands before IN. Correct the item, or CAST that side.`;
    throw new QueryError('statement', message, { range });
  }
  return value;
}

function parseAs(text: string, type: DataType): Value | undefined {
  switch (type) {
    case 'TEXT':
      return text;
    case 'BOOLEAN':
      return /^(true|false)$/i.test(text) ? text.toLowerCase() === 'true' : undefined;
    case 'INT32':
    case 'INT64': {
      const value = INTEGER.test(text) ? integerValue(text) : undefined;
      const fits = value !== undefined && BigInt.asIntN(type === 'INT32' ? 32 : 64, BigInt(value)) === BigInt(value);
      return fits ? value : undefined;
    }
    case 'FLOAT':
      return DECIMAL.test(text) ? Math.fround(Number(text)) : undefined;
    case 'DOUBLE':
      return DECIMAL.test(text) ? Number(text) : undefined;
  }
}

function integerValue(digits: string): number | bigint {
  // Adding zero turns -0 into 0.
  const value = Number(digits) + 0;
  return Number.isSafeInteger(value) ? value : BigInt(digits);
}
