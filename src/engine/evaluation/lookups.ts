import type { Reach, SampleBody } from '../../functions/framework/definition.ts';
import { unionOfTimes } from '../../series/join.ts';
import { type Series, sliceTime } from '../../series/series.ts';
import type { SeriesInfo } from '../../store/store.ts';
import { movedRange, spanOf, type TimeRange } from '../../time/time-range.ts';
import { printExpression } from '../../language/print.ts';
import { groupDigits } from '../../limits/limits.ts';
import type { QueryContext } from '../context.ts';
import {
  type BoundExpression,
  type BoundLeaf,
  type BoundLookup,
  leavesUnder,
  needsWholeRange,
} from '../plan/bound-expression.ts';
import { Evaluator } from './evaluator.ts';

const FIRST_SEARCH_STEP = 1000;
const SEARCH_GROWTH = 8;
/** An expression may have no point at all, so the search for its neighbour must end before it has read a whole past. */
const MAX_SEARCHED_POINTS = 250_000;

export type Inputs = Map<BoundExpression, Series>;

/** An expression that is evaluated on its own, over the rows that pass a filter. */
export interface Operand {
  readonly expr: BoundExpression;
  readonly filter?: BoundExpression;
  /** Drops the points that the caller cannot use. */
  keep?(points: Series): Series;
}

type ReadSeries = (series: readonly SeriesInfo[], range: TimeRange) => Promise<readonly Series[]>;

/** Evaluates what is read apart from a statement's rows: lookups, and the points next to a range. */
export class LookupReader {
  private readonly read: ReadSeries;
  private readonly context: QueryContext;
  private pointsRead = 0;

  constructor(read: ReadSeries, context: QueryContext) {
    this.read = read;
    this.context = context;
  }

  /**
   * Adds the lookups to the stored series of a branch, as inputs for its evaluator. Where nothing else makes rows, the
   * sampled points in the range do, and `firstRow` is one too.
   */
  async addLookups(
    inputs: Inputs,
    lookups: readonly BoundLookup[],
    range: TimeRange,
    firstRow?: number
  ): Promise<void> {
    const sampled: Array<{ lookup: BoundLookup; body: SampleBody; points: Series }> = [];
    for (const lookup of lookups) {
      const { operand: expr, body } = lookup;
      if (body.kind === 'shift') {
        inputs.set(lookup, body.move(await this.evaluate({ expr }, movedRange(range, -body.offset))));
      } else {
        sampled.push({ lookup, body, points: await this.evaluateWithNeighbours(expr, range, body.reach) });
      }
    }
    if (sampled.length === 0) {
      return;
    }
    const sources = inputs.size > 0 ? [...inputs.values()] : sampled.map(({ points }) => sliceTime(points, range));
    const times = sources.map((series) => series.times);
    if (inputs.size === 0 && firstRow !== undefined && Number.isFinite(firstRow) && range.start < range.end) {
      times.push(Float64Array.of(firstRow));
    }
    const rows = unionOfTimes(times);
    this.context.budget.reservePoints(rows.length * sampled.length);
    for (const { lookup, body, points } of sampled) {
      inputs.set(lookup, body.sample(points, rows));
    }
  }

  /** An operand's points in a range. */
  async evaluate({ expr, filter, keep }: Operand, range: TimeRange): Promise<Series> {
    const leaves = leavesUnder(filter ? [expr, filter] : [expr]);
    const stored = leaves.filter((leaf) => leaf.kind === 'series');
    const series = await this.read(
      stored.map(({ info }) => info),
      range
    );
    const inputs: Inputs = new Map(stored.map((leaf, index) => [leaf, series[index]]));
    this.pointsRead += series.reduce((sum, { times }) => sum + times.length, 0);
    const lookups = leaves.filter((leaf) => leaf.kind === 'lookup');
    await this.addLookups(inputs, lookups, range);
    const [points] = new Evaluator({ inputs, filter, backwards: false, budget: this.context.budget }).evaluate([expr]);
    return keep?.(points) ?? points;
  }

  /** An expression's points in a range, with at least its nearest one on either side that is within reach. */
  async evaluateWithNeighbours(expr: BoundExpression, range: TimeRange, reach: Reach): Promise<Series> {
    const before = await this.nearest({ expr }, 'before', range.start, reach.before);
    const after = await this.nearest({ expr }, 'after', range.end, reach.after);
    return this.evaluate({ expr }, spanOf([before?.range, range, after?.range]) ?? range);
  }

  /**
   * Searches outwards from a range's edge, in growing steps that skip where the store has nothing. It gives the first
   * step in which the operand has points, with those points. A sequence function has none outside the range that it gets.
   */
  async nearest(
    operand: Operand,
    side: 'before' | 'after',
    edge: number,
    reach: number
  ): Promise<{ range: TimeRange; points: Series } | undefined> {
    const { expr, filter } = operand;
    if (!Number.isFinite(edge) || needsWholeRange(filter ? [expr, filter] : [expr])) {
      return undefined;
    }
    const leaves = leavesUnder([expr]);
    const lastAllowed = this.pointsRead + MAX_SEARCHED_POINTS;
    let rest = side === 'before' ? { start: edge - reach, end: edge } : { start: edge, end: edge + reach };
    for (let step = 1; this.pointsRead <= lastAllowed; step = Math.max(FIRST_SEARCH_STEP, step * SEARCH_GROWTH)) {
      const extent = rest.start < rest.end ? await this.extent(leaves, rest) : undefined;
      if (!extent) {
        return undefined;
      }
      const range =
        side === 'before'
          ? { start: Math.max(rest.start, extent.end - step), end: extent.end }
          : { start: extent.start, end: Math.min(rest.end, extent.start + step) };
      const points = await this.evaluate(operand, range);
      if (points.times.length > 0) {
        return { range, points };
      }
      rest = side === 'before' ? { ...rest, end: range.start } : { ...rest, start: range.end };
    }
    this.context.notify({
      severity: 'info',
      text: `${printExpression(expr.syntax)} has no value in the ${groupDigits(MAX_SEARCHED_POINTS)} points ${side} the time range, and Rootline looked no further. If it has one there, widen the range.`,
      range: expr.syntax.range,
    });
    return undefined;
  }

  /** Where the points that these leaves are made from lie, inside a range. */
  async extent(leaves: readonly BoundLeaf[], within: TimeRange): Promise<TimeRange | undefined> {
    const { context } = this;
    const stored = leaves.filter((leaf) => leaf.kind === 'series').map(({ info }) => info);
    const extents = stored.length > 0 ? [await context.store.extent(stored, context, within)] : [];
    for (const { operand, body } of leaves.filter((leaf) => leaf.kind === 'lookup')) {
      const offset = body.kind === 'shift' ? body.offset : 0;
      const extent = await this.extent(leavesUnder([operand]), movedRange(within, -offset));
      extents.push(extent && movedRange(extent, offset));
    }
    return spanOf(extents);
  }
}
