import { type DataType, isDataType, type Value } from '../../series/data-type.ts';
import type { Cell } from './reply.ts';

/** The type that stands in for one of the server's. STRING, DATE, BLOB and anything newer are text. */
export function localType(serverType: string): DataType {
  return isDataType(serverType) ? serverType : serverType === 'TIMESTAMP' ? 'INT64' : 'TEXT';
}

export function cellReader(serverType: string): (cell: NonNullable<Cell>) => Value {
  switch (localType(serverType)) {
    case 'BOOLEAN':
      return Boolean;
    case 'INT64':
      return (cell) => (typeof cell === 'string' ? BigInt(cell) : cell);
    case 'TEXT':
      return serverType === 'DATE' ? dateText : String;
    default:
      return Number;
  }
}

/** `20240305` as `2024-03-05`, which is how IoTDB prints it, and sorts by date. */
function dateText(cell: NonNullable<Cell>): string {
  const digits = String(cell).padStart(8, '0');
  return typeof cell === 'number' ? `${digits.slice(0, -4)}-${digits.slice(-4, -2)}-${digits.slice(-2)}` : String(cell);
}
