import { OutputVector, takeRows, type Vector } from '../../functions/framework/vector.ts';
import type { DataType, Value } from '../../series/data-type.ts';
import type { Plan } from '../plan/plan.ts';
import type { Table, TableColumn } from '../result.ts';
import type { RowSelection } from './row-selection.ts';

export function tableOf(plan: Plan, { joined, rows }: RowSelection): Table {
  const isWhole = rows.length === joined.times.length && isAscending(rows);
  const take = (vector: Vector): Vector => (isWhole ? vector : takeRows(vector, rows));
  const leading: TableColumn[] = [];
  if (plan.shape === 'points' || plan.grouping) {
    leading.push({ ...take({ type: 'INT64', values: joined.times, validity: undefined }), name: 'Time', role: 'time' });
  }
  if (plan.statement.align === 'device') {
    const dictionary = plan.branches.map(({ device = '' }) => device);
    const devices = take({ type: 'TEXT', values: joined.branches, dictionary, validity: undefined });
    leading.push({ ...devices, name: 'Device', role: 'device' });
  }
  const columns = plan.columns.map(({ name, role }, index): TableColumn => {
    const units = new Set(plan.branches.map(({ outputs }) => outputs[index].unit));
    return { ...take(joined.columns[index]), name, role, unit: units.size === 1 ? [...units][0] : undefined };
  });
  return { length: rows.length, columns: [...leading, ...columns] };
}

export function isAscending(rows: Int32Array): boolean {
  for (let i = 1, count = rows.length; i < count; i++) {
    if (rows[i] < rows[i - 1]) {
      return false;
    }
  }
  return true;
}

/** For small tables that are made row by row. The headings give each column's type by its name. */
export function tableOfRows(
  headings: Readonly<Record<string, DataType>>,
  rows: ReadonlyArray<ReadonlyArray<Value | null>>
): Table {
  const columns = Object.entries(headings).map(([name, type], index): TableColumn => {
    const vector = new OutputVector(type, rows.length);
    rows.forEach((cells, row) => vector.set(row, cells[index]));
    const { values, dictionary, exact, validity } = vector;
    return { name, role: name === 'Time' ? 'time' : 'value', type, values, dictionary, exact, validity };
  });
  return { length: rows.length, columns };
}
