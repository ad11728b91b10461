import type { SequenceOutput } from '../../functions/framework/definition.ts';
import { valueOrNull, type Vector } from '../../functions/framework/vector.ts';
import { gather, takeValues } from '../../series/column.ts';
import { indexAtOrAfter, slicePoints } from '../../series/series.ts';
import { type BranchResult, withPositions } from '../evaluation/branch.ts';
import { axisSourceOf, isMissing } from '../plan/bound-expression.ts';
import type { Plan } from '../plan/plan.ts';
import type { ResultSeries } from '../result.ts';
import type { JoinedRows } from './joined-rows.ts';
import type { RowSelection } from './row-selection.ts';
import { isAscending } from './table.ts';

/** For a plan that returns every point of its columns, which then need no join. */
export function seriesOfBranches(plan: Plan, results: readonly BranchResult[]): ResultSeries[] {
  return results.flatMap((result) => describeColumns(plan, result, (column) => result.columns[column]));
}

/** Devices, and the values of GROUP BY VALUE, come in the order in which the rows first show them. */
export function seriesOfRows(
  plan: Plan,
  results: readonly BranchResult[],
  { joined, rows }: RowSelection
): ResultSeries[] {
  const { times, origins, columns } = joined;
  const seriesOf = (own: Int32Array): ResultSeries[] => {
    const result = results[origins[own[0]]];
    const windows = plan.grouping?.kind === 'time' ? gather(times, own) : undefined;
    const category = categoryAt(plan, joined, own[0]);
    const pointsOf = (column: number): SequenceOutput =>
      withPositions(pointsIn(columns[column], times, own), result.columns[column]);
    return describeColumns(plan, result, pointsOf).map((series) => ({ ...series, windows, category }));
  };
  if (plan.keyColumn !== undefined && !plan.grouping && !plan.isInner) {
    return Array.from(rows, (row) => seriesOf(Int32Array.of(row))).flat();
  }
  const ascending = isAscending(rows) ? rows : rows.toSorted();
  const rowsOf = (origin: number): Int32Array => {
    const from = indexAtOrAfter(ascending, indexAtOrAfter(origins, origin));
    return ascending.subarray(from, indexAtOrAfter(ascending, indexAtOrAfter(origins, origin + 1), from));
  };
  // Left-open windows that overlap can all be cut at the same end, and a series has one point at a time.
  const mayRepeatTimes = plan.grouping?.kind === 'time' && plan.grouping.leftOpen;
  const shown = ascending === rows ? results.keys() : new Set(gather(origins, rows));
  return [...shown]
    .map(rowsOf)
    .filter((own) => own.length > 0)
    .map((own) => (mayRepeatTimes ? own.filter((row, i) => i === 0 || times[row] > times[own[i - 1]]) : own))
    .flatMap(seriesOf);
}

function categoryAt({ keyColumn, columns, isInner }: Plan, joined: JoinedRows, row: number): ResultSeries['category'] {
  if (keyColumn === undefined || isInner) {
    return undefined;
  }
  const { shortName, type } = columns[keyColumn];
  const value = valueOrNull(joined.columns[keyColumn], row);
  return value === null ? undefined : { name: shortName, type, value };
}

function describeColumns(
  plan: Plan,
  { branch }: BranchResult,
  pointsOf: (column: number) => SequenceOutput
): ResultSeries[] {
  return plan.columns.flatMap(({ name, shortName, aliased, role, device = branch.device }, column) => {
    const expr = branch.outputs[column];
    const isAxis = role === 'endTime' || expr.kind === 'time' || expr.kind === 'groupTime' || column === plan.keyColumn;
    if ((isAxis && !plan.isInner) || (isMissing(expr) && !plan.fill)) {
      return [];
    }
    const axis = axisSourceOf(expr)?.record.axis;
    return { name, shortName, aliased, device, unit: expr.unit, axis, points: pointsOf(column) };
  });
}

function pointsIn(vector: Vector, times: Float64Array, rows: Int32Array): SequenceOutput {
  const { validity } = vector;
  const kept = validity ? rows.filter((row) => validity[row] === 1) : rows;
  const first = kept[0];
  const last = kept[kept.length - 1];
  return last - first + 1 === kept.length
    ? slicePoints({ ...vector, times }, first, last + 1)
    : { ...takeValues(vector, kept), times: gather(times, kept) };
}
