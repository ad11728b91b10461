// GROUP BY VALUE. A first pass over the rows finds the key's distinct values, and a second one aggregates.
// A cell is one value in one window, and its index is `code * windowCount + window`. Without windows there is one.
import { QueryError } from '../../diagnostics/errors.ts';
import type { TimeWeighting } from '../../functions/framework/definition.ts';
import { OutputVector, takeRows, type Vector } from '../../functions/framework/vector.ts';
import { indexProgression, progression } from '../../kernels/elementwise.ts';
import { gather } from '../../kernels/gather.ts';
import { encodeValues, MAX_CODES, sortByCode } from '../../kernels/grouping.ts';
import { maskWithin, selectionOf } from '../../kernels/masks.ts';
import { foldCounts, type Ranges } from '../../kernels/ranges.ts';
import type { Budget } from '../../limits/budget.ts';
import { groupDigits } from '../../limits/limits.ts';
import { takeExact, takeValues, valueAt } from '../../series/column.ts';
import type { Value } from '../../series/data-type.ts';
import { locateTimes, sameTimes } from '../../series/join.ts';
import { rowComparator } from '../../series/ordering.ts';
import { type Series, slicePoints } from '../../series/series.ts';
import type { BoundAggregate, BoundExpression } from '../plan/bound-expression.ts';
import { accumulate } from './accumulation.ts';
import { asSeries } from './aggregation.ts';
import type { Evaluator } from './evaluator.ts';
import { GroupLocator } from './group-locator.ts';
import type { AggregatedGroups, Groups } from './groups.ts';
import type { TimeWeigher } from './time-weighting.ts';
import { ValueRuns } from './value-runs.ts';

export interface ValueGrouping {
  readonly key: BoundExpression;
  readonly aggregates: readonly BoundAggregate[];
  readonly windows: Groups | undefined;
  readonly filter: BoundExpression | undefined;
  /** Visits the branch's rows in order. There is only one part, unless all the aggregates are decomposable. */
  forEachPart(visit: (points: Evaluator) => void): Promise<void>;
}

/** Without windows, one set of groups whose times are 0, 1, 2 and so on. With windows, a set for each value. */
export async function aggregateByValue(
  { key, aggregates, windows, filter, forEachPart }: ValueGrouping,
  weigher: TimeWeigher,
  budget: Budget
): Promise<AggregatedGroups[]> {
  const cells = new Cells(key, windows, budget);
  const weighted = aggregates.flatMap((expr): Array<[BoundAggregate, TimeWeighting]> =>
    expr.body.timeWeighting ? [[expr, expr.body.timeWeighting]] : []
  );
  const runs = new ValueRuns();
  await forEachPart((points) => {
    const rows = weighted.length > 0 ? points.rows() : undefined;
    const codes = cells.codesAt(rows, points);
    if (rows) {
      runs.add(rows, codes);
    }
  });

  budget.reservePoints(cells.count * (aggregates.length + 1));
  const rowCounts = new Float64Array(cells.count);
  const results = new Map<BoundExpression, Vector>();
  const partials = aggregates.flatMap((expr) =>
    'partials' in expr.body ? { expr, state: expr.body.partials(cells.count) } : []
  );
  await forEachPart((points) => {
    const [keys] = points.evaluate([key]);
    cells.forEachRun(keys, points, (_, ranges, first) => foldCounts(ranges, rowCounts.subarray(first)));
    for (const { expr, state } of partials) {
      const [input] = points.evaluate(expr.inputs);
      cells.forEachRun(input, points, (sorted, ranges, first) => state.add(sorted, ranges, first));
    }
    for (const expr of aggregates) {
      if ('accumulator' in expr.body && !expr.body.timeWeighting) {
        const lookups = points.evaluate(expr.inputs);
        const [input] = lookups.splice(-1);
        const member = { ...cells.rangesOfAll(input, points), lookups };
        results.set(expr, accumulate(expr, expr.body.accumulator(lookups), [member], budget));
      }
    }
  });
  partials.forEach(({ expr, state }) => results.set(expr, state.finish()));
  for (const [expr, weighting] of weighted) {
    results.set(expr, await weigher.aggregateCells(expr, weighting, filter, runs.cut(windows, budget), cells.count));
  }
  return groupsOf(cells.values(), results, rowCounts, windows);
}

function groupsOf(
  values: Vector,
  results: ReadonlyMap<BoundExpression, Vector>,
  rowCounts: Float64Array,
  windows: Groups | undefined
): AggregatedGroups[] {
  const ascending = indexProgression(values.values.length).sort(rowComparator(values));
  const aggregatesAt = (cells: Int32Array, times: Float64Array): Map<BoundExpression, Series> =>
    new Map([...results].map(([expr, vector]) => [expr, asSeries(takeRows(vector, cells), times)]));
  if (!windows) {
    const times = progression(ascending.length);
    const keys = { ...takeValues(values, ascending), times };
    return [{ times, keys, aggregates: aggregatesAt(ascending, times) }];
  }
  return Array.from(ascending, (code) => {
    const first = code * windows.starts.length;
    const kept = selectionOf(maskWithin(rowCounts.subarray(first, first + windows.starts.length), 1, Infinity));
    const [starts, ends, labels] = [windows.starts, windows.ends, windows.labels].map((times) => gather(times, kept));
    const keys = { ...takeValues(values, indexProgression(kept.length, code, 0)), times: starts };
    const cells = kept.map((window) => first + window);
    return { times: starts, groups: { starts, ends, labels }, keys, aggregates: aggregatesAt(cells, starts) };
  });
}

/** Numbers the key's values as they appear, and sorts points into cells. */
class Cells {
  private readonly key: BoundExpression;
  private readonly windows: GroupLocator | undefined;
  private readonly budget: Budget;
  private readonly codes = new Map<Value, number>();
  private readonly encoded = new WeakMap<Series, Float64Array>();

  constructor(key: BoundExpression, windows: Groups | undefined, budget: Budget) {
    this.key = key;
    this.windows = windows && new GroupLocator(windows);
    this.budget = budget;
  }

  get count(): number {
    return this.codes.size * (this.windows?.count ?? 1);
  }

  /** The value of each code. */
  values(): Vector {
    const vector = new OutputVector(this.key.type, this.codes.size);
    this.codes.forEach((code, value) => vector.set(code, value));
    return vector;
  }

  /** The key's code at each of the times, which are by default its own. It is NaN where the key is null. */
  codesAt(times: Float64Array | undefined, points: Evaluator): Float64Array {
    const [keys] = points.evaluate([this.key]);
    let codes = this.encoded.get(keys);
    if (!codes) {
      const codeAt = (index: number): number => this.codeOf(valueAt(keys, index));
      this.budget.reservePoints(keys.times.length);
      // Integers beyond 2^53 can differ where their doubles are equal.
      codes = keys.exact ? keys.values.map((_, index) => codeAt(index)) : encodeValues(keys.values, codeAt);
      this.encoded.set(keys, codes);
    }
    return !times || sameTimes(times, keys.times) ? codes : gather(codes, locateTimes(times, keys.times));
  }

  /** Visits runs of consecutive cells, each with some of the series' points and their ranges. */
  forEachRun(series: Series, points: Evaluator, visit: (sorted: Series, ranges: Ranges, first: number) => void): void {
    const { sorted, ranges } = this.sort(series, points);
    const { windows } = this;
    if (!windows) {
      visit(sorted, ranges, 0);
      return;
    }
    ranges.from.forEach((from, code) => {
      const own = slicePoints(sorted, from, ranges.to[code]);
      if (own.times.length > 0) {
        windows.forEachRun(own, own.times.length, (run, first) => visit(own, run, code * windows.count + first));
      }
    });
  }

  /** The series' points sorted by value, with a range for every cell. */
  rangesOfAll(series: Series, points: Evaluator): { series: Series; ranges: Ranges } {
    const { sorted, ranges } = this.sort(series, points);
    const { windows, count } = this;
    if (!windows) {
      return { series: sorted, ranges };
    }
    const all = { from: new Int32Array(count), to: new Int32Array(count) };
    ranges.from.forEach((start, code) => {
      const own = windows.rangesOfAll(sorted.times.subarray(start, ranges.to[code]));
      const moved = (indexes: Int32Array): Int32Array => indexes.map((index) => start + index);
      all.from.set(moved(own.from), code * windows.count);
      all.to.set(moved(own.to), code * windows.count);
    });
    return { series: sorted, ranges: all };
  }

  /** The times of the sorted points ascend only within each value's range. */
  private sort(series: Series, points: Evaluator): { sorted: Series; ranges: Ranges } {
    const { type, times, values, dictionary, exact } = series;
    this.budget.checkpoint();
    this.budget.reservePoints(times.length);
    const unsorted = exact ? [times, values, progression(times.length)] : [times, values];
    const { ranges, columns } = sortByCode(this.codesAt(times, points), this.codes.size, unsorted);
    const sorted = { type, times: columns[0], values: columns[1], dictionary };
    return { sorted: exact ? { ...sorted, exact: takeExact(exact, columns[2]) } : sorted, ranges };
  }

  private codeOf(value: Value): number {
    const code = this.codes.get(value) ?? this.codes.size;
    const limit = this.windows ? Math.min(MAX_CODES, this.budget.limits.columns) : MAX_CODES;
    if (code >= limit) {
      const message = `GROUP BY VALUE finds more than ${groupDigits(limit)} different values. Round them, as in VALUE(round(x)).`;
      throw new QueryError('limit', message, { range: this.key.syntax.range });
    }
    this.codes.set(value, code);
    return code;
  }
}
