import { QueryError } from '../../diagnostics/errors.ts';
import { wrapInCall } from '../../diagnostics/fixes.ts';
import type { Expression } from '../../language/expression.ts';
import { partsOf } from '../../language/traversal.ts';
import { type DataType, isNumeric } from '../../series/data-type.ts';
import type { QueryContext } from '../context.ts';
import { quoted } from './binding.ts';
import { asWritten } from './expansion.ts';
import { inlineFormulas } from './inlining.ts';

/**
 * The error for an expression that has a value for each point, in a statement that aggregates. It advises the aggregate
 * that keeps the expression's meaning: steps are added up, and of a running total the last value counts.
 */
export function needsAggregate(
  expression: Expression,
  type: DataType,
  clause: string,
  context: QueryContext
): QueryError {
  const [outermost] = partsOf(inlineFormulas(expression, context)).flatMap((part) => {
    const record = part.kind === 'call' ? context.functions.resolve(part) : undefined;
    return record?.kind === 'sequence' ? [record] : [];
  });
  const name = isNumeric(type) ? (outermost?.summedUpBy ?? 'avg') : 'last_value';
  const written = quoted(asWritten(expression));
  const mayBeCounter = expression.kind === 'path' && isNumeric(type) && context.functions.isBuiltIn('increase');
  const counterAdvice = mayBeCounter ? `, or for what a counter has gained, increase(${written})` : '';
  const message = `${quoted(expression)} has a value for each point, but this statement aggregates, so ${clause} takes only aggregates. Wrap it in one, as in ${name}(${written})${counterAdvice}.`;
  const { range } = expression;
  return new QueryError('statement', message, {
    range,
    fix: { title: `Wrap in ${name}`, edits: wrapInCall(range, name) },
  });
}
