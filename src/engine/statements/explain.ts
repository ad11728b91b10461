import { columnName } from '../../language/column-name.ts';
import type { Expression } from '../../language/expression.ts';
import { printExpression } from '../../language/print.ts';
import { groupDigits } from '../../limits/limits.ts';
import type { TimeRange } from '../../time/time-range.ts';
import { formatTime, type Zone } from '../../time/zone.ts';
import type { Period, Plan } from '../plan/plan.ts';
import type { Result, ExplainStep } from '../result.ts';
import { subexpressionsOf } from '../plan/bound-expression.ts';

const MAX_NAMED = 5;
const UNITS = { d: 86_400_000, h: 3_600_000, m: 60_000, s: 1000, ms: 1 };

type Detail = string | false | undefined;

/** What a statement did, in the order in which it did it. */
export function explain(plan: Plan, result: Result, zone: Zone): ExplainStep[] {
  const { statement, branches, offset, limit } = plan;
  const { seriesRead, pointsRead, pushdownSteps } = result.statistics;
  const curves = result.series();
  const pointsReturned = curves.reduce((sum, { points }) => sum + points.times.length, 0);
  const first = branches.at(0);
  const calls = subexpressionsOf(first?.outputs ?? []).filter(({ kind }) => kind === 'sequence');
  const computed = first?.outputs.filter(({ kind }) => kind === 'row') ?? [];
  const steps = (details: Readonly<Record<string, Detail>>): ExplainStep[] =>
    Object.entries(details).flatMap(([title, detail]) => (detail ? { title, detail } : []));
  return [
    ...plan.expansions.map(({ pattern, matches }) => ({
      title: 'Expand',
      detail: `${pattern} matches ${counted(matches.length, 'series', 'series')}${
        matches.length > 0 && matches[0].id !== pattern ? `: ${some(matches, ({ id }) => id)}` : ''
      }`,
    })),
    ...steps({
      'Time range': describeRange(plan.range, zone),
      Devices:
        statement.align === 'device' &&
        `Each of ${counted(branches.length, 'device')} is computed on its own${branches.length > 1 ? ', as is shown here for the first' : ''}`,
    }),
    ...pushdownSteps,
    ...steps({
      Read: `${counted(pointsRead, 'point')}${seriesRead > 0 ? ` of ${counted(seriesRead, 'series', 'series')}` : ''}`,
      Filter: first?.filter && `Keep the rows where ${printExpression(first.filter.syntax)}`,
      Transform: calls.length > 0 && `Over whole series, compute ${some(calls, nameOf)}`,
      Group: describeGrouping(plan, zone),
      Aggregate: first && first.aggregates.length > 0 && `Compute ${some(first.aggregates, nameOf)}`,
      'Filter groups': statement.having && `Keep the groups where ${printExpression(statement.having)}`,
      Compute: computed.length > 0 && `In each row, compute ${some(computed, nameOf)}`,
      Newest: plan.shape === 'last' && 'Take the newest point of each series',
      Sort:
        statement.orderBy.length > 0 &&
        `By ${statement.orderBy.map(({ expression, direction }) => `${printExpression(expression)}${direction === 'desc' ? ', falling' : ''}`).join(', then by ')}`,
      Fill: describeFill(plan),
      Page: [
        offset > 0 && `Skip ${counted(offset, 'row')}`,
        limit < Infinity && `Keep at most ${counted(limit, 'row')}`,
      ]
        .filter(Boolean)
        .join('. '),
      Return: `${counted(pointsReturned, 'point')} in ${counted(curves.length, 'series', 'series')}`,
    }),
  ];
}

function describeRange({ start, end }: TimeRange, zone: Zone): string {
  if (start >= end) {
    return 'Empty: the time conditions leave no instant';
  }
  const from = Number.isFinite(start) ? formatTime(start, zone) : 'the first point';
  const to = Number.isFinite(end) ? formatTime(end - 1, zone) : 'the last point';
  return `From ${from} to ${to}`;
}

function describeGrouping({ grouping, statement }: Plan, zone: Zone): Detail {
  const control = statement.grouping && 'control' in statement.grouping && printExpression(statement.grouping.control);
  switch (grouping?.kind) {
    case 'time': {
      const { interval, step, bounds, leftOpen } = grouping;
      const every = describePeriod(step) === describePeriod(interval) ? '' : `, one every ${describePeriod(step)}`;
      const anchor = bounds
        ? `counted from ${formatTime(bounds.start - Number(leftOpen), zone)}`
        : `by the clock in ${zone.name}`;
      return `Into windows of ${describePeriod(interval)}${every}, ${anchor}`;
    }
    case 'variation':
      return `A group lasts while ${control} stays ${grouping.delta > 0 ? `within ${grouping.delta} of` : 'at'} its first value`;
    case 'condition':
      return `Into runs of rows where ${control}, whose length is ${grouping.operator} ${grouping.length}`;
    case 'session':
      return `A pause of more than ${describePeriod({ months: 0, milliseconds: grouping.gap })} starts a new group`;
    case 'count':
      return `Into groups of ${counted(grouping.size, 'row')}`;
    case undefined:
      return statement.levels && 'Pool the series whose paths agree at the given levels';
  }
}

function describeFill({ fill }: Plan): Detail {
  if (fill?.kind === 'constant') {
    return `Replace nulls with ${printExpression(fill.value)}`;
  }
  return (
    fill && `Replace nulls with ${fill.kind === 'previous' ? 'the value before' : 'a line between their neighbours'}`
  );
}

function describePeriod({ months, milliseconds }: Period): string {
  const [unit, length] = Object.entries(UNITS).find(([, size]) => milliseconds % size === 0) ?? ['ms', 1];
  return `${months > 0 ? `${months}mo` : ''}${milliseconds > 0 || months === 0 ? `${milliseconds / length}${unit}` : ''}`;
}

function nameOf({ syntax }: { syntax: Expression }): string {
  return columnName(syntax);
}

function some<T>(items: readonly T[], name: (item: T) => string): string {
  const more = items.length > MAX_NAMED ? ` and ${groupDigits(items.length - MAX_NAMED)} more` : '';
  return `${items.slice(0, MAX_NAMED).map(name).join(', ')}${more}`;
}

function counted(count: number, one: string, many = `${one}s`): string {
  return `${groupDigits(count)} ${count === 1 ? one : many}`;
}
