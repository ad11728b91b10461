import type { Work } from '../framework/work.ts';

/** A pivot this much smaller than r[0] is rounding error, and its system singular. */
const NEGLIGIBLE = 1e-12;

/**
 * Solves the Yule-Walker system of each order from 1 to r.length - 1. Gives the coefficients of the highest order, and
 * by order the last coefficient of each. Those of a singular system are NaN.
 */
export function yuleWalker(r: Float64Array, work: Work): { coefficients: Float64Array; partials: Float64Array } {
  const highest = r.length - 1;
  work.expect(highest * highest);
  const partials = new Float64Array(r.length).fill(1);
  let coefficients: Float64Array = new Float64Array(highest);
  let order = 1;
  // Levinson and Durbin's recursion builds each solution on the last, and so ends at the first singular system.
  for (let error = r[0]; order <= highest && Math.abs(error) > NEGLIGIBLE * r[0]; order++) {
    work.spend(order);
    let unexplained = r[order];
    for (let j = 1; j < order; j++) {
      unexplained -= coefficients[j - 1] * r[order - j];
    }
    const last = unexplained / error;
    for (let low = 0, high = order - 2; low <= high; low++, high--) {
      const a = coefficients[low];
      const b = coefficients[high];
      coefficients[low] = a - last * b;
      coefficients[high] = b - last * a;
    }
    partials[order] = coefficients[order - 1] = last;
    error *= 1 - last * last;
  }
  for (; order <= highest; order++) {
    coefficients = solveByElimination(r, order, work);
    partials[order] = coefficients[order - 1];
  }
  return { coefficients, partials };
}

function solveByElimination(r: Float64Array, order: number, work: Work): Float64Array {
  work.spend(50 * order * order);
  const rows = Array.from({ length: order }, (_, i) =>
    new Float64Array(order + 1).map((_, j) => r[j < order ? Math.abs(i - j) : i + 1])
  );
  for (let column = 0; column < order; column++) {
    work.spend(order * order);
    let best = column;
    for (let i = column + 1; i < order; i++) {
      best = Math.abs(rows[i][column]) > Math.abs(rows[best][column]) ? i : best;
    }
    const pivot = rows[best];
    if (!(Math.abs(pivot[column]) > NEGLIGIBLE * r[0])) {
      return new Float64Array(order).fill(NaN);
    }
    rows[best] = rows[column];
    rows[column] = pivot;
    for (const row of rows.filter((other) => other !== pivot)) {
      const factor = row[column] / pivot[column];
      for (let j = column; j <= order; j++) {
        row[j] -= factor * pivot[j];
      }
    }
  }
  return Float64Array.from(rows, (row, i) => row[order] / row[i]);
}
