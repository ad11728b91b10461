import type { Series } from '../../series/series.ts';
import { integer } from '../framework/attributes.ts';
import { sequenceFunction } from '../framework/definition.ts';
import { finitePoints, ONE_NUMERIC } from '../framework/inputs.ts';
import { speeds } from '../numerics/differences.ts';
import { doubles, NO_POINTS } from '../framework/outputs.ts';
import { reserveGrid } from '../framework/step-counter.ts';

export const spline = sequenceFunction({
  name: 'spline',
  help: "Evenly spaced points on a smooth curve through the series (Akima's cubic), which needs four points.",
  example: "select spline(temperature, 'points'='1000') from root.plant.weather",
  inputs: ONE_NUMERIC,
  attributes: { points: integer({ help: 'The number of points to give', sample: 500 }) },
  returns: 'DOUBLE',
  keepsUnit: true,
  prepare({ attributes: { points }, budget }) {
    return ([input]) => {
      const knots = finitePoints(input);
      const { times } = knots;
      if (times.length < 4 || points < 2) {
        return NO_POINTS;
      }
      const span = times[times.length - 1] - times[0];
      // No two points can share a millisecond.
      const count = Math.min(points, span + 1);
      reserveGrid(budget, count, "Choose fewer 'points'");
      const grid = new Float64Array(count).map((_, i) => times[0] + Math.round((i * span) / (count - 1)));
      return doubles(grid, curveAt(knots, grid));
    };
  },
});

function curveAt({ times, values }: Series, grid: Float64Array): Float64Array {
  const slopes = speeds(times, values);
  const curve = new Float64Array(grid.length);
  for (let point = 0, i = 0; point < grid.length; point++) {
    while (times[i + 1] < grid[point]) {
      i++;
    }
    const elapsed = grid[point] - times[i];
    const part = elapsed / (times[i + 1] - times[i]);
    const leaving = derivativeAt(times, slopes, i) - slopes[i];
    const arriving = derivativeAt(times, slopes, i + 1) - slopes[i];
    curve[point] = values[i] + elapsed * (slopes[i] + (1 - part) * ((1 - part) * leaving - part * arriving));
  }
  return curve;
}

function derivativeAt(times: Float64Array, slopes: Float64Array, i: number): number {
  if (i < 2 || i > times.length - 3) {
    // That of the parabola through the three points at this end.
    const first = i < 2 ? 0 : times.length - 3;
    const bend = (slopes[first + 1] - slopes[first]) / (times[first + 2] - times[first]);
    return slopes[first] + bend * (times[i] - times[first] + (times[i] - times[first + 1]));
  }
  let before = Math.abs(slopes[i + 1] - slopes[i]);
  let after = Math.abs(slopes[i - 1] - slopes[i - 2]);
  if (before === 0 && after === 0) {
    before = times[i + 1] - times[i];
    after = times[i] - times[i - 1];
  }
  return (before * slopes[i - 1] + after * slopes[i]) / (before + after);
}
