import { replacement } from '../../diagnostics/fixes.ts';
import { durationWarning } from '../../language/durations.ts';
import type { Duration, DurationLiteral, Expression, Variable } from '../../language/expression.ts';
import { macroNamed, MACROS } from '../../language/macros.ts';
import { QueryError, type SourceRange } from '../../diagnostics/errors.ts';
import { nearestSpelling } from '../../diagnostics/spelling.ts';
import type { QueryContext } from '../context.ts';
import { numberLiteral } from './literals.ts';

const IN_TEXT = /\$(__(?:from|to|interval_ms|interval))\b|\$\{(__(?:from|to|interval_ms|interval))\}/g;

/** A macro's value in milliseconds. As in Grafana, `$__to` is the last instant of the range. */
export function macroNumber(variable: Variable, { range, intervalMs }: QueryContext): number {
  const macro = macroNamed(variable.text);
  if (macro === undefined || macro === '__timeFilter') {
    throw leftoverVariable(variable);
  }
  const values = {
    __from: range?.start,
    __to: range && range.end - 1,
    __interval: intervalMs,
    __interval_ms: intervalMs,
  };
  const value = values[macro];
  if (value === undefined || !Number.isFinite(value)) {
    const message = `${variable.text} needs a time range, and this statement has none. Give one with --from and --to.`;
    throw new QueryError('statement', message, { range: variable.range });
  }
  return value;
}

export function macroExpression(variable: Variable, context: QueryContext): Expression {
  const { range } = variable;
  if (macroNamed(variable.text) !== '__timeFilter') {
    return numberLiteral(macroNumber(variable, context), range);
  }
  const [low, high] = ['$__from', '$__to'].map((text) => macroExpression({ ...variable, text }, context));
  return { kind: 'between', negated: false, operand: { kind: 'time', range }, low, high, range };
}

/** Analysis reads every duration through this, which warns of those that are easily misread. */
export function durationLiteral(duration: Duration, context: QueryContext): DurationLiteral {
  if (duration.kind === 'duration') {
    const warning = durationWarning(duration);
    if (warning) {
      context.notify(warning);
    }
    return duration;
  }
  const milliseconds = macroNumber(duration, context);
  return { kind: 'duration', text: `${milliseconds}ms`, years: 0, months: 0, milliseconds, range: duration.range };
}

/** Fills in the macros of an attribute's value, where `$__interval` is a duration with its unit. */
export function macrosInText(text: string, range: SourceRange, context: QueryContext): string {
  return text.replace(IN_TEXT, (_, plain: string | undefined, braced: string) => {
    const name = plain ?? braced;
    const value = macroNumber({ kind: 'variable', text: `$${name}`, range }, context);
    return name === '__interval' ? `${value}ms` : String(value);
  });
}

export function leftoverVariable(variable: Variable): QueryError {
  const { text, range } = variable;
  if (macroNamed(text)) {
    return new QueryError('statement', `${text} cannot stand here. Write a plain value in its place.`, { range });
  }
  const suggestion = text.includes('__')
    ? nearestSpelling(
        text,
        Object.keys(MACROS).map((name) => `$${name}`)
      )
    : undefined;
  const advice = suggestion
    ? `Did you mean ${suggestion}?`
    : 'Only a dashboard that defines a variable fills it in: in an alert rule, a public dashboard or the command, write the value itself.';
  const fix = suggestion === undefined ? undefined : replacement(range, suggestion);
  return new QueryError('statement', `The variable ${text} has no value here. ${advice}`, { range, fix });
}
