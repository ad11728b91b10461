import type { Accumulator } from '../../functions/framework/definition.ts';
import type { Budget } from '../../limits/budget.ts';
import { locateTimes, sameTimes } from '../../series/join.ts';
import { indexAtOrAfter, type Series, takePoints } from '../../series/series.ts';
import { SeriesBuilder } from '../../series/series-builder.ts';
import { attributed } from '../plan/attribution.ts';
import type { BoundAggregate, BoundExpression } from '../plan/bound-expression.ts';
import type { ChunkSink } from './chunks.ts';
import type { Groups } from './groups.ts';
import type { Evaluator } from './evaluator.ts';

/** The one row of a statement that has aggregates and no groups in time. */
export const TIMELESS = Float64Array.of(0);

const ALL_TIME: Groups = { starts: Float64Array.of(-Infinity), ends: Float64Array.of(Infinity), labels: TIMELESS };
const POINTS_BETWEEN_CHECKPOINTS = 1 << 16;

/** Each aggregate as a series, with a point at the start of every group for which it has a value. */
export function aggregate(
  exprs: readonly BoundAggregate[],
  scope: Evaluator,
  groups: Groups | undefined,
  budget: Budget
): Map<BoundExpression, Series> {
  const streamed = new Set(groups ? [] : exprs.filter(({ inputs, body }) => inputs.length === 1 && !body.nullIsFalse));
  const results = aggregateInPassing([...streamed], scope);
  const others = exprs.filter((expr) => !streamed.has(expr));
  if (others.length > 0) {
    budget.reservePoints((groups?.starts.length ?? 1) * others.length);
    scope.evaluate(others.flatMap(({ inputs }) => inputs));
    const aggregator = new GroupAggregator(scope, groups ?? ALL_TIME, groups?.starts ?? TIMELESS, budget);
    others.forEach((expr) => results.set(expr, aggregator.aggregate(expr)));
  }
  return results;
}

/** With one group and one input, points are accumulated as they are computed, and never stored. */
function aggregateInPassing(exprs: readonly BoundAggregate[], scope: Evaluator): Map<BoundExpression, Series> {
  const accumulators = exprs.map(({ body }) => body.accumulator([]));
  const sinks = new Map<BoundExpression, ChunkSink>();
  exprs.forEach(({ inputs: [input], syntax }, index) => {
    const others = sinks.get(input);
    sinks.set(input, (chunk, count) => {
      others?.(chunk, count);
      attributed(syntax, () => accumulators[index].add(chunk, 0, count));
    });
  });
  scope.stream(sinks);
  return new Map(exprs.map((expr, index) => [expr, finishEach(expr, TIMELESS, accumulators[index], () => {})]));
}

function finishEach(
  { type, syntax }: BoundAggregate,
  times: Float64Array,
  accumulator: Accumulator,
  accumulate: (group: number) => void
): Series {
  const builder = new SeriesBuilder(type, times.length);
  const fill = (): void => {
    for (let group = 0; group < times.length; group++) {
      accumulate(group);
      const value = accumulator.finish();
      if (value !== null) {
        builder.add(times[group], value);
      }
    }
  };
  attributed(syntax, () => (accumulator.enclose ? accumulator.enclose(fill) : fill()));
  return builder.length === times.length ? { ...builder.build(), times } : builder.build();
}

class GroupAggregator {
  private readonly scope: Evaluator;
  private readonly groups: Groups;
  private readonly times: Float64Array;
  private readonly budget: Budget;
  private readonly edges = new Map<Float64Array, Int32Array>();
  private sinceCheckpoint = 0;

  constructor(scope: Evaluator, groups: Groups, times: Float64Array, budget: Budget) {
    this.scope = scope;
    this.groups = groups;
    this.times = times;
    this.budget = budget;
  }

  aggregate(expr: BoundAggregate): Series {
    const members = expr.pool.map((inputs) => {
      const all = this.scope.evaluate(inputs);
      const series = this.withinGroupRows(all[all.length - 1], expr.body.nullIsFalse);
      return { series, lookups: all.slice(0, -1), edges: this.edgesIn(series.times) };
    });
    const accumulator = expr.body.accumulator(members[0].lookups);
    return finishEach(expr, this.times, accumulator, (group) => {
      for (let i = 0; i < members.length; i++) {
        const { series, lookups, edges } = members[i];
        const from = edges[2 * group];
        const to = edges[2 * group + 1];
        if (from < to) {
          accumulator.nextSeries?.(lookups);
          accumulator.add(series, from, to);
        }
        this.sinceCheckpoint += 1 + to - from;
      }
      if (this.sinceCheckpoint > POINTS_BETWEEN_CHECKPOINTS) {
        this.sinceCheckpoint = 0;
        this.budget.checkpoint();
      }
    });
  }

  private withinGroupRows(series: Series, nullIsFalse: boolean | undefined): Series {
    const rows = this.groups.rows ?? (nullIsFalse ? this.scope.rows() : series.times);
    if (sameTimes(rows, series.times)) {
      return series;
    }
    const points = locateTimes(rows, series.times);
    if (nullIsFalse) {
      const values = Float64Array.from(points, (point) => (point < 0 ? 0 : series.values[point]));
      return { type: series.type, times: rows, values };
    }
    const found = points.filter((point) => point >= 0);
    return takePoints(series, found);
  }

  /** Where each group begins and ends among some times, in pairs. Series that share their times share the search. */
  private edgesIn(times: Float64Array): Int32Array {
    let edges = this.edges.get(times);
    if (!edges) {
      const { starts, ends } = this.groups;
      this.budget.reservePoints(starts.length);
      this.edges.set(times, (edges = new Int32Array(2 * starts.length)));
      for (let group = 0, from = 0, to = 0; group < starts.length; group++) {
        const follows = group > 0 && starts[group] === ends[group - 1];
        edges[2 * group] = from = follows ? to : indexAtOrAfter(times, starts[group], from);
        edges[2 * group + 1] = to = times[from] < ends[group] ? indexAtOrAfter(times, ends[group], from) : from;
      }
    }
    return edges;
  }
}
