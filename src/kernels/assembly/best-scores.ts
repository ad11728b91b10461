// Keeps the best scores in a binary heap that has the worst of them at its root.
import { doubleAt, intAt, setDouble, setInt } from './support/elements';

/**
 * Offers each value, times `direction`, under the index `first + i`. A tie goes to the earlier index, and NaN is never
 * kept. A vacancy in the heap has the score -Infinity and the highest 32-bit index.
 */
export function offerScores(
  count: i32,
  values: usize,
  first: i32,
  direction: f64,
  scores: usize,
  indexes: usize,
  size: i32
): void {
  for (let i = 0; i < count; i++) {
    const score = direction * doubleAt(values, i);
    if (isWorse(scores, indexes, 0, score, first + i)) {
      replaceRoot(scores, indexes, size, score, first + i);
    }
  }
}

function replaceRoot(scores: usize, indexes: usize, size: i32, score: f64, index: i32): void {
  let parent = 0;
  for (let child = 1; child < size; child = 2 * parent + 1) {
    if (child + 1 < size && isWorse(scores, indexes, child + 1, doubleAt(scores, child), intAt(indexes, child))) {
      child++;
    }
    if (!isWorse(scores, indexes, child, score, index)) {
      break;
    }
    setDouble(scores, parent, doubleAt(scores, child));
    setInt(indexes, parent, intAt(indexes, child));
    parent = child;
  }
  setDouble(scores, parent, score);
  setInt(indexes, parent, index);
}

function isWorse(scores: usize, indexes: usize, entry: i32, score: f64, index: i32): bool {
  const own = doubleAt(scores, entry);
  return own < score || (own === score && intAt(indexes, entry) > index);
}
