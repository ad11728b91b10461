import type { SequenceOutput } from '../../functions/framework/definition.ts';
import type { Vector } from '../../functions/framework/vector.ts';
import { gather, takeValues } from '../../series/column.ts';
import { slicePoints } from '../../series/series.ts';
import { type BranchResult, withPositions } from '../evaluation/branch.ts';
import type { Plan } from '../plan/plan.ts';
import type { ResultSeries } from '../result.ts';
import { axisSourceOf, isMissing } from '../plan/bound-expression.ts';
import type { RowSelection } from './row-selection.ts';
import { isAscending } from './table.ts';

/** For a plan that returns every point of its columns, which then need no join. */
export function curvesOfParts(plan: Plan, parts: readonly BranchResult[]): ResultSeries[] {
  return parts.flatMap((part) => curvesOf(plan, part, (column) => part.columns[column]));
}

/** Devices come in the order in which the page first shows them. */
export function curvesOfPage(
  plan: Plan,
  parts: readonly BranchResult[],
  { sheet, rows }: RowSelection
): ResultSeries[] {
  const ascending = isAscending(rows) ? rows : rows.toSorted();
  const rowsByPart = new Map<number, Int32Array>();
  for (let from = 0, to = 1; from < ascending.length; to++) {
    if (to === ascending.length || sheet.parts[ascending[to]] !== sheet.parts[ascending[from]]) {
      rowsByPart.set(sheet.parts[ascending[from]], ascending.subarray(from, to));
      from = to;
    }
  }
  const shown = ascending === rows ? rowsByPart.keys() : new Set(gather(sheet.parts, rows));
  return [...shown].flatMap((index) => {
    const own = rowsByPart.get(index) ?? new Int32Array(0);
    // Left-open windows that overlap can all be cut at the same end, and a curve has one point at a time.
    const distinct = plan.grouping
      ? own.filter((row, i) => i === 0 || sheet.times[row] > sheet.times[own[i - 1]])
      : own;
    const windows = plan.grouping?.kind === 'time' ? gather(sheet.times, distinct) : undefined;
    const part = parts[index];
    const seriesOf = (column: number): SequenceOutput =>
      withPositions(pointsIn(sheet.columns[column], sheet.times, distinct), part.columns[column]);
    return curvesOf(plan, part, seriesOf).map((curve) => ({ ...curve, windows }));
  });
}

function curvesOf(plan: Plan, { branch }: BranchResult, seriesOf: (column: number) => SequenceOutput): ResultSeries[] {
  return plan.columns.flatMap(({ name, shortName, aliased, role, device = branch.device }, column) => {
    const expr = branch.outputs[column];
    const isTime = role === 'endTime' || expr.kind === 'time' || expr.kind === 'groupTime';
    if (isTime || (isMissing(expr) && !plan.fill)) {
      return [];
    }
    return {
      name,
      shortName,
      aliased,
      device,
      unit: expr.unit,
      axis: axisSourceOf(expr)?.record.axis,
      points: seriesOf(column),
    };
  });
}

function pointsIn(vector: Vector, times: Float64Array, rows: Int32Array): SequenceOutput {
  const { validity } = vector;
  const kept = validity ? rows.filter((row) => validity[row] === 1) : rows;
  const [first, last] = [kept[0], kept[kept.length - 1]];
  return last - first + 1 === kept.length
    ? slicePoints({ ...vector, times }, first, last + 1)
    : { ...takeValues(vector, kept), times: gather(times, kept) };
}
