import { indexAtOrAfter, type Series, sliceTime } from '../../series/series.ts';
import { SeriesBuilder } from '../../series/series-builder.ts';
import { type Clock, clockOf } from '../../time/clock.ts';
import { choice, optional } from '../framework/attributes.ts';
import { sequenceFunction } from '../framework/definition.ts';
import { date, requireOrder, timeStep } from '../framework/common-attributes.ts';
import { finitePoints, ONE_NUMERIC } from '../framework/inputs.ts';
import { lineAt } from '../numerics/differences.ts';
import { meanOf } from '../numerics/moments.ts';
import { medianOf } from '../numerics/order-statistics.ts';
import { doubles, NO_POINTS, progression } from '../framework/outputs.ts';
import { reserveGrid } from '../framework/step-counter.ts';

type Aggregate = (cell: Float64Array) => number;

/** The value at a time that has no knot. `next` is the index of the first later knot, or the number of knots. */
type Interpolation = (knots: Series, next: number, time: number) => number;

const AGGREGATES = {
  mean: meanOf,
  min: (cell) => cell.reduce((a, b) => Math.min(a, b)),
  max: (cell) => cell.reduce((a, b) => Math.max(a, b)),
  median: medianOf,
  first: (cell) => cell[0],
  last: (cell) => cell[cell.length - 1],
} satisfies Record<string, Aggregate>;

const INTERPOLATIONS = {
  NaN: () => NaN,
  ffill: ({ values }, next) => (next > 0 ? values[next - 1] : NaN),
  bfill: ({ values }, next) => (next < values.length ? values[next] : NaN),
  linear({ times, values }, next, time) {
    const later = Math.min(Math.max(next, 1), values.length - 1);
    return later === 0 ? values[0] : lineAt(times, values, later - 1, later, time);
  },
} satisfies Record<string, Interpolation>;

export const resample = sequenceFunction({
  name: 'resample',
  help: 'The series on an even grid: points that share a step are aggregated, and other steps interpolated.',
  example: "select resample(flow, 'every'='5m', 'interp'='linear') from root.plant.pump1",
  inputs: ONE_NUMERIC,
  attributes: {
    every: timeStep({ help: 'The step of the grid', sample: '5m' }),
    aggr: choice(['mean', 'min', 'max', 'median', 'first', 'last'], {
      help: 'How the points of one step are combined',
      default: 'mean',
    }),
    interp: choice(['NaN', 'ffill', 'bfill', 'linear'], { help: 'What a step without a value gets', default: 'NaN' }),
    align: choice(['start', 'clock'], {
      help: "Whether the grid is counted from its start, or follows the clock in the query's zone",
      default: 'start',
    }),
    start: optional(date({ help: 'Where the grid starts; by default at the first point' })),
    end: optional(date({ help: 'The time before which it ends; by default it reaches the last point' })),
  },
  returns: 'DOUBLE',
  keepsUnit: true,
  prepare({ attributes: { every, aggr, interp, align, start, end }, budget, zone }) {
    requireOrder({ start, end });
    return ([input]) => {
      const points = finitePoints(sliceTime(input, { start: start ?? -Infinity, end: end ?? Infinity }));
      const { times } = points;
      if (times.length === 0) {
        return NO_POINTS;
      }
      const origin = start ?? times[0];
      const limit = end ?? times[times.length - 1] + 1;
      const steps = Math.ceil((limit - origin) / every);
      reserveGrid(budget, steps, "Choose a longer 'every'");
      const grid =
        align === 'clock'
          ? ticksOf(clockOf({ months: 0, milliseconds: every }, zone), origin, limit)
          : progression(steps, origin, every);
      return onGrid(knotsOf(points, grid, AGGREGATES[aggr]), grid, INTERPOLATIONS[interp]);
    };
  },
});

/** From the last tick at or before `start` up to, and without, `end`. */
function ticksOf(clock: Clock, start: number, end: number): Float64Array {
  const ticks: number[] = [];
  for (let tick = clock(start, 0); tick < end; tick = clock(tick, 1)) {
    ticks.push(tick);
  }
  return Float64Array.from(ticks);
}

/** A cell with several points has a knot at its start, and a lone point is a knot at its own time. */
function knotsOf({ times, values }: Series, grid: Float64Array, aggregate: Aggregate): Series {
  const knots = new SeriesBuilder('DOUBLE');
  for (let from = 0, to = 0; from < times.length; from = to) {
    const next = indexAtOrAfter(grid, times[from] + 1);
    to = indexAtOrAfter(times, grid[next] ?? Infinity, from);
    if (to - from === 1) {
      knots.add(times[from], values[from]);
    } else {
      knots.add(grid[next - 1], aggregate(values.subarray(from, to)));
    }
  }
  return knots.build();
}

function onGrid(knots: Series, grid: Float64Array, interpolate: Interpolation): Series {
  const { times } = knots;
  const values = new Float64Array(grid.length);
  for (let i = 0, next = 0; i < grid.length; i++) {
    while (next < times.length && times[next] <= grid[i]) {
      next++;
    }
    values[i] = next > 0 && times[next - 1] === grid[i] ? knots.values[next - 1] : interpolate(knots, next, grid[i]);
  }
  return doubles(grid, values);
}
