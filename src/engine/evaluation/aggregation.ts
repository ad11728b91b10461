import type { PartialAggregates } from '../../functions/framework/definition.ts';
import type { Vector } from '../../functions/framework/vector.ts';
import { gather } from '../../kernels/gather.ts';
import { countMask, maskFound, maskToValues, maskWithin, selectionOf } from '../../kernels/masks.ts';
import type { Ranges } from '../../kernels/ranges.ts';
import type { Budget } from '../../limits/budget.ts';
import { takeValues } from '../../series/column.ts';
import { locateTimes, sameTimes } from '../../series/join.ts';
import { forEachRunOfRanges } from '../../series/ranges.ts';
import { type Series, takePoints } from '../../series/series.ts';
import type { BoundAggregate, BoundExpression } from '../plan/bound-expression.ts';
import { accumulate, type PoolMember } from './accumulation.ts';
import type { Evaluator, Stream } from './evaluator.ts';
import { GroupLocator } from './group-locator.ts';
import type { Groups } from './groups.ts';

/** The one row of a statement that has aggregates and no groups in time. */
export const TIMELESS = Float64Array.of(0);

/** Each aggregate as a series, with a point at the start of every group for which it has a value. */
export function aggregate(
  exprs: readonly BoundAggregate[],
  evaluator: Evaluator,
  groups: Groups | undefined,
  budget: Budget
): Map<BoundExpression, Series> {
  const streamed = new StreamingAggregation(exprs.filter(isDecomposable), groups, budget);
  const others = exprs.filter((expr) => !isDecomposable(expr));
  evaluator.evaluate(others.flatMap(({ inputs }) => inputs));
  evaluator.stream(streamed.streams);
  const results = streamed.finish();
  for (const expr of others) {
    results.set(expr, aggregateWhole(expr, evaluator, groups, budget));
  }
  return results;
}

/** Whether an aggregate can take its points a few at a time, and keep only a partial aggregate for each group. */
export function isDecomposable({ body }: BoundAggregate): boolean {
  return 'partials' in body;
}

/** Decomposable aggregates in the making. Any number of evaluators may feed `streams`, in the order of time. */
export class StreamingAggregation {
  readonly streams: Stream[] = [];
  private readonly partials = new Map<BoundExpression, PartialAggregates>();
  private readonly groups: Groups | undefined;

  constructor(exprs: readonly BoundAggregate[], groups: Groups | undefined, budget: Budget) {
    const locator = new GroupLocator(groups);
    this.groups = groups;
    budget.reservePoints(locator.count * exprs.length);
    for (const expr of exprs) {
      if (!('partials' in expr.body)) {
        throw new Error(`${expr.record.name} is not decomposable.`);
      }
      const partials = expr.body.partials(locator.count);
      const add = (all: Series, count: number): void => {
        const points = groups?.rows ? pointsAt(groups.rows, all) : all;
        locator.forEachRun(points, points === all ? count : points.times.length, (ranges, firstGroup) =>
          forEachRunOfRanges(ranges, budget, (run, first) => partials.add(points, run, firstGroup + first))
        );
      };
      this.partials.set(expr, partials);
      expr.pool.forEach(([input]) => this.streams.push({ expr: input, sink: { add } }));
    }
  }

  finish(): Map<BoundExpression, Series> {
    return new Map(
      [...this.partials].map(([expr, partials]) => [expr, asSeries(partials.finish(), this.groups?.starts ?? TIMELESS)])
    );
  }
}

function aggregateWhole(
  expr: BoundAggregate,
  evaluator: Evaluator,
  groups: Groups | undefined,
  budget: Budget
): Series {
  const { body } = expr;
  if (!('accumulator' in body)) {
    throw new Error(`${expr.record.name} has no accumulator.`);
  }
  const locator = new GroupLocator(groups);
  const rangesByTimes = new Map<Float64Array, Ranges>();
  budget.reservePoints(locator.count);
  const members = expr.pool.map((inputs): PoolMember => {
    const lookups = evaluator.evaluate(inputs);
    let [series] = lookups.splice(-1);
    if (body.nullIsFalse) {
      series = falseWhereNull(series, groups?.rows ?? evaluator.rows());
    } else if (groups?.rows) {
      series = pointsAt(groups.rows, series);
    }
    let ranges = rangesByTimes.get(series.times);
    if (!ranges) {
      budget.reservePoints(locator.count);
      ranges = locator.rangesOfAll(series.times);
      rangesByTimes.set(series.times, ranges);
    }
    return { series, lookups, ranges };
  });
  return asSeries(accumulate(expr, body.accumulator(members[0].lookups), members, budget), groups?.starts ?? TIMELESS);
}

/** The points of a series whose times are among the rows. */
function pointsAt(rows: Float64Array, series: Series): Series {
  if (sameTimes(rows, series.times)) {
    return series;
  }
  return takePoints(series, selectionOf(maskFound(locateTimes(series.times, rows))));
}

function falseWhereNull(condition: Series, rows: Float64Array): Series {
  const values = gather(condition.values, locateTimes(rows, condition.times));
  return { type: condition.type, times: rows, values: maskToValues(maskWithin(values, 1, 1), 1) };
}

/** A series with a point for each row of the vector that has a value. */
export function asSeries(vector: Vector, times: Float64Array): Series {
  const { type, values, dictionary, exact, validity } = vector;
  if (!validity || countMask(validity) === times.length) {
    return { type, times, values, dictionary, exact };
  }
  const kept = selectionOf(validity);
  return { ...takeValues(vector, kept), times: gather(times, kept) };
}
