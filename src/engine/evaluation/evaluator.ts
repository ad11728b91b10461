import type { SequenceOutput } from '../../functions/framework/definition.ts';
import { indexProgression } from '../../kernels/elementwise.ts';
import { keepMasked } from '../../kernels/masks.ts';
import type { Budget } from '../../limits/budget.ts';
import { takeValues } from '../../series/column.ts';
import { unionOfTimes } from '../../series/join.ts';
import { emptySeries, type Series, sliceTime, takePoints } from '../../series/series.ts';
import { concatenate } from '../../series/series-builder.ts';
import type { Downsampler } from '../context.ts';
import { attributed } from '../plan/attribution.ts';
import { type BoundExpression, type BoundSequenceCall, subexpressionsOf } from '../plan/bound-expression.ts';
import { runProgram } from './program.ts';
import { RowFilter } from './row-filter.ts';
import { candidateTimes, type Scan } from './scan.ts';
import { CollectingSink, DownsamplingSink, sendBatch, type Sink } from './sinks.ts';

/** Expressions over the same rows share a program, and so their common parts, up to this many. */
const MAX_ROOTS_PER_PROGRAM = 16;

export interface EvaluatorOptions {
  /** The stored series, or the aggregates, that everything else is computed from. */
  readonly inputs: ReadonlyMap<BoundExpression, Series>;
  /** Expressions that were evaluated elsewhere, with the filter applied. */
  readonly precomputed?: ReadonlyMap<BoundExpression, Series>;
  /** By default the union of the inputs' times. */
  readonly rows?: Float64Array;
  readonly filter?: BoundExpression;
  /** Whether the rows are scanned newest first, which some sequence functions can tell. */
  readonly backwards: boolean;
  readonly budget: Budget;
  /** For evaluation in parts. It is updated. */
  readonly carried?: Carried;
}

/** The input that each pairwise function still needs from earlier parts. */
export interface Carried {
  readonly inputs: Map<BoundExpression, Series>;
  /** The filter sees all the rows, so the same call has other inputs there. */
  readonly inFilter?: Carried;
}

/** Asks for an expression's points. */
export interface Stream {
  readonly expr: BoundExpression;
  readonly sink: Sink;
}

/**
 * Evaluates expressions over the rows that pass a filter: a branch's points under WHERE, or its groups under HAVING.
 * A sequence function is called once, with whole series. Everything else is computed by a program, batch by batch.
 */
export class Evaluator {
  private readonly options: EvaluatorOptions;
  private readonly filter: RowFilter | undefined;
  private readonly evaluated = new Map<BoundExpression, SequenceOutput>();
  private unfilteredRows: Float64Array | undefined;

  constructor(options: EvaluatorOptions) {
    this.options = options;
    this.unfilteredRows = options.rows;
    if (options.filter) {
      const unfiltered = new Evaluator({
        ...options,
        filter: undefined,
        precomputed: undefined,
        carried: options.carried?.inFilter,
      });
      this.filter = new RowFilter(options.filter, unfiltered.scanFor(options.filter), options.budget);
    }
  }

  /** The times of the rows that pass the filter. */
  rows(): Float64Array {
    return this.filter?.passing(this.allRows()) ?? this.allRows();
  }

  /** Each expression as a whole series. It is computed only once. */
  evaluate(exprs: readonly BoundExpression[]): SequenceOutput[] {
    const pending = [...new Set(exprs)].filter((expr) => !this.isDerived(expr) && !this.evaluated.has(expr));
    const programs = this.programsFor(
      pending.filter((expr) => !this.options.inputs.has(expr)).map((expr) => ({ expr }))
    );
    for (const { scan, members } of programs) {
      const rows = scan.mask && this.filter ? this.filter.passing(scan.times) : scan.times;
      this.options.budget.reservePoints(rows.length * members.length);
      const streams = members.map(({ expr }) => ({ expr, sink: new CollectingSink(expr.type, rows) }));
      this.run(streams, scan);
      streams.forEach(({ expr, sink }) => this.evaluated.set(expr, sink.build()));
    }
    return exprs.map((expr) => this.wholeSeries(expr));
  }

  /** Like `evaluate`, for expressions that are only drawn. Of a long one it keeps just the points that the downsampler chooses. */
  downsample(exprs: readonly BoundExpression[], downsampler: Downsampler): Map<BoundExpression, Series> {
    const streams = [...new Set(exprs)]
      .filter((expr) => !this.needsNoProgram(expr))
      .map((expr) => ({ expr, sink: new DownsamplingSink(expr.type, downsampler) }));
    this.stream(streams);
    return new Map(streams.map(({ expr, sink }) => [expr, sink.kept.build()]));
  }

  /** Hands each expression's points to its sink without keeping them. Of points at one time, earlier streams get theirs first. */
  stream(streams: readonly Stream[]): void {
    for (const { scan, members } of this.programsFor(streams)) {
      if (members.every(({ expr }) => this.needsNoProgram(expr))) {
        members.forEach(({ expr, sink }) => sendWhole(this.wholeSeries(expr), sink));
      } else {
        this.run(members, scan);
      }
    }
  }

  private needsNoProgram(expr: BoundExpression): boolean {
    return this.isDerived(expr) || this.evaluated.has(expr) || (!this.filter && this.options.inputs.has(expr));
  }

  /** Whether an expression's points come whole from a sequence function or from elsewhere, already filtered. */
  private isDerived(expr: BoundExpression): boolean {
    return expr.kind === 'sequence' || this.options.precomputed?.has(expr) === true;
  }

  /** For an input, a derived expression, or one that `evaluate` has run a program for. */
  private wholeSeries(expr: BoundExpression): SequenceOutput {
    let series = this.options.precomputed?.get(expr) ?? this.evaluated.get(expr);
    if (!series) {
      series = expr.kind === 'sequence' ? this.callSequence(expr) : this.filteredInput(expr);
      this.evaluated.set(expr, series);
    }
    return series;
  }

  private filteredInput(expr: BoundExpression): Series {
    const input = this.options.inputs.get(expr);
    if (!input) {
      throw new Error('An expression is neither an input nor evaluated.');
    }
    const times = this.filter?.passing(input.times) ?? input.times;
    if (!this.filter || times === input.times) {
      return input;
    }
    this.options.budget.reservePoints(times.length);
    const { type, values, dictionary, exact } = input;
    const mask = this.filter.maskOf(input.times);
    return { type, times, values: keepMasked(mask, values), dictionary, exact: exact?.filter((_, i) => mask[i] === 1) };
  }

  private callSequence(expr: BoundSequenceCall): SequenceOutput {
    const { body, record, syntax } = expr;
    const { backwards, budget, carried } = this.options;
    const inputs = this.evaluate(expr.inputs);
    budget.checkpoint();
    return attributed(syntax, () => {
      if (backwards && record.followsScanOrder) {
        return reversed(body(inputs.map(reversed), { rows: () => this.rows().toReversed() }));
      }
      if (!carried) {
        return body(inputs, { rows: () => this.rows() });
      }
      const input = concatenate(inputs[0].type, [carried.inputs.get(expr) ?? emptySeries(inputs[0].type), inputs[0]]);
      const output = body([input], { rows: () => this.rows() });
      const needed = sliceTime(input, { start: output.times.at(-1) ?? -Infinity, end: Infinity });
      carried.inputs.set(expr, takePoints(needed, indexProgression(needed.times.length)));
      return output;
    });
  }

  /** Neighbours that scan the same times go into one program. */
  private programsFor<T extends Pick<Stream, 'expr'>>(wanted: readonly T[]): Array<{ scan: Scan; members: T[] }> {
    const programs: Array<{ scan: Scan; members: T[] }> = [];
    for (const member of wanted) {
      const scan = this.scanFor(member.expr);
      const last = programs.at(-1);
      const isSameScan = last?.scan.times === scan.times && last.scan.seriesOf === scan.seriesOf;
      if (isSameScan && last.members.length < MAX_ROOTS_PER_PROGRAM) {
        last.members.push(member);
      } else {
        programs.push({ scan, members: [member] });
      }
    }
    return programs;
  }

  private scanFor(root: BoundExpression): Scan {
    const isLeaf = (expr: BoundExpression): boolean => this.isDerived(expr) || this.options.inputs.has(expr);
    const leaves = subexpressionsOf([root], (expr) => !isLeaf(expr)).filter(isLeaf);
    if (!leaves.some((leaf) => this.isDerived(leaf))) {
      const times = candidateTimes(root, this.inputOf) ?? this.allRows();
      return { times, mask: this.filter?.maskOf(times), seriesOf: this.inputOf };
    }
    // A sequence function may give points between the rows, for which the filter has no mask. So each leaf is filtered first.
    const filtered = new Map(leaves.map((leaf) => [leaf, this.wholeSeries(leaf)]));
    const seriesOf = (expr: BoundExpression): Series | undefined => filtered.get(expr);
    const leafTimes = [...filtered.values()].map(({ times }) => times);
    return { times: candidateTimes(root, seriesOf) ?? unionOfTimes([this.rows(), ...leafTimes]), seriesOf };
  }

  private readonly inputOf = (expr: BoundExpression): Series | undefined => this.options.inputs.get(expr);

  private run(streams: readonly Stream[], scan: Scan): void {
    const roots = streams.map(({ expr }) => expr);
    runProgram(roots, scan, this.options.budget, ({ from, count }, vectors) => {
      const times = scan.times.subarray(from, from + count);
      streams.forEach(({ sink }, index) => sendBatch(vectors[index], times, sink));
    });
  }

  private allRows(): Float64Array {
    this.unfilteredRows ??= unionOfTimes([...this.options.inputs.values()].map(({ times }) => times));
    return this.unfilteredRows;
  }
}

function sendWhole(series: Series, sink: Sink): void {
  if (series.times.length > 0) {
    sink.add(series, series.times.length);
  }
}

function reversed(series: Series): Series {
  const { length } = series.times;
  return { ...takeValues(series, indexProgression(length, length - 1, -1)), times: series.times.toReversed() };
}
