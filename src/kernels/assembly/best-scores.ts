// Keeps the best scores: one for each group, or several in a binary heap that has the worst of them at its root.
import { byteAt, doubleAt, intAt, setByte, setDouble, setInt } from './support/elements';

/** Replaces each best score with a better one, and marks that in `replaced`. An index of -1 offers no score. */
export function keepBetterScores(
  count: i32,
  indexes: usize,
  scores: usize,
  best: usize,
  found: usize,
  replaced: usize,
  direction: f64
): void {
  for (let i = 0; i < count; i++) {
    const score = doubleAt(scores, i);
    const beats = !isNaN(score) && !(direction * score <= direction * doubleAt(best, i));
    const isBetter = intAt(indexes, i) >= 0 && (byteAt(found, i) === 0 || beats);
    setByte(replaced, i, i32(isBetter));
    if (isBetter) {
      setDouble(best, i, score);
      setByte(found, i, 1);
    }
  }
}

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
