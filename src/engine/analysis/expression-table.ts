import type { RowBody } from '../../functions/framework/definition.ts';
import type { Expression } from '../../language/expression.ts';
import type { DataType, Value } from '../../series/data-type.ts';
import type { SeriesInfo } from '../../store/store.ts';
import {
  type BoundAggregate,
  type BoundLookup,
  isMissing,
  type BoundRowCall,
  type BoundSeries,
  type BoundExpression,
} from '../plan/bound-expression.ts';

export interface RowOptions extends Pick<BoundRowCall, 'type' | 'inputs' | 'syntax' | 'unit' | 'guarded' | 'interval'> {
  /** By default `all`. */
  readonly needs?: BoundRowCall['needs'];
  readonly body: RowBody;
}

/** Makes the expressions of one branch, each distinct one once. */
export class ExpressionTable {
  readonly series: BoundSeries[] = [];
  readonly lookups: BoundLookup[] = [];
  readonly aggregates: BoundAggregate[] = [];
  private readonly byKey = new Map<string, BoundExpression>();
  private readonly numbers = new Map<BoundExpression, number>();

  /** `operation` must tell apart everything but the inputs. */
  intern(operation: string, inputs: readonly BoundExpression[], make: () => BoundExpression): BoundExpression {
    const key = `${inputs.map((input) => this.numbers.get(input)).join()}:${operation}`;
    let expr = this.byKey.get(key);
    if (!expr) {
      expr = make();
      this.byKey.set(key, expr);
      this.numbers.set(expr, this.numbers.size);
      if (expr.kind === 'series') {
        this.series.push(expr);
      } else if (expr.kind === 'lookup') {
        this.lookups.push(expr);
      } else if (expr.kind === 'aggregate') {
        this.aggregates.push(expr);
      }
    }
    return expr;
  }

  stored(info: SeriesInfo, syntax: Expression): BoundExpression {
    const { id, type, unit } = info;
    return this.intern(id, [], () => ({ kind: 'series', info, type, unit, syntax, inputs: [] }));
  }

  constant(type: DataType, value: Value | null, syntax: Expression): BoundExpression {
    const operation = `${type} ${typeof value} ${Object.is(value, -0) ? '-0' : value}`;
    return this.intern(operation, [], () => ({ kind: 'constant', type, value, syntax, inputs: [] }));
  }

  missing(type: DataType, syntax: Expression): BoundExpression {
    return this.constant(type, null, syntax);
  }

  row(operation: string, { needs = 'all', ...expr }: RowOptions): BoundExpression {
    return needs === 'all' && expr.inputs.some(isMissing)
      ? this.missing(expr.type, expr.syntax)
      : this.intern(operation, expr.inputs, () => ({ kind: 'row', needs, ...expr }));
  }
}
