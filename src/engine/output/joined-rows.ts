import type { Vector } from '../../functions/framework/vector.ts';
import { gather } from '../../kernels/gather.ts';
import { countMask, maskFound } from '../../kernels/masks.ts';
import type { Budget } from '../../limits/budget.ts';
import { integerAt } from '../../series/column.ts';
import type { DataType } from '../../series/data-type.ts';
import { locateTimes, sameTimes } from '../../series/join.ts';
import type { Series } from '../../series/series.ts';
import { TextDictionary } from '../../series/text-dictionary.ts';
import type { BranchResult } from '../evaluation/branch.ts';
import type { Plan } from '../plan/plan.ts';

/** The rows of all of a plan's branch results, by result and then by time, with each column joined to them. */
export interface JoinedRows {
  readonly times: Float64Array;
  /** The index of each row's branch result. */
  readonly origins: Float64Array;
  /** The index of each row's branch, which under ALIGN BY DEVICE is its device. */
  readonly branches: Float64Array;
  readonly columns: readonly Vector[];
  readonly sortKeys: readonly Vector[];
}

export function joinRows(plan: Plan, results: readonly BranchResult[], budget: Budget): JoinedRows {
  const rows = results.map((result) => result.rows());
  const rowTimes = rows.map(({ times }) => times);
  const length = rowTimes.reduce((sum, times) => sum + times.length, 0);
  const origins = new Float64Array(length);
  const times = rows.length === 1 ? rows[0].labels : new Float64Array(length);
  for (let result = 0, row = 0; rows.length > 1 && result < rows.length; result++) {
    times.set(rows[result].labels, row);
    origins.fill(result, row, row + rowTimes[result].length);
    row += rowTimes[result].length;
  }
  const branchIndexes = new Map(plan.branches.map((branch, index) => [branch, index]));
  const branchOfResult = Float64Array.from(results, ({ branch }) => branchIndexes.get(branch) ?? NaN);
  const isOneToOne = branchOfResult.every((branch, result) => branch === result);

  const keyCount = results[0]?.sortKeys.length ?? 0;
  const columns = plan.columns.map((_, column) => results.map((result) => result.columns[column]));
  const keys = Array.from({ length: keyCount }, (_, key) => results.map((result) => result.sortKeys[key]));
  const isJoined = (pieces: Series[]): boolean => pieces.length === 1 && sameTimes(pieces[0].times, rowTimes[0]);
  budget.reservePoints(length * [...columns, ...keys].filter((pieces) => !isJoined(pieces)).length);
  const join = (pieces: Series[], type: DataType): Vector => {
    budget.checkpoint();
    return isJoined(pieces) ? { ...pieces[0], validity: undefined } : spread(pieces, type, rowTimes, length);
  };
  return {
    times,
    origins,
    branches: isOneToOne ? origins : gather(branchOfResult, origins),
    columns: columns.map((pieces, column) => join(pieces, plan.columns[column].type)),
    sortKeys: keys.map((pieces) => join(pieces, pieces.find((piece) => piece.times.length > 0)?.type ?? 'DOUBLE')),
  };
}

/** One column of all the rows, from a piece for each branch result. */
function spread(pieces: readonly Series[], type: DataType, rows: readonly Float64Array[], length: number): Vector {
  const values = new Float64Array(length);
  const validity = new Uint8Array(length);
  const exact = pieces.some((piece) => piece.exact) ? new BigInt64Array(length) : undefined;
  const texts = type === 'TEXT' ? new TextDictionary() : undefined;
  let first = 0;
  pieces.forEach((piece, index) => {
    const end = first + rows[index].length;
    const points = locateTimes(rows[index], piece.times);
    const own = gather(piece.values, points, values.subarray(first, end));
    maskFound(points, validity.subarray(first, end));
    if (texts) {
      own.set(texts.recode(piece.dictionary ?? [], own));
    }
    exact?.set(
      BigInt64Array.from(points, (point) => (point < 0 ? 0n : integerAt(piece, point))),
      first
    );
    first = end;
  });
  return {
    type,
    values,
    dictionary: texts?.texts,
    exact,
    validity: countMask(validity) < length ? validity : undefined,
  };
}
