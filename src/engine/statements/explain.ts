import { columnName } from '../../language/column-name.ts';
import type { Expression } from '../../language/expression.ts';
import { printExpression } from '../../language/print.ts';
import type { SortKey } from '../../language/statement.ts';
import { groupDigits } from '../../limits/limits.ts';
import type { TimeRange } from '../../time/time-range.ts';
import { formatTime, type Zone } from '../../time/zone.ts';
import type { Expansion, Plan, Ranked } from '../plan/plan.ts';
import type { Period } from '../../time/clock.ts';
import type { ExplainStep } from '../result.ts';
import { subexpressionsOf } from '../plan/bound-expression.ts';
import type { Run } from './stages.ts';

const MAX_NAMED = 5;
const UNITS = { d: 86_400_000, h: 3_600_000, m: 60_000, s: 1000, ms: 1 };

type Detail = string | false | undefined;

/** What a statement did, in the order in which it did it. */
export function explain(run: Run, zone: Zone): ExplainStep[] {
  const { plan, result, inner, ranked } = run;
  const { statement, branches, offset, limit } = plan;
  const { seriesRead, pointsRead, pushdownSteps } = result.statistics;
  const series = result.series();
  const pointsReturned = series.reduce((sum, { points }) => sum + points.times.length, 0);
  const first = branches.at(0);
  const parts = subexpressionsOf(first?.outputs ?? []);
  const calls = parts.filter(({ kind }) => kind === 'sequence');
  const totals = parts.filter((expr) => expr.kind === 'row' && expr.record?.acrossDevices);
  const computed = first?.outputs.filter((expr) => expr.kind === 'row' && !totals.includes(expr)) ?? [];
  const shownForFirst = branches.length > 1 ? ', as is shown here for the first' : '';
  const paging = [
    offset > 0 && `Skip ${counted(offset, 'row')}`,
    limit < Infinity && `Keep at most ${counted(limit, 'row')}`,
  ];
  return [
    ...(inner ? explain(inner, zone).map(({ title, detail }) => ({ title: `FROM: ${title}`, detail })) : []),
    ...(inner ? [] : plan.expansions.map(describeExpansion)),
    ...steps({
      'Time range': describeRange(plan.range, zone),
      Rank: ranked && describeRanking(ranked, plan),
      Devices:
        statement.align === 'device' &&
        `Each of ${counted(branches.length, 'device')} is computed on its own${shownForFirst}`,
    }),
    ...(inner ? [] : pushdownSteps),
    ...steps({
      Read:
        !inner &&
        `${counted(pointsRead, 'point')}${seriesRead > 0 ? ` of ${counted(seriesRead, 'series', 'series')}` : ''}`,
      Filter: first?.filter && `Keep the rows where ${printExpression(first.filter.syntax)}`,
      Transform: calls.length > 0 && `Over whole series, compute ${listed(calls, nameOf)}`,
      Group: describeGrouping(plan, zone),
      'Group by value':
        plan.keyColumn !== undefined && `One group for each value of ${plan.columns[plan.keyColumn].name}`,
      Aggregate: first && first.aggregates.length > 0 && `Compute ${listed(first.aggregates, nameOf)}`,
      'Across devices':
        totals.length > 0 &&
        listed(totals, (expr) => `${nameOf(expr)} combines ${counted(expr.inputs.length, 'series', 'series')}`),
      'Filter groups': statement.having && `Keep the groups where ${printExpression(statement.having)}`,
      Compute: computed.length > 0 && `In each row, compute ${listed(computed, nameOf)}`,
      Newest: plan.shape === 'last' && 'Take the newest point of each series',
      Sort: statement.orderBy.length > 0 && `By ${statement.orderBy.map(describeSortKey).join(', then by ')}`,
      Fill: describeFill(plan),
      Page: paging.filter(Boolean).join('. '),
      Return: `${counted(pointsReturned, 'point')} in ${counted(series.length, 'series', 'series')}`,
    }),
  ];
}

function steps(details: Readonly<Record<string, Detail>>): ExplainStep[] {
  return Object.entries(details).flatMap(([title, detail]) => (detail ? { title, detail } : []));
}

function describeExpansion({ pattern, matches }: Expansion): ExplainStep {
  const names = matches.length > 0 && matches[0].id !== pattern ? `: ${listed(matches, ({ id }) => id)}` : '';
  return { title: 'Expand', detail: `${pattern} matches ${counted(matches.length, 'series', 'series')}${names}` };
}

function describeRanking({ rankings, scores }: Ranked, { statement, branches, columns }: Plan): string {
  const criteria = [...new Set(rankings)].map(({ count, best, by }) => `the ${count} with the ${best} ${by}`);
  const candidates = counted(rankings.length * scores.branches.length, 'series', 'series');
  const kept =
    statement.align === 'device' ? branches.map(({ device = '' }) => device) : columns.map(({ name }) => name);
  return `Of ${candidates}, keep ${criteria.join(' and ')}: ${listed(kept, String) || 'none has a value'}`;
}

function describeSortKey({ expression, direction }: SortKey): string {
  return `${printExpression(expression)}${direction === 'desc' ? ', falling' : ''}`;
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
      const offset = statement.grouping?.kind === 'time' && statement.grouping.offset;
      const moved = offset ? `, ${offset.duration.text} ${offset.negative ? 'earlier' : 'later'}` : '';
      return `Into windows of ${describePeriod(interval)}${every}, ${anchor}${moved}`;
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

function listed<T>(items: readonly T[], name: (item: T) => string): string {
  const more = items.length > MAX_NAMED ? ` and ${groupDigits(items.length - MAX_NAMED)} more` : '';
  return `${items.slice(0, MAX_NAMED).map(name).join(', ')}${more}`;
}

function counted(count: number, one: string, many = `${one}s`): string {
  return `${groupDigits(count)} ${count === 1 ? one : many}`;
}
