// A bare word such as `1h` is a number of milliseconds, unless FROM has a series of that name.

import { QueryError } from '../../diagnostics/errors.ts';
import { fixedLengthOf } from '../../language/durations.ts';
import type { DurationLiteral, Expression, NumberLiteral, PathExpression } from '../../language/expression.ts';
import type { Select } from '../../language/statement.ts';
import { expressionsOf, mapExpressions, partsOf, rewrite } from '../../language/traversal.ts';
import type { QueryContext } from '../context.ts';
import { durationLiteral } from './macros.ts';
import { inputAt } from './signatures.ts';

export async function resolveDurations(
  select: Select,
  isSeries: (path: PathExpression) => Promise<boolean>,
  context: QueryContext
): Promise<Select> {
  const words = expressionsOf(select)
    .flatMap(partsOf)
    .filter((part) => part.kind === 'path')
    .filter(({ duration }) => duration);
  if (words.length === 0) {
    return select;
  }
  const series = new Set<Expression>();
  for (const word of words) {
    if (await isSeries(word)) {
      series.add(word);
    }
  }
  return mapExpressions(select, (expression) => withDurationsAsNumbers(expression, context, series));
}

/**
 * Replaces the words that are not among `series`. Where a constant would be refused, as a whole column or as the only
 * input of a call, the word stays a path. Where only a literal is allowed, it is always a number.
 */
export function withDurationsAsNumbers(
  root: Expression,
  context: QueryContext,
  series: ReadonlySet<Expression> = new Set()
): Expression {
  const replace = (part: Expression): Expression | undefined => {
    if (part.kind === 'call') {
      const record = context.functions.resolve(part);
      const args = part.args.map((arg, index) => {
        const literal = record && inputAt(record, index)?.literal ? signedDuration(arg, context) : undefined;
        const staysPath = arg.kind === 'path' && part.args.length === 1;
        return literal ?? (staysPath ? arg : rewrite(arg, replace));
      });
      return { ...part, args };
    }
    const isNumber = part.kind === 'path' && part !== root && !series.has(part);
    return isNumber && part.duration ? millisecondsOf(part.duration, 1, context) : undefined;
  };
  return rewrite(root, replace);
}

/** `1w` or `-1w`. */
function signedDuration(expression: Expression, context: QueryContext): NumberLiteral | undefined {
  const word = expression.kind === 'negate' ? expression.operand : expression;
  if (word.kind !== 'path' || !word.duration) {
    return undefined;
  }
  return { ...millisecondsOf(word.duration, word === expression ? 1 : -1, context), range: expression.range };
}

function millisecondsOf(duration: DurationLiteral, sign: 1 | -1, context: QueryContext): NumberLiteral {
  const { text, range } = duration;
  const length = fixedLengthOf(durationLiteral(duration, context));
  if (!Number.isSafeInteger(length)) {
    throw new QueryError('statement', `The duration ${text} is too long. Use a shorter one.`, { range });
  }
  return { kind: 'number', text: String(sign * length), duration: sign < 0 ? `-${text}` : text, range };
}
