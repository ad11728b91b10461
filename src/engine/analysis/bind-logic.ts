import type { Case, Expression, Logic, Unary } from '../../language/expression.ts';
import { DATA_TYPES, isNumeric } from '../../series/data-type.ts';
import { QueryError } from '../../diagnostics/errors.ts';
import { allTrue, anyTrue, firstTrue, not, onlyLastTrue, threeValued } from '../operators/logic.ts';
import { isMissing, type BoundExpression } from '../plan/bound-expression.ts';
import { bindAs, type Binding, familyOf, type BindContext } from './binding.ts';
import { conjunctsOf } from './time-bounds.ts';

const BOOLEAN = ['BOOLEAN'] as const;

/**
 * WHERE or HAVING. Only true passes, so a null conjunct is as good as a false one, and the rows to test are those of
 * the sparsest conjunct.
 */
export function bindFilter(expression: Expression, place: BindContext, binding: Binding): BoundExpression {
  const inner = { ...place, inCondition: true, rowsOnly: place.name };
  const inputs = conjunctsOf(expression).map((conjunct) => bindAs(BOOLEAN, place.name, conjunct, inner, binding));
  return conjunction(inputs, expression, binding);
}

export function bindNot(expression: Unary, place: BindContext, binding: Binding): BoundExpression {
  const operand = binding.bind(expression.operand, place);
  if (operand.type !== 'BOOLEAN' && !isMissing(operand)) {
    const message = `NOT needs BOOLEAN, but what follows it is ${operand.type}. NOT binds tightly, so put a comparison in parentheses: NOT (a > 1).`;
    throw new QueryError('statement', message, { range: expression.range });
  }
  return negated(operand, expression, binding);
}

export function negated(expr: BoundExpression, expression: Expression, { exprs }: Binding): BoundExpression {
  return exprs.row('not', { type: 'BOOLEAN', inputs: [expr], syntax: expression, body: not });
}

export function bindLogic(expression: Logic, place: BindContext, binding: Binding): BoundExpression {
  const { kind, operands } = expression;
  const inputs = operands.map((operand) => bindAs(BOOLEAN, kind.toUpperCase(), operand, place, binding));
  const expr = { type: 'BOOLEAN', inputs, syntax: expression } as const;
  if (place.inCondition) {
    return binding.exprs.row(`three-valued ${kind}`, { ...expr, needs: 'any', body: threeValued(kind) });
  }
  return kind === 'and'
    ? conjunction(inputs, expression, binding)
    : binding.exprs.row('or', { ...expr, body: anyTrue(inputs.length) });
}

export function bindCase(expression: Case, outer: BindContext, binding: Binding): BoundExpression {
  const { subject, branches, otherwise } = expression;
  const place = { ...outer, rowsOnly: 'CASE' };
  const conditions = branches.map(({ when }) => {
    const { range } = when;
    const test: Expression = subject ? { kind: 'comparison', operator: '=', left: subject, right: when, range } : when;
    return bindAs(BOOLEAN, 'WHEN', test, { ...place, inCondition: true }, binding);
  });
  const taken = (branch: number): BoundExpression => {
    const own = conditions.at(branch) ?? binding.exprs.constant('BOOLEAN', true, expression);
    const inputs = [...conditions.slice(0, branch), own];
    const here = binding.exprs.row('branch', {
      type: 'BOOLEAN',
      needs: 'none',
      inputs,
      syntax: expression,
      body: onlyLastTrue,
    });
    return outer.guard ? conjunction([outer.guard(), here], expression, binding) : here;
  };

  let types: ReadonlyArray<BoundExpression['type']> = DATA_TYPES;
  const results = [...branches.map(({ then }) => then), ...(otherwise ? [otherwise] : [])].map((result, branch) => {
    const expr = bindAs(
      types,
      'Like its other branches, this CASE',
      result,
      { ...place, guard: () => taken(branch) },
      binding
    );
    types = isMissing(expr) ? types : familyOf(expr.type);
    return expr;
  });
  if (results.every(isMissing)) {
    return results[0];
  }
  const inputs = results.flatMap((result, branch) =>
    branch < conditions.length ? [conditions[branch], result] : result
  );
  const type = isNumeric(types[0]) ? 'DOUBLE' : types[0];
  return binding.exprs.row('case', { type, needs: 'none', inputs, syntax: expression, body: firstTrue });
}

function conjunction(inputs: readonly BoundExpression[], expression: Expression, { exprs }: Binding): BoundExpression {
  return inputs.length === 1
    ? inputs[0]
    : exprs.row('and', { type: 'BOOLEAN', inputs, syntax: expression, body: allTrue(inputs.length) });
}
