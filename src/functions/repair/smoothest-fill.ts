import { bridged } from '../numerics/differences.ts';

/** A change of speed involves three neighbouring points. */
const BAND = 3;

/**
 * Fills the NaN values in place, so that the sum of the squared changes of speed is least. The first and the last value
 * must be finite. The unknowns are the distances of the filled values from a straight line across their gap.
 */
export function fillSmoothly(times: Float64Array, values: Float64Array): void {
  if (values.length < BAND) {
    return;
  }
  const straight = bridged(times, values);
  const holes = values.reduce((count, value) => count + Number(Number.isNaN(value)), 0);
  const system = new BandedLeastSquares(holes);
  const equation = new Float64Array(BAND + 1);
  for (let i = 1, firstHole = 0; i + 1 < values.length; i++) {
    const before = 1 / (times[i] - times[i - 1]);
    const after = 1 / (times[i + 1] - times[i]);
    const weights = [before, -before - after, after];
    let unknowns = 0;
    for (let j = i - 1; j <= i + 1; j++) {
      if (Number.isNaN(values[j])) {
        equation[unknowns++] = weights[j - i + 1];
      }
    }
    if (unknowns > 0) {
      equation.fill(0, unknowns);
      equation[BAND] = (straight[i] - straight[i - 1]) * before - (straight[i + 1] - straight[i]) * after;
      system.add(firstHole, equation);
    }
    firstHole += Number(Number.isNaN(values[i - 1]));
  }
  const offsets = system.solve();
  for (let i = 0, hole = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) {
      values[i] = straight[i] + offsets[hole++];
    }
  }
}

/**
 * Solves by Givens rotations into a triangular matrix. The normal equations would lose all accuracy across a long gap.
 */
class BandedLeastSquares {
  private readonly unknowns: number;
  /** For each unknown, its own coefficient, those of the next two, and the right side. */
  private readonly triangle: Float64Array;

  constructor(unknowns: number) {
    this.unknowns = unknowns;
    this.triangle = new Float64Array(unknowns * (BAND + 1));
  }

  /** The equation is laid out like a row of the triangle, and is overwritten. `first` must never decrease. */
  add(first: number, equation: Float64Array): void {
    const { triangle } = this;
    for (let unknown = first; unknown < Math.min(first + BAND, this.unknowns); unknown++) {
      const row = unknown * (BAND + 1);
      if (equation[0] !== 0) {
        const length = Math.sqrt(triangle[row] * triangle[row] + equation[0] * equation[0]);
        const cos = triangle[row] / length;
        const sin = equation[0] / length;
        for (let k = 0; k <= BAND; k++) {
          const kept = triangle[row + k];
          triangle[row + k] = cos * kept + sin * equation[k];
          equation[k] = cos * equation[k] - sin * kept;
        }
      }
      equation[0] = equation[1];
      equation[1] = equation[2];
      equation[2] = 0;
    }
  }

  solve(): Float64Array {
    const { triangle } = this;
    const solution = new Float64Array(this.unknowns + BAND - 1);
    for (let i = this.unknowns - 1; i >= 0; i--) {
      const row = i * (BAND + 1);
      const known = triangle[row + 1] * solution[i + 1] + triangle[row + 2] * solution[i + 2];
      solution[i] = (triangle[row + BAND] - known) / triangle[row];
    }
    return solution;
  }
}
