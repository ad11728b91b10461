// Combines several vectors row by row, one vector at a time. `counts` says how many values each row has taken so far.
import { byteAt, doubleAt, setDouble } from './support/elements';

// These follow the order of FOLDS in ../folds.ts.
const SUM = 0;
const MIN = 1;
const MAX = 2;

/**
 * Folds `values` into `out`, in the rows where the mask is set. A mask at address 0 is set everywhere. Any other
 * operation than the three above keeps each row's first value. With `isFirst` set, the counts start from zero.
 */
export function foldValues(
  count: i32,
  out: usize,
  counts: usize,
  values: usize,
  mask: usize,
  operation: i32,
  isFirst: i32
): void {
  if (isFirst !== 0) {
    memory.fill(counts, 0, (count as usize) << 3);
  }
  for (let i = 0; i < count; i++) {
    if (mask === 0 || byteAt(mask, i) !== 0) {
      const taken = doubleAt(counts, i);
      const value = doubleAt(values, i);
      setDouble(out, i, taken === 0 ? value : combine(operation, doubleAt(out, i), value));
      setDouble(counts, i, taken + 1);
    }
  }
}

function combine(operation: i32, a: f64, b: f64): f64 {
  if (operation === SUM) {
    return a + b;
  }
  if (operation === MIN) {
    return min(a, b);
  }
  return operation === MAX ? max(a, b) : a;
}
