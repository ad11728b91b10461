import type { TableColumn } from '../result.ts';
import { valueOrNull } from '../../functions/framework/vector.ts';
import { shortestFloat } from '../../series/value-text.ts';

export function cellValue(column: TableColumn, row: number): ReturnType<typeof valueOrNull> {
  const value = valueOrNull(column, row);
  return column.type === 'FLOAT' && typeof value === 'number' ? shortestFloat(value) : value;
}
