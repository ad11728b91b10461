import type { SequenceOutput } from '../../functions/framework/definition.ts';
import type { Budget } from '../../limits/budget.ts';
import { takeValues } from '../../series/column.ts';
import { unionOfTimes } from '../../series/join.ts';
import { type Series, slicePoints } from '../../series/series.ts';
import { SeriesBuilder } from '../../series/series-builder.ts';
import { attributed } from '../plan/attribution.ts';
import { type BoundSequenceCall, type BoundExpression, subexpressionsOf } from '../plan/bound-expression.ts';
import { type ChunkSink, Collector, Compactor } from './chunks.ts';
import { domainOf } from './domain.ts';
import { runProgram, type Scan } from './program.ts';
import { RowFilter } from './row-filter.ts';

/** Expressions over the same rows share a program, and so their common parts, up to this many. */
const ROOTS_PER_PROGRAM = 16;
/** A result that is only passed on is made in parts of this size, which stay in the cache and need no fresh memory. */
const PART_POINTS = 1 << 15;

export interface EvaluatorOptions {
  /** The stored series, or the aggregates, that everything else is computed from. */
  readonly inputs: ReadonlyMap<BoundExpression, Series>;
  /** Expressions that were evaluated elsewhere, with the filter applied. */
  readonly answers?: ReadonlyMap<BoundExpression, Series>;
  /** By default the union of the inputs' times. */
  readonly rows?: Float64Array;
  readonly filter?: BoundExpression;
  readonly backwards: boolean;
  readonly budget: Budget;
  /** Told of each computed expression that turns out to have no value at all. */
  onEmpty?(expr: BoundExpression): void;
}

/** Evaluates expressions over the rows that pass a filter: a branch's points under WHERE, or its groups under HAVING. */
export class Evaluator {
  private readonly options: EvaluatorOptions;
  private readonly evaluated = new Map<BoundExpression, SequenceOutput>();
  private readonly filter: RowFilter | undefined;
  private everyRow: Float64Array | undefined;

  constructor(options: EvaluatorOptions) {
    this.options = options;
    this.everyRow = options.rows;
    this.filter =
      options.filter && new Evaluator({ ...options, filter: undefined, answers: undefined }).test(options.filter);
  }

  rows(): Float64Array {
    return this.filter?.passing(this.unfilteredRows()) ?? this.unfilteredRows();
  }

  evaluate(exprs: readonly BoundExpression[]): SequenceOutput[] {
    const pending = exprs.filter((expr) => !this.whole(expr));
    for (const { roots, scan } of this.scansFor(pending)) {
      const rows = scan.picks && this.filter ? this.filter.passing(scan.times) : scan.times;
      this.options.budget.reservePoints(rows.length * roots.length);
      const collectors = roots.map(({ type }) => new Collector(type, rows));
      this.run(roots, scan, (_, index) => (chunk, count) => collectors[index].add(chunk, count));
      roots.forEach((root, index) => this.evaluated.set(root, collectors[index].build()));
    }
    return exprs.flatMap((expr) => this.whole(expr) ?? []);
  }

  /** Hands each expression's points to its sink in ascending time, without keeping them. */
  stream(sinks: ReadonlyMap<BoundExpression, ChunkSink>): void {
    const pending: BoundExpression[] = [];
    for (const [expr, sink] of sinks) {
      if (this.comesInParts(expr)) {
        this.forEachPart(expr, (part) => sink(part, part.times.length));
        continue;
      }
      const series =
        this.filter && this.options.inputs.has(expr) && !this.options.answers?.has(expr) ? undefined : this.whole(expr);
      if (!series) {
        pending.push(expr);
      } else if (series.times.length > 0) {
        sink(series, series.times.length);
      }
    }
    for (const { roots, scan } of this.scansFor(pending)) {
      this.run(roots, scan, (root) => sinks.get(root));
    }
  }

  /** An expression's filtered points, unless it takes a program to get them. */
  private whole(expr: BoundExpression): SequenceOutput | undefined {
    let series = this.options.answers?.get(expr) ?? this.evaluated.get(expr);
    if (!series) {
      series = expr.kind === 'sequence' ? this.transform(expr) : this.filtered(expr);
      if (series) {
        this.evaluated.set(expr, series);
      }
    }
    return series;
  }

  private filtered(expr: BoundExpression): Series | undefined {
    const { filter, options } = this;
    const input = options.inputs.get(expr);
    const picks = input && filter?.picksAmong(input.times);
    if (!input || !filter || !picks || picks.length === input.times.length) {
      return input;
    }
    if (picks.length === 0) {
      options.onEmpty?.(expr);
    }
    options.budget.reservePoints(picks.length);
    return { ...takeValues(input, picks), times: filter.passing(input.times) };
  }

  private transform(expr: BoundSequenceCall): SequenceOutput {
    const [input] = expr.inputs;
    if (!expr.record.sifts || !this.comesInParts(input)) {
      return this.apply(expr, this.evaluate(expr.inputs));
    }
    const kept = new SeriesBuilder(input.type);
    this.forEachPart(input, (part) => kept.addAll(this.apply(expr, [part])));
    return this.apply(expr, [kept.build()]);
  }

  private apply(
    { body, record, syntax }: BoundSequenceCall,
    series: readonly Series[],
    room?: Float64Array
  ): SequenceOutput {
    const { backwards, budget } = this.options;
    budget.checkpoint();
    return attributed(syntax, () =>
      backwards && record.followsScanOrder
        ? reversed(body(series.map(reversed), { rows: () => this.rows().toReversed() }))
        : body(series, { rows: () => this.rows(), room })
    );
  }

  private comesInParts(expr: BoundExpression): expr is BoundSequenceCall {
    const isKnown = this.evaluated.has(expr) || this.options.answers?.has(expr);
    return expr.kind === 'sequence' && expr.record.pairwise === true && !this.options.backwards && !isKnown;
  }

  /** Each part's values are overwritten by the next. */
  private forEachPart(expr: BoundSequenceCall, take: (part: Series) => void): void {
    const [input] = this.evaluate(expr.inputs);
    const pairs = Math.max(0, input.times.length - 1);
    const room = new Float64Array(Math.min(pairs, PART_POINTS));
    for (let from = 0; from < pairs; from += PART_POINTS) {
      const count = Math.min(PART_POINTS, pairs - from);
      take(this.apply(expr, [slicePoints(input, from, from + count + 1)], room.subarray(0, count)));
    }
  }

  private scansFor(exprs: readonly BoundExpression[]): Array<{ roots: BoundExpression[]; scan: Scan }> {
    const batches: Array<{ roots: BoundExpression[]; scan: Scan }> = [];
    const open = new Map<Float64Array, BoundExpression[]>();
    for (const expr of new Set(exprs)) {
      const derived = this.scanOfDerived(expr);
      const scan = derived ?? this.scanOfInputs(expr);
      const roots = derived ? undefined : open.get(scan.times);
      if (roots && roots.length < ROOTS_PER_PROGRAM) {
        roots.push(expr);
      } else {
        batches.push({ roots: [expr], scan });
        if (!derived) {
          open.set(scan.times, batches[batches.length - 1].roots);
        }
      }
    }
    return batches;
  }

  /** Reads the inputs as they are, and picks out the rows that pass. */
  private scanOfInputs(root: BoundExpression): Scan {
    const seriesOf = (expr: BoundExpression): Series | undefined => this.options.inputs.get(expr);
    const times = domainOf(root, seriesOf) ?? this.unfilteredRows();
    return { times, picks: this.filter?.picksAmong(times), seriesOf };
  }

  /** A sequence function may give points between the rows, which the filter has not seen, so its neighbours are filtered first. */
  private scanOfDerived(root: BoundExpression): Scan | undefined {
    const isDerived = (expr: BoundExpression): boolean =>
      expr.kind === 'sequence' || this.options.answers?.has(expr) === true;
    const isLeaf = (expr: BoundExpression): boolean => isDerived(expr) || this.options.inputs.has(expr);
    const leaves = subexpressionsOf([root], (expr) => !isLeaf(expr)).filter(isLeaf);
    if (!leaves.some(isDerived)) {
      return undefined;
    }
    const series = this.evaluate(leaves);
    const byTerm = new Map(leaves.map((leaf, index) => [leaf, series[index]]));
    const seriesOf = (expr: BoundExpression): Series | undefined => byTerm.get(expr);
    const times = domainOf(root, seriesOf) ?? unionOfTimes([this.rows(), ...series.map((leaf) => leaf.times)]);
    return { times, seriesOf };
  }

  private run(
    roots: readonly BoundExpression[],
    scan: Scan,
    sinkFor: (root: BoundExpression, index: number) => ChunkSink | undefined
  ): void {
    const sinks = roots.map(sinkFor);
    const counts = roots.map(() => 0);
    const compactor = new Compactor();
    runProgram(roots, scan, this.options.budget, (block, vectors) => {
      sinks.forEach((sink, index) => (counts[index] += sink ? compactor.pass(block, vectors[index], sink) : 0));
    });
    roots.filter((_, index) => counts[index] === 0).forEach((root) => this.options.onEmpty?.(root));
  }

  private test(condition: BoundExpression): RowFilter {
    const scan = this.scanOfDerived(condition) ?? this.scanOfInputs(condition);
    return new RowFilter(condition, scan, this.options.budget);
  }

  private unfilteredRows(): Float64Array {
    return (this.everyRow ??= unionOfTimes([...this.options.inputs.values()].map(({ times }) => times)));
  }
}

function reversed(series: Series): Series {
  const { length } = series.times;
  const backwards = Int32Array.from({ length }, (_, i) => length - 1 - i);
  return { ...takeValues(series, backwards), times: series.times.toReversed() };
}
