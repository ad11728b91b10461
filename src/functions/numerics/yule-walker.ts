import type { StepCounter } from '../framework/step-counter.ts';

/** A pivot this much smaller than r[0] is only rounding error, so the equations count as singular. */
const NEGLIGIBLE = 1e-12;

/**
 * Solves the Yule-Walker equations for each order from 1 to `r.length - 1`. It gives all the coefficients of the
 * highest order, and the last coefficient of every order. They are NaN where the equations are singular.
 */
export function yuleWalker(
  r: Float64Array,
  counter: StepCounter
): { coefficients: Float64Array; partials: Float64Array } {
  const highest = r.length - 1;
  counter.expect(highest * highest);
  const partials = new Float64Array(r.length).fill(1);
  let coefficients: Float64Array = new Float64Array(highest);
  let order = 1;
  // Levinson and Durbin's recursion builds each solution on the last, and so ends at the first singular system.
  for (let error = r[0]; order <= highest && Math.abs(error) > NEGLIGIBLE * r[0]; order++) {
    counter.spend(order);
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
    partials[order] = last;
    coefficients[order - 1] = last;
    error *= 1 - last * last;
  }
  for (; order <= highest; order++) {
    coefficients = solveByElimination(r, order, counter);
    partials[order] = coefficients[order - 1];
  }
  return { coefficients, partials };
}

function solveByElimination(r: Float64Array, order: number, counter: StepCounter): Float64Array {
  counter.spend(50 * order * order);
  const rows = Array.from({ length: order }, (_, i) =>
    new Float64Array(order + 1).map((_, j) => r[j < order ? Math.abs(i - j) : i + 1])
  );
  for (let column = 0; column < order; column++) {
    counter.spend(order * order);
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
