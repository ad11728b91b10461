import { columnName } from '../../language/column-name.ts';
import type { Expression, PathExpression } from '../../language/expression.ts';
import type { ResultColumn, Select } from '../../language/statement.ts';
import { partsOf } from '../../language/traversal.ts';
import { QueryError } from '../../diagnostics/errors.ts';
import { groupDigits } from '../../limits/limits.ts';
import { printPattern, ROOT } from '../../paths/pattern.ts';
import type { QueryContext } from '../context.ts';
import { isInnerSeries, type PlannedColumn } from '../plan/plan.ts';
import { type AlignAdvice, orAlign } from './align-fix.ts';
import { planPaging } from './clauses.ts';
import {
  type Chooser,
  countsRows,
  expandToOne,
  isResolved,
  slotsOf,
  tooManyColumns,
  type Variants,
  variantsOf,
} from './expansion.ts';
import type { Matches } from './matches.ts';
import { hasWildcard, stepsOf, withBarePaths } from './patterns.ts';
import { variantsPerDevice } from './per-device.ts';
import { type RankingCall, rankingOf } from './rankings.ts';
import { keyColumnOf } from './value-grouping.ts';

/** A result column whose type is not known yet. */
export interface ExpandedColumn extends Omit<PlannedColumn, 'type'> {
  readonly expression: Expression;
  /** It holds the value that GROUP BY VALUE groups by. */
  readonly isKey?: boolean;
  /** It is one of the candidates of a ranking. */
  readonly ranking?: RankingCall;
}

export interface Expander {
  readonly choose: Chooser;
  readonly matches: Matches;
  readonly align: AlignAdvice | undefined;
}

/**
 * Expands SELECT, applies SOFFSET and SLIMIT, and names the columns. `__endTime` comes first wherever it is written.
 * Neither it nor the key of GROUP BY VALUE counts for SOFFSET and SLIMIT.
 */
export function expandColumns(select: Select, expander: Expander, context: QueryContext): ExpandedColumn[] {
  const { limit, offset } = planPaging({ limit: select.slimit, offset: select.soffset }, 'SLIMIT', context);
  const { limits } = context.budget;
  const key = keyColumnOf(select);
  const columns: ExpandedColumn[] = [];
  let skip = offset;
  let taken = 0;
  for (const column of valueColumns(select)) {
    if (column === key) {
      const clause = { clause: 'GROUP BY VALUE', align: expander.align };
      const expression = expandToOne(key.expression, expander.choose, clause, context.functions);
      columns.push({ ...describe(expression, key.alias), isKey: true });
      continue;
    }
    const ranking = rankingOf(column.expression, context);
    const variants =
      ranking && select.align !== 'device'
        ? candidatesOf(ranking, expander.matches, context)
        : expand(ranking ? { ...column, expression: ranking.call.args[0] } : column, expander, context);
    checkAlias(column, Math.min(variants.count, ranking?.count ?? Infinity), expander.align);
    const count = Math.max(0, Math.min(variants.count - skip, limit - taken));
    if (taken + count > limits.columns) {
      throw tooManyColumns(taken + count, column.range, limits);
    }
    for (let index = skip; index < skip + count; index++) {
      context.budget.checkpoint();
      columns.push({ ...describe(variants.at(index), select.last ? undefined : column.alias), ranking });
    }
    taken += count;
    skip = Math.max(0, skip - variants.count);
  }
  const endTime = select.columns.find(({ expression }) => expression.kind === 'endTime');
  return endTime ? [{ ...describe(endTime.expression), role: 'endTime' }, ...columns] : columns;
}

/** It is decided from the text alone, so that the labels of an alert's instances do not change with the data. */
export function severalPerDevice(select: Select, context: QueryContext): boolean {
  const key = keyColumnOf(select);
  const columns = valueColumns(select).filter((column) => column !== key && column.expression.kind !== 'time');
  const slots = columns.flatMap(({ expression }) => slotsOf(expression, context.functions));
  const paths = slots.filter(({ call }) => !countsRows(call)).map(({ path }) => path);
  const hasDevices = select.from.length > 1 || select.inner?.align === 'device';
  const canMultiply = hasDevices || [...select.from, ...paths].some(hasWildcard);
  const pairsByDevice = select.align === 'device' || columns.every(({ expression }) => rankingOf(expression, context));
  return (
    columns.length > 1 ||
    paths.some(({ steps }) => steps.at(-1)?.kind !== 'name') ||
    (paths.length > 1 && canMultiply && !pairsByDevice)
  );
}

function valueColumns({ columns }: Select): ResultColumn[] {
  return columns.filter(({ expression }) => expression.kind !== 'endTime');
}

function candidatesOf({ call }: RankingCall, matches: Matches, context: QueryContext): Variants {
  const candidates = variantsPerDevice(call.args[0], matches, context);
  return { count: candidates.length, widest: candidates.length, at: (index) => candidates[index] };
}

function expand({ expression, range }: ResultColumn, { choose, align }: Expander, context: QueryContext): Variants {
  const choices = new Map(slotsOf(expression, context.functions).map((slot) => [slot, choose(slot)]));
  const variants = variantsOf(expression, [...choices.keys()], (slot) => choices.get(slot) ?? []);
  const spansDevices = (paths: readonly PathExpression[]): boolean =>
    paths.some((path) => deviceOf(path) !== deviceOf(paths[0]));
  if (choices.size > 1 && variants.count > 1 && [...choices.values()].filter(spansDevices).length > 1) {
    const advice = align ? `To compute it within each device, ${align.advice}` : 'Name one device in each path';
    const text = `Each path expands on its own, so this pairs series of different devices. ${advice}.`;
    context.notify({ severity: 'warning', topic: 'devices crossed', text, range, fix: align?.fix });
  }
  return variants;
}

function checkAlias({ alias, range }: ResultColumn, count: number, align: AlignAdvice | undefined): void {
  if (alias !== undefined && count > 1) {
    const message = `The alias "${alias}" would name ${groupDigits(count)} columns. Remove it, or select one series${orAlign(align)}.`;
    throw new QueryError('statement', message, { range, fix: align?.fix });
  }
}

function describe(expression: Expression, alias?: string): ExpandedColumn {
  const parts = partsOf(expression);
  const devices = new Set(parts.filter(isResolved).map(deviceOf));
  // A total has no device even while only one device matches, so that its labels do not depend on the data.
  const isTotal = parts.some((part) => part.kind === 'call' && part.writtenArgs);
  const device = devices.size === 1 && !isTotal ? [...devices][0] : undefined;
  const name = alias ?? columnName(expression);
  const shortName = alias ?? (device === undefined ? name : columnName(withBarePaths(expression)));
  return { expression, name, shortName, aliased: alias !== undefined, device, role: 'value' };
}

function deviceOf(path: PathExpression): string | undefined {
  if (path.absolute) {
    return printPattern([ROOT, ...stepsOf(path).slice(0, -1)]);
  }
  const info = isResolved(path) ? path.series.at(0) : undefined;
  return info && isInnerSeries(info) ? info.device : undefined;
}
