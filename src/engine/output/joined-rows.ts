import type { Vector } from '../../functions/framework/vector.ts';
import type { Budget } from '../../limits/budget.ts';
import { integerAt, takeValues } from '../../series/column.ts';
import type { DataType } from '../../series/data-type.ts';
import { locateTimes, sameTimes } from '../../series/join.ts';
import type { Series } from '../../series/series.ts';
import { TextDictionary } from '../../series/text-dictionary.ts';
import type { BranchResult } from '../evaluation/branch.ts';

/** The rows of all of a plan's parts, by part and then by time, with each column joined to them. */
export interface JoinedRows {
  readonly times: Float64Array;
  /** The index of each row's part. */
  readonly parts: Float64Array;
  readonly columns: readonly Vector[];
  readonly sortKeys: readonly Vector[];
}

export function joinParts(parts: readonly BranchResult[], types: readonly DataType[], budget: Budget): JoinedRows {
  const rows = parts.map((part) => part.rows());
  const rowTimes = rows.map(({ times }) => times);
  const length = rowTimes.reduce((sum, times) => sum + times.length, 0);
  const partOfRow = new Float64Array(length);
  const times = rows.length === 1 ? rows[0].labels : new Float64Array(length);
  for (let part = 0, row = 0; rows.length > 1 && part < rows.length; row += rowTimes[part++].length) {
    times.set(rows[part].labels, row);
    partOfRow.fill(part, row, row + rowTimes[part].length);
  }

  const keyCount = parts[0]?.sortKeys.length ?? 0;
  const columns = types.map((_, column) => parts.map((part) => part.columns[column]));
  const keys = Array.from({ length: keyCount }, (_, key) => parts.map((part) => part.sortKeys[key]));
  const isJoined = (pieces: Series[]): boolean => pieces.length === 1 && sameTimes(pieces[0].times, rowTimes[0]);
  budget.reservePoints(length * [...columns, ...keys].filter((pieces) => !isJoined(pieces)).length);
  const join = (pieces: Series[], type: DataType): Vector => {
    budget.checkpoint();
    return isJoined(pieces) ? { ...pieces[0], validity: undefined } : spread(pieces, type, rowTimes, length);
  };
  return {
    times,
    parts: partOfRow,
    columns: columns.map((pieces, column) => join(pieces, types[column])),
    sortKeys: keys.map((pieces) => join(pieces, pieces.find((piece) => piece.times.length > 0)?.type ?? 'DOUBLE')),
  };
}

function spread(pieces: readonly Series[], type: DataType, rows: readonly Float64Array[], length: number): Vector {
  const values = new Float64Array(length);
  const validity = new Uint8Array(length);
  const exact = pieces.some((piece) => piece.exact) ? new BigInt64Array(length) : undefined;
  const texts = type === 'TEXT' ? new TextDictionary() : undefined;
  let row = 0;
  pieces.forEach((piece, part) => {
    const points = locateTimes(rows[part], piece.times);
    const codes: number[] = [];
    for (let i = 0, count = points.length; i < count; i++, row++) {
      if (points[i] >= 0) {
        const value = piece.values[points[i]];
        validity[row] = 1;
        values[row] = texts && piece.dictionary ? (codes[value] ??= texts.codeOf(piece.dictionary[value])) : value;
        if (exact) {
          exact[row] = integerAt(piece, points[i]);
        }
      }
    }
  });
  return { type, values, dictionary: texts?.texts, exact, validity: validity.includes(0) ? validity : undefined };
}

/** The given rows, in the given order. */
export function takeRows(vector: Vector, rows: Int32Array): Vector {
  const { validity } = vector;
  const taken = validity && new Uint8Array(rows.length);
  for (let i = 0; taken && i < rows.length; i++) {
    taken[i] = validity[rows[i]];
  }
  return { ...takeValues(vector, rows), validity: taken };
}

export function rowNumbers(length: number): Int32Array {
  const rows = new Int32Array(length);
  for (let row = 0; row < length; row++) {
    rows[row] = row;
  }
  return rows;
}
