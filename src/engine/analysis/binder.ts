import { strictCast } from '../../functions/conversion/strict-cast.ts';
import type { Arithmetic, Cast, Expression, PathExpression, Unary } from '../../language/expression.ts';
import { DATA_TYPES, type DataType, isDataType, isNumeric, NUMERIC_TYPES } from '../../series/data-type.ts';
import { QueryError } from '../../diagnostics/errors.ts';
import { replacement } from '../../diagnostics/fixes.ts';
import { nearestSpelling } from '../../diagnostics/spelling.ts';
import type { QueryContext } from '../context.ts';
import { arithmetic, negate } from '../operators/arithmetic.ts';
import { isMissing, type BoundExpression } from '../plan/bound-expression.ts';
import { needsAggregate } from './aggregate-advice.ts';
import { bindCall } from './bind-call.ts';
import { bindCase, bindLogic, bindNot } from './bind-logic.ts';
import { bindBetween, bindComparison, bindIn, bindIsNull, bindTextMatch } from './bind-predicate.ts';
import { bindAs, type Binding, type BindContext, quoted } from './binding.ts';
import { isResolved } from './expansion.ts';
import { foldConstant } from './folding.ts';
import { inlineFormulas } from './inlining.ts';
import { numberValue } from './literals.ts';
import { ExpressionTable } from './expression-table.ts';
import { sameExpression } from './value-grouping.ts';

/** Checks the types of one branch's expanded expressions, and turns them into expressions. */
export class Binder implements Binding {
  readonly exprs = new ExpressionTable();
  readonly context: QueryContext;

  constructor(context: QueryContext) {
    this.context = context;
  }

  detached(): Binding {
    return new Binder(this.context);
  }

  bind(expression: Expression, place: BindContext): BoundExpression {
    const { groupKey } = place;
    if (groupKey && sameExpression(expression, groupKey.syntax)) {
      const { type, unit } = groupKey.expr;
      return isMissing(groupKey.expr)
        ? groupKey.expr
        : this.exprs.intern('groupValue', [], () => ({
            kind: 'groupValue',
            type,
            unit,
            syntax: expression,
            inputs: [],
          }));
    }
    switch (expression.kind) {
      case 'path':
        return this.series(expression, place);
      case 'number': {
        const { type, value } = numberValue(expression);
        return this.exprs.constant(type, value, expression);
      }
      case 'string':
        return this.exprs.constant('TEXT', expression.value, expression);
      case 'boolean':
        return this.exprs.constant('BOOLEAN', expression.value, expression);
      case 'instant':
      case 'variable':
        return this.bind(foldConstant(expression, this.context), place);
      case 'time':
      case 'endTime':
        return this.time(expression, place);
      case 'negate':
        return this.negation(expression, place);
      case 'arithmetic':
        return this.arithmetic(expression, place);
      case 'cast':
        return this.cast(expression, place);
      case 'not':
        return bindNot(expression, place, this);
      case 'and':
      case 'or':
        return bindLogic(expression, place, this);
      case 'case':
        return bindCase(expression, place, this);
      case 'comparison':
        return bindComparison(expression, place, this);
      case 'between':
        return bindBetween(expression, place, this);
      case 'in':
        return bindIn(expression, place, this);
      case 'isNull':
        return bindIsNull(expression, place, this);
      case 'like':
      case 'regexp':
        return bindTextMatch(expression, place, this);
      case 'call':
        return bindCall(expression, place, this);
    }
  }

  private series(path: PathExpression, { overGroups, name, unaggregated = path }: BindContext): BoundExpression {
    const info = isResolved(path) ? path.series.at(0) : undefined;
    if (overGroups && !(isResolved(path) && path.standsForColumn)) {
      throw needsAggregate(unaggregated, this.rowTypeOf(unaggregated), name, this.context);
    }
    return info ? this.exprs.stored(info, path) : this.exprs.missing('DOUBLE', path);
  }

  /** The type that an expression would have in a statement without aggregates. */
  private rowTypeOf(expression: Expression): DataType {
    return new Binder(this.context).bind(inlineFormulas(expression, this.context), { name: 'SELECT' }).type;
  }

  private time(expression: Expression, { overGroups, timed }: BindContext): BoundExpression {
    const isEnd = expression.kind === 'endTime';
    if (overGroups ? !timed : isEnd) {
      const message = `${quoted(expression)} has a value here only for groups in time. Add windows, as in GROUP BY (1h), or use ${isEnd ? 'max_time' : 'min_time'}.`;
      throw new QueryError('statement', message, { range: expression.range });
    }
    const timeKind = overGroups ? 'groupTime' : 'time';
    const kind = isEnd ? 'groupEnd' : timeKind;
    return this.exprs.intern(kind, [], () => ({ kind, type: 'INT64', syntax: expression, inputs: [] }));
  }

  private negation(expression: Unary, place: BindContext): BoundExpression {
    const operand = bindAs(NUMERIC_TYPES, 'The sign -', expression.operand, place, this);
    const { type, unit } = operand;
    return this.exprs.row('negate', { type, unit, inputs: [operand], syntax: expression, body: negate });
  }

  private arithmetic(expression: Arithmetic, place: BindContext): BoundExpression {
    const { operands, operators } = expression;
    const inputs = operands.map((operand, index) =>
      bindAs(NUMERIC_TYPES, `The operator ${operators[Math.max(0, index - 1)]}`, operand, place, this)
    );
    const isSum = operators.every((operator) => operator === '+' || operator === '-');
    const unit = isSum && inputs.every((input) => input.unit === inputs[0].unit) ? inputs[0].unit : undefined;
    return this.exprs.row(operators.join(''), {
      type: 'DOUBLE',
      unit,
      inputs,
      syntax: expression,
      body: arithmetic(operators),
    });
  }

  private cast(expression: Cast, place: BindContext): BoundExpression {
    const type = expression.typeName.toUpperCase().replace(/^STRING$/, 'TEXT');
    if (!isDataType(type)) {
      const message = `${expression.typeName} is not a type. Use one of ${DATA_TYPES.join(', ')}.`;
      const range = expression.typeRange;
      const nearest = nearestSpelling(type, DATA_TYPES, 2);
      throw new QueryError('statement', message, { range, fix: nearest ? replacement(range, nearest) : undefined });
    }
    const operand = this.bind(expression.operand, place);
    if (operand.type === type && !isMissing(operand)) {
      return operand;
    }
    const guard = place.guard?.();
    return this.exprs.row(`cast ${type}`, {
      type,
      unit: isNumeric(type) ? operand.unit : undefined,
      inputs: guard ? [operand, guard] : [operand],
      guarded: guard !== undefined,
      syntax: expression,
      body: strictCast(operand.type, type),
    });
  }
}
