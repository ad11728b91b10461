import type { Case, Expression, Logic, Unary } from '../../language/expression.ts';
import { DATA_TYPES, isNumeric } from '../../series/data-type.ts';
import { QueryError } from '../../series/errors.ts';
import { allTrue, anyTrue, firstTrue, not, onlyLastTrue, threeValued } from '../operators/logic.ts';
import { isMissing, type Term } from '../term.ts';
import { bindAs, type Binding, familyOf, type Place } from './binding.ts';
import { conjunctsOf } from './time-bounds.ts';

const BOOLEAN = ['BOOLEAN'] as const;

/**
 * WHERE or HAVING. Only true passes, so a null conjunct is as good as a false one, and the rows to test are those of
 * the sparsest conjunct.
 */
export function bindFilter(expression: Expression, place: Place, binding: Binding): Term {
  const inner = { ...place, inCondition: true, rowsOnly: place.name };
  const inputs = conjunctsOf(expression).map((conjunct) => bindAs(BOOLEAN, place.name, conjunct, inner, binding));
  return conjunction(inputs, expression, binding);
}

export function bindNot(expression: Unary, place: Place, binding: Binding): Term {
  const operand = binding.bind(expression.operand, place);
  if (operand.type !== 'BOOLEAN' && !isMissing(operand)) {
    const message = `NOT needs BOOLEAN, but what follows it is ${operand.type}. NOT binds tightly, so put a comparison in parentheses: NOT (a > 1).`;
    throw new QueryError('statement', message, { range: expression.range });
  }
  return negated(operand, expression, binding);
}

export function negated(term: Term, expression: Expression, { terms }: Binding): Term {
  return terms.row('not', { type: 'BOOLEAN', inputs: [term], expression, kernel: not });
}

export function bindLogic(expression: Logic, place: Place, binding: Binding): Term {
  const { kind, operands } = expression;
  const inputs = operands.map((operand) => bindAs(BOOLEAN, kind.toUpperCase(), operand, place, binding));
  const term = { type: 'BOOLEAN', inputs, expression } as const;
  if (place.inCondition) {
    return binding.terms.row(`three-valued ${kind}`, { ...term, needs: 'any', kernel: threeValued(kind) });
  }
  return kind === 'and'
    ? conjunction(inputs, expression, binding)
    : binding.terms.row('or', { ...term, kernel: anyTrue });
}

export function bindCase(expression: Case, outer: Place, binding: Binding): Term {
  const { subject, branches, otherwise } = expression;
  const place = { ...outer, rowsOnly: 'CASE' };
  const conditions = branches.map(({ when }) => {
    const { range } = when;
    const test: Expression = subject ? { kind: 'comparison', operator: '=', left: subject, right: when, range } : when;
    return bindAs(BOOLEAN, 'WHEN', test, { ...place, inCondition: true }, binding);
  });
  const taken = (branch: number): Term => {
    const own = conditions.at(branch) ?? binding.terms.constant('BOOLEAN', true, expression);
    const inputs = [...conditions.slice(0, branch), own];
    const here = binding.terms.row('branch', {
      type: 'BOOLEAN',
      needs: 'none',
      inputs,
      expression,
      kernel: onlyLastTrue,
    });
    return outer.guard ? conjunction([outer.guard(), here], expression, binding) : here;
  };

  let types: ReadonlyArray<Term['type']> = DATA_TYPES;
  const results = [...branches.map(({ then }) => then), ...(otherwise ? [otherwise] : [])].map((result, branch) => {
    const term = bindAs(
      types,
      'Like its other branches, this CASE',
      result,
      { ...place, guard: () => taken(branch) },
      binding
    );
    types = isMissing(term) ? types : familyOf(term.type);
    return term;
  });
  if (results.every(isMissing)) {
    return results[0];
  }
  const inputs = results.flatMap((result, branch) =>
    branch < conditions.length ? [conditions[branch], result] : result
  );
  const type = isNumeric(types[0]) ? 'DOUBLE' : types[0];
  return binding.terms.row('case', { type, needs: 'none', inputs, expression, kernel: firstTrue });
}

function conjunction(inputs: readonly Term[], expression: Expression, { terms }: Binding): Term {
  return inputs.length === 1
    ? inputs[0]
    : terms.row('and', { type: 'BOOLEAN', inputs, expression, kernel: allTrue(inputs.length) });
}
