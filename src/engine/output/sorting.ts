import type { Vector } from '../../functions/framework/vector.ts';
import { indexProgression } from '../../kernels/elementwise.ts';
import type { Budget } from '../../limits/budget.ts';
import { rowComparator } from '../../series/ordering.ts';
import type { Ordering } from '../plan/plan.ts';
import type { JoinedRows } from './joined-rows.ts';

type Comparator = (a: number, b: number) => number;

const COMPARISONS_BETWEEN_CHECKPOINTS = 1 << 16;
const SPARE_CANDIDATES = 1024;

/** At least the first `wanted` rows in output order. Ties stay by device and then by time. */
export function sortRows(joined: JoinedRows, order: readonly Ordering[], wanted: number, budget: Budget): Int32Array {
  const { length } = joined.times;
  const isOneResult = joined.origins[length - 1] === joined.origins[0];
  const keys = order.filter(({ key }) => key !== 'device' || !isOneResult);
  if (keys.length === 0 || length === 0 || (keys[0].key === 'time' && isOneResult)) {
    return keys[0]?.descending ? indexProgression(length, length - 1, -1) : indexProgression(length);
  }

  const comparators = keys.map((ordering) => comparatorOf(keyVector(joined, ordering), ordering));
  let comparisons = 0;
  const compare: Comparator = (a, b) => {
    if (++comparisons % COMPARISONS_BETWEEN_CHECKPOINTS === 0) {
      budget.checkpoint();
    }
    for (let i = 0; i < comparators.length; i++) {
      const difference = comparators[i](a, b);
      if (difference !== 0) {
        return difference;
      }
    }
    return a - b;
  };
  return wanted < length / 4 ? firstRows(length, wanted, compare) : indexProgression(length).sort(compare);
}

function keyVector({ times, branches, sortKeys }: JoinedRows, { key }: Ordering): Vector {
  return typeof key === 'number'
    ? sortKeys[key]
    : { type: 'INT64', values: key === 'time' ? times : branches, validity: undefined };
}

function comparatorOf(vector: Vector, { descending, nullsFirst }: Ordering): Comparator {
  const { validity } = vector;
  const ascending = rowComparator(vector);
  const byValue: Comparator = descending ? (a, b) => ascending(b, a) : ascending;
  const nullsLast = nullsFirst ? -1 : 1;
  return validity
    ? (a, b) => (validity[a] & validity[b] ? byValue(a, b) : nullsLast * (validity[b] - validity[a]))
    : byValue;
}

/** Most rows lose one comparison, with the last of the best so far, and are never sorted. */
function firstRows(length: number, wanted: number, compare: Comparator): Int32Array {
  const candidates: number[] = [];
  let cutoff = -1;
  for (let row = 0; row < length; row++) {
    if (cutoff < 0 || compare(row, cutoff) < 0) {
      candidates.push(row);
    }
    if (candidates.length > 2 * wanted + SPARE_CANDIDATES) {
      candidates.sort(compare);
      candidates.length = wanted;
      cutoff = candidates[wanted - 1];
    }
  }
  return Int32Array.from(candidates.sort(compare));
}
