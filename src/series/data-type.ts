export const DATA_TYPES = ['INT32', 'INT64', 'FLOAT', 'DOUBLE', 'BOOLEAN', 'TEXT'] as const;

export type DataType = (typeof DATA_TYPES)[number];

export const NUMERIC_TYPES: readonly DataType[] = ['INT32', 'INT64', 'FLOAT', 'DOUBLE'];

/** One point's value. An INT64 is read as a bigint only beyond 2^53, and may be written either way. */
export type Value = number | bigint | boolean | string;

export function isDataType(name: string): name is DataType {
  return (DATA_TYPES as readonly string[]).includes(name);
}

export function isNumeric(type: DataType): boolean {
  return type !== 'BOOLEAN' && type !== 'TEXT';
}

export function isInteger(type: DataType): boolean {
  return type === 'INT32' || type === 'INT64';
}
