import type { Constant, Expression, Instant, StringLiteral, Variable } from '../../language/expression.ts';
import type { Grouping, Select } from '../../language/statement.ts';
import { mapExpressions, rewrite } from '../../language/traversal.ts';
import { DAY } from '../../time/calendar.ts';
import { QueryError } from '../../diagnostics/errors.ts';
import { addMonthsInZone, fromWallTime } from '../../time/zone.ts';
import type { QueryContext } from '../context.ts';
import { numberLiteral } from './literals.ts';
import { durationLiteral, leftoverVariable, macroExpression, macroNumber, macrosInText } from './macros.ts';

export type Literal = Exclude<Constant, Instant | Variable>;

/** Replaces every macro and instant with its value, so that the statement means the same whenever it is run. */
export function foldSelect(select: Select, context: QueryContext): Select {
  const folded = mapExpressions(select, (expression) => foldExpression(expression, context));
  return { ...folded, grouping: folded.grouping && foldGrouping(folded.grouping, context) };
}

export function foldExpression(expression: Expression, context: QueryContext): Expression {
  const fold = (inner: Expression): Expression => foldExpression(inner, context);
  return rewrite(expression, (part) => {
    switch (part.kind) {
      case 'variable':
        return macroExpression(part, context);
      case 'instant':
        return foldConstant(part, context);
      case 'in':
        return {
          ...part,
          operand: fold(part.operand),
          items: part.items.map((item) => foldConstant(item, context)),
        };
      case 'call': {
        const attributes = part.attributes.map(({ key, value }) => ({ key, value: foldAttribute(value, context) }));
        return { ...part, args: part.args.map(fold), attributes };
      }
      default:
        return undefined;
    }
  });
}

export function foldConstant(constant: Constant, context: QueryContext): Literal {
  return constant.kind === 'instant' || constant.kind === 'variable'
    ? numberLiteral(numberOf(constant, context), constant.range)
    : constant;
}

export function numberOf(node: Exclude<Constant, { kind: 'string' | 'boolean' }>, context: QueryContext): number {
  switch (node.kind) {
    case 'number':
      return Number(node.text);
    case 'variable':
      return macroNumber(node, context);
    case 'instant':
      return timeOf(node, context);
  }
}

export function textOf(node: StringLiteral | Variable): string {
  if (node.kind === 'variable') {
    throw leftoverVariable(node);
  }
  return node.value;
}

function foldAttribute(node: StringLiteral | Variable, context: QueryContext): StringLiteral {
  const { range } = node;
  const written = node.kind === 'string' ? node.value : node.text;
  const value = macrosInText(written, range, context);
  if (node.kind === 'variable' && value === written) {
    throw leftoverVariable(node);
  }
  return { kind: 'string', value, range };
}

function foldGrouping(grouping: Grouping, context: QueryContext): Grouping {
  if (grouping.kind === 'session') {
    return { ...grouping, gap: durationLiteral(grouping.gap, context) };
  }
  if (grouping.kind !== 'time') {
    return grouping;
  }
  const { bounds, interval, step, offset } = grouping;
  return {
    ...grouping,
    bounds: bounds && {
      ...bounds,
      start: numberLiteral(numberOf(bounds.start, context), bounds.start.range),
      end: numberLiteral(numberOf(bounds.end, context), bounds.end.range),
    },
    interval: durationLiteral(interval, context),
    step: step && durationLiteral(step, context),
    offset: offset && { ...offset, duration: durationLiteral(offset.duration, context) },
  };
}

/** A month is a calendar month in either direction, and a year is 365 days. */
function timeOf({ base, shifts, range }: Instant, context: QueryContext): number {
  const { zone, now } = context;
  let time = base.kind === 'variable' ? macroNumber(base, context) : now;
  if (base.kind === 'datetime') {
    time = base.offset === undefined ? fromWallTime(base.wallTime, zone) : base.wallTime - base.offset;
  }
  for (const { sign, duration } of shifts) {
    const { years, months, milliseconds } = durationLiteral(duration, context);
    const direction = sign === '+' ? 1 : -1;
    time = addMonthsInZone(time, direction * months, zone) + direction * (years * 365 * DAY + milliseconds);
  }
  if (!Number.isSafeInteger(time)) {
    throw new QueryError('statement', 'This time lies beyond the calendar. Use a shorter duration.', { range });
  }
  return time;
}
