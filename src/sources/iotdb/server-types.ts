import type { Path } from '../../paths/path.ts';
import { type DataType, isDataType, type Value } from '../../series/data-type.ts';
import type { SeriesInfo } from '../../store/store.ts';
import type { Cell } from './reply.ts';

export interface ServerSeries extends SeriesInfo {
  readonly model: 'tree' | 'table';
  readonly serverType: string;
  /** For a series that goes by its measurement's alias: its own path. */
  readonly aliasOf?: Path;
}

export function isServerSeries(info: SeriesInfo): info is ServerSeries {
  return 'serverType' in info;
}

/** The type that stands in for one of the server's. STRING, DATE, BLOB and anything newer are text. */
export function localType(serverType: string): DataType {
  if (isDataType(serverType)) {
    return serverType;
  }
  return serverType === 'TIMESTAMP' ? 'INT64' : 'TEXT';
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
