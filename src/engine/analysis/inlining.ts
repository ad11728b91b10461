import type { FormulaFunction } from '../../functions/framework/definition.ts';
import type { Call, Expression } from '../../language/expression.ts';
import { parseExpression } from '../../language/parse.ts';
import { operandsOf, rewrite, withOperands } from '../../language/traversal.ts';
import { QueryError } from '../../diagnostics/errors.ts';
import { groupDigits, limitError } from '../../limits/limits.ts';
import type { QueryContext } from '../context.ts';
import { withDurationsAsNumbers } from './durations.ts';
import { foldExpression } from './folding.ts';
import { bareName } from './patterns.ts';

const MAX_PARTS = 100_000;

interface Size {
  readonly parts: number;
  readonly depth: number;
}

const bodies = new WeakMap<FormulaFunction, Expression>();

/** Puts each formula's expression in the place of its call. What comes from a formula points at that call. */
export function inlineFormulas(expression: Expression, context: QueryContext): Expression {
  const { functions, budget } = context;
  // An input that a formula uses twice is one object in two places, so a short text can stand for a huge tree.
  const sizes = new Map<Expression, Size>();
  const inline = (root: Expression, inputs?: ReadonlyMap<string, Expression>, caller?: Call): Expression =>
    rewrite(root, (part) => {
      const formula = part.kind === 'call' ? functions.resolve(part) : undefined;
      if (part.kind === 'call' && formula?.kind === 'formula') {
        budget.checkpoint();
        const args = new Map(formula.inputs.map(({ name }, index) => [name, inline(part.args[index], inputs, caller)]));
        const inlined = inline(bodyOf(formula, context), args, caller ?? part);
        checkSize(sizeOf(inlined, sizes), caller ?? part, context);
        return inlined;
      }
      if (!caller) {
        return undefined;
      }
      const input = part.kind === 'path' ? inputs?.get(bareName(part) ?? '') : undefined;
      const operands = operandsOf(part).map((operand) => inline(operand, inputs, caller));
      return input ?? { ...withOperands(part, operands), range: caller.range };
    });
  return inline(expression);
}

/** A formula's text has no places in the statement, so warnings about it are not shown there. */
function bodyOf(formula: FormulaFunction, context: QueryContext): Expression {
  const body = bodies.get(formula) ?? parseExpression(formula.expression, context.budget.limits);
  bodies.set(formula, body);
  const quiet = { ...context, notify: () => {} };
  return withDurationsAsNumbers(foldExpression(body, quiet), quiet);
}

function sizeOf(expression: Expression, known: Map<Expression, Size>): Size {
  let size = known.get(expression);
  if (!size) {
    const operands = operandsOf(expression).map((operand) => sizeOf(operand, known));
    size = {
      parts: operands.reduce((sum, { parts }) => sum + parts, 1),
      depth: operands.reduce((deepest, { depth }) => Math.max(deepest, depth + 1), 0),
    };
    known.set(expression, size);
  }
  return size;
}

function checkSize({ parts, depth }: Size, { name, range }: Call, { budget: { limits } }: QueryContext): void {
  if (depth > limits.nesting) {
    const found = `With its formulas written out, ${name} is nested ${depth} deep`;
    throw limitError(limits, 'nesting', { found, advice: 'Use fewer formulas inside one another', range });
  }
  if (parts > MAX_PARTS) {
    const message = `With its formulas written out, ${name} has more than ${groupDigits(MAX_PARTS)} parts. Use fewer formulas inside one another.`;
    throw new QueryError('limit', message, { range });
  }
}
