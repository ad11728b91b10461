import type { SequenceOutput } from '../../functions/definition.ts';
import type { Budget } from '../../series/budget.ts';
import { takeValues } from '../../series/column.ts';
import { unionOfTimes } from '../../series/join.ts';
import { type Series, slicePoints } from '../../series/series.ts';
import { SeriesBuilder } from '../../series/series-builder.ts';
import { attributed } from '../attribution.ts';
import { type SequenceTerm, type Term, termsUnder } from '../term.ts';
import { type ChunkSink, Collector, Compactor } from './chunks.ts';
import { domainOf } from './domain.ts';
import { runProgram, type Scan } from './program.ts';
import { RowFilter } from './row-filter.ts';

/** Terms over the same rows share a program, and so their common parts, up to this many. */
const ROOTS_PER_PROGRAM = 16;
/** A result that is only passed on is made in parts of this size, which stay in the cache and need no fresh memory. */
const PART_POINTS = 1 << 15;

export interface ScopeOptions {
  /** The stored series, or the aggregates, that everything else is computed from. */
  readonly inputs: ReadonlyMap<Term, Series>;
  /** Terms that were evaluated elsewhere, with the filter applied. */
  readonly answers?: ReadonlyMap<Term, Series>;
  /** By default the union of the inputs' times. */
  readonly rows?: Float64Array;
  readonly filter?: Term;
  readonly backwards: boolean;
  readonly budget: Budget;
  /** Told of each computed term that turns out to have no value at all. */
  onEmpty?(term: Term): void;
}

/** Evaluates terms over the rows that pass a filter: a branch's points under WHERE, or its groups under HAVING. */
export class Scope {
  private readonly options: ScopeOptions;
  private readonly evaluated = new Map<Term, SequenceOutput>();
  private readonly filter: RowFilter | undefined;
  private everyRow: Float64Array | undefined;

  constructor(options: ScopeOptions) {
    this.options = options;
    this.everyRow = options.rows;
    this.filter =
      options.filter && new Scope({ ...options, filter: undefined, answers: undefined }).test(options.filter);
  }

  rows(): Float64Array {
    return this.filter?.passing(this.unfilteredRows()) ?? this.unfilteredRows();
  }

  evaluate(terms: readonly Term[]): SequenceOutput[] {
    const pending = terms.filter((term) => !this.whole(term));
    for (const { roots, scan } of this.scansFor(pending)) {
      const rows = scan.picks && this.filter ? this.filter.passing(scan.times) : scan.times;
      this.options.budget.reservePoints(rows.length * roots.length);
      const collectors = roots.map(({ type }) => new Collector(type, rows));
      this.run(roots, scan, (_, index) => (chunk, count) => collectors[index].add(chunk, count));
      roots.forEach((root, index) => this.evaluated.set(root, collectors[index].build()));
    }
    return terms.flatMap((term) => this.whole(term) ?? []);
  }

  /** Hands each term's points to its sink in ascending time, without keeping them. */
  stream(sinks: ReadonlyMap<Term, ChunkSink>): void {
    const pending: Term[] = [];
    for (const [term, sink] of sinks) {
      if (this.comesInParts(term)) {
        this.forEachPart(term, (part) => sink(part, part.times.length));
        continue;
      }
      const series =
        this.filter && this.options.inputs.has(term) && !this.options.answers?.has(term) ? undefined : this.whole(term);
      if (!series) {
        pending.push(term);
      } else if (series.times.length > 0) {
        sink(series, series.times.length);
      }
    }
    for (const { roots, scan } of this.scansFor(pending)) {
      this.run(roots, scan, (root) => sinks.get(root));
    }
  }

  /** A term's filtered points, unless it takes a program to get them. */
  private whole(term: Term): SequenceOutput | undefined {
    let series = this.options.answers?.get(term) ?? this.evaluated.get(term);
    if (!series) {
      series = term.kind === 'sequence' ? this.transform(term) : this.filtered(term);
      if (series) {
        this.evaluated.set(term, series);
      }
    }
    return series;
  }

  private filtered(term: Term): Series | undefined {
    const { filter, options } = this;
    const input = options.inputs.get(term);
    const picks = input && filter?.picksAmong(input.times);
    if (!input || !filter || !picks || picks.length === input.times.length) {
      return input;
    }
    if (picks.length === 0) {
      options.onEmpty?.(term);
    }
    options.budget.reservePoints(picks.length);
    return { ...takeValues(input, picks), times: filter.passing(input.times) };
  }

  private transform(term: SequenceTerm): SequenceOutput {
    const [input] = term.inputs;
    if (!term.record.sifts || !this.comesInParts(input)) {
      return this.apply(term, this.evaluate(term.inputs));
    }
    const kept = new SeriesBuilder(input.type);
    this.forEachPart(input, (part) => kept.addAll(this.apply(term, [part])));
    return this.apply(term, [kept.build()]);
  }

  private apply(
    { body, record, expression }: SequenceTerm,
    series: readonly Series[],
    room?: Float64Array
  ): SequenceOutput {
    const { backwards, budget } = this.options;
    budget.checkpoint();
    return attributed(expression, () =>
      backwards && record.followsScanOrder
        ? reversed(body(series.map(reversed), { rows: () => this.rows().toReversed() }))
        : body(series, { rows: () => this.rows(), room })
    );
  }

  private comesInParts(term: Term): term is SequenceTerm {
    const isKnown = this.evaluated.has(term) || this.options.answers?.has(term);
    return term.kind === 'sequence' && term.record.pairwise === true && !this.options.backwards && !isKnown;
  }

  /** Each part's values are overwritten by the next. */
  private forEachPart(term: SequenceTerm, take: (part: Series) => void): void {
    const [input] = this.evaluate(term.inputs);
    const pairs = Math.max(0, input.times.length - 1);
    const room = new Float64Array(Math.min(pairs, PART_POINTS));
    for (let from = 0; from < pairs; from += PART_POINTS) {
      const count = Math.min(PART_POINTS, pairs - from);
      take(this.apply(term, [slicePoints(input, from, from + count + 1)], room.subarray(0, count)));
    }
  }

  private scansFor(terms: readonly Term[]): Array<{ roots: Term[]; scan: Scan }> {
    const batches: Array<{ roots: Term[]; scan: Scan }> = [];
    const open = new Map<Float64Array, Term[]>();
    for (const term of new Set(terms)) {
      const derived = this.scanOfDerived(term);
      const scan = derived ?? this.scanOfInputs(term);
      const roots = derived ? undefined : open.get(scan.times);
      if (roots && roots.length < ROOTS_PER_PROGRAM) {
        roots.push(term);
      } else {
        batches.push({ roots: [term], scan });
        if (!derived) {
          open.set(scan.times, batches[batches.length - 1].roots);
        }
      }
    }
    return batches;
  }

  /** Reads the inputs as they are, and picks out the rows that pass. */
  private scanOfInputs(root: Term): Scan {
    const seriesOf = (term: Term): Series | undefined => this.options.inputs.get(term);
    const times = domainOf(root, seriesOf) ?? this.unfilteredRows();
    return { times, picks: this.filter?.picksAmong(times), seriesOf };
  }

  /** A sequence function may give points between the rows, which the filter has not seen, so its neighbours are filtered first. */
  private scanOfDerived(root: Term): Scan | undefined {
    const isDerived = (term: Term): boolean => term.kind === 'sequence' || this.options.answers?.has(term) === true;
    const isLeaf = (term: Term): boolean => isDerived(term) || this.options.inputs.has(term);
    const leaves = termsUnder([root], (term) => !isLeaf(term)).filter(isLeaf);
    if (!leaves.some(isDerived)) {
      return undefined;
    }
    const series = this.evaluate(leaves);
    const byTerm = new Map(leaves.map((leaf, index) => [leaf, series[index]]));
    const seriesOf = (term: Term): Series | undefined => byTerm.get(term);
    const times = domainOf(root, seriesOf) ?? unionOfTimes([this.rows(), ...series.map((leaf) => leaf.times)]);
    return { times, seriesOf };
  }

  private run(roots: readonly Term[], scan: Scan, sinkFor: (root: Term, index: number) => ChunkSink | undefined): void {
    const sinks = roots.map(sinkFor);
    const counts = roots.map(() => 0);
    const compactor = new Compactor();
    runProgram(roots, scan, this.options.budget, (block, vectors) => {
      sinks.forEach((sink, index) => (counts[index] += sink ? compactor.pass(block, vectors[index], sink) : 0));
    });
    roots.filter((_, index) => counts[index] === 0).forEach((root) => this.options.onEmpty?.(root));
  }

  private test(condition: Term): RowFilter {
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
