import type { Vector } from '../../functions/framework/vector.ts';
import type { Budget } from '../../limits/budget.ts';
import type { BranchResult } from '../evaluation/branch.ts';
import type { Plan } from '../plan/plan.ts';
import { fillColumn } from './filling.ts';
import { type JoinedRows, joinRows } from './joined-rows.ts';
import { sortRows } from './sorting.ts';

/** The rows that a statement returns. */
export interface RowSelection {
  readonly joined: JoinedRows;
  /** Indexes of joined rows, in output order. */
  readonly rows: Int32Array;
}

/** Joins, sorts, fills, drops the rows that are all null, and applies OFFSET and LIMIT, in that order. */
export function selectRows(plan: Plan, results: readonly BranchResult[], budget: Budget): RowSelection {
  const { fill, offset, limit, statement } = plan;
  const joined = joinRows(plan, results, budget);
  // Without FILL, a statement of points has no row that is all null to begin with.
  const dropsRows = !statement.grouping && !statement.levels && (fill !== undefined || plan.shape === 'aggregates');
  const sorted = sortRows(joined, plan.order, fill || dropsRows ? Infinity : offset + limit, budget);
  const columns = joined.columns.map((column) => (fill ? fillColumn(column, fill, joined, sorted) : column));
  const rows = dropsRows ? withoutNullRows(sorted, columns) : sorted;
  return { joined: { ...joined, columns }, rows: rows.subarray(offset, offset + limit) };
}

function withoutNullRows(rows: Int32Array, columns: readonly Vector[]): Int32Array {
  const masks = columns.map(({ validity }) => validity);
  return masks.every((mask) => mask !== undefined) ? rows.filter((row) => masks.some((mask) => mask[row])) : rows;
}
