import type { RowKernel } from '../../functions/definition.ts';
import type { Expression } from '../../language/expression.ts';
import type { DataType, Value } from '../../series/data-type.ts';
import type { SeriesInfo } from '../../series/store.ts';
import { type AggregateTerm, isMissing, type RowTerm, type SeriesTerm, type Term } from '../term.ts';

export interface RowOptions extends Pick<RowTerm, 'type' | 'inputs' | 'expression' | 'unit' | 'guarded' | 'interval'> {
  /** By default `all`. */
  readonly needs?: RowTerm['needs'];
  readonly kernel: RowKernel;
}

/** Makes the terms of one branch, each distinct one once. */
export class TermTable {
  readonly series: SeriesTerm[] = [];
  readonly aggregates: AggregateTerm[] = [];
  private readonly byKey = new Map<string, Term>();
  private readonly numbers = new Map<Term, number>();

  /** `operation` must tell apart everything but the inputs. */
  intern(operation: string, inputs: readonly Term[], make: () => Term): Term {
    const key = `${inputs.map((input) => this.numbers.get(input)).join()}:${operation}`;
    let term = this.byKey.get(key);
    if (!term) {
      term = make();
      this.byKey.set(key, term);
      this.numbers.set(term, this.numbers.size);
      if (term.kind === 'series') {
        this.series.push(term);
      } else if (term.kind === 'aggregate') {
        this.aggregates.push(term);
      }
    }
    return term;
  }

  stored(info: SeriesInfo, expression: Expression): Term {
    const { id, type, unit } = info;
    return this.intern(id, [], () => ({ kind: 'series', info, type, unit, expression, inputs: [] }));
  }

  constant(type: DataType, value: Value | null, expression: Expression): Term {
    const operation = `${type} ${typeof value} ${Object.is(value, -0) ? '-0' : value}`;
    return this.intern(operation, [], () => ({ kind: 'constant', type, value, expression, inputs: [] }));
  }

  missing(type: DataType, expression: Expression): Term {
    return this.constant(type, null, expression);
  }

  row(operation: string, { needs = 'all', ...term }: RowOptions): Term {
    return needs === 'all' && term.inputs.some(isMissing)
      ? this.missing(term.type, term.expression)
      : this.intern(operation, term.inputs, () => ({ kind: 'row', needs, ...term }));
  }
}
