import { holds } from '../../series/comparison.ts';
import { locateTimes } from '../../series/join.ts';
import { rowComparator } from '../../series/ordering.ts';
import type { Series } from '../../series/series.ts';
import type { RowGrouping } from '../plan/plan.ts';
import type { Groups } from './groups.ts';

/** Splits rows into runs, and says which of the runs are groups. Both speak of rows by their index. */
interface Splitter {
  continues(first: number, row: number): boolean;
  keeps(first: number, length: number): boolean;
}

/** The groups of VARIATION, CONDITION, SESSION and COUNT. They are always formed from the oldest row forwards. */
export function rowGroups(grouping: RowGrouping, control: Series | undefined, allRows: () => Float64Array): Groups {
  const skipsNulls = control !== undefined && grouping.ignoreNull;
  const rows = skipsNulls ? control.times : allRows();
  const { continues, keeps } = splitterFor(grouping, rows, control ?? { type: 'INT64', times: rows, values: rows });
  const starts: number[] = [];
  const ends: number[] = [];
  for (let first = 0, row = 1; first < rows.length; row++) {
    if (row === rows.length || !continues(first, row)) {
      if (keeps(first, row - first)) {
        starts.push(rows[first]);
        ends.push(rows[row - 1] + 1);
      }
      first = row;
    }
  }
  const labels = Float64Array.from(starts);
  return { starts: labels, ends: Float64Array.from(ends), labels, rows: skipsNulls ? rows : undefined };
}

function splitterFor(grouping: RowGrouping, rows: Float64Array, control: Series): Splitter {
  switch (grouping.kind) {
    case 'session':
      return { continues: (_, row) => rows[row] - rows[row - 1] <= grouping.gap, keeps: () => true };
    case 'count':
      return { continues: (first, row) => row - first < grouping.size, keeps: (_, length) => length === grouping.size };
    case 'condition': {
      const points = locateTimes(rows, control.times);
      const isTrue = (row: number): boolean => points[row] >= 0 && control.values[points[row]] === 1;
      return {
        continues: (first, row) => isTrue(first) === isTrue(row),
        keeps: (first, length) => isTrue(first) && holds(length, grouping.operator, grouping.length),
      };
    }
    case 'variation': {
      const points = locateTimes(rows, control.times);
      const { values } = control;
      const compare = rowComparator(control);
      const isNear = (a: number, b: number): boolean =>
        grouping.delta === 0 ? compare(a, b) === 0 : Math.abs(values[a] - values[b]) <= grouping.delta;
      return {
        continues: (first, row) =>
          points[first] < 0 || points[row] < 0 ? points[first] === points[row] : isNear(points[first], points[row]),
        keeps: () => true,
      };
    }
  }
}
