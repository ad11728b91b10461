import { columnName } from '../../language/column-name.ts';
import type { Expression, PathExpression } from '../../language/expression.ts';
import type { ResultColumn, Select } from '../../language/statement.ts';
import { partsOf } from '../../language/traversal.ts';
import { QueryError } from '../../diagnostics/errors.ts';
import { groupDigits } from '../../limits/limits.ts';
import { printPattern, ROOT } from '../../paths/pattern.ts';
import type { QueryContext } from '../context.ts';
import type { PlannedColumn } from '../plan/plan.ts';
import { planPaging } from './clauses.ts';
import {
  type Chooser,
  countsRows,
  isResolved,
  slotsOf,
  tooManyColumns,
  type Variants,
  variantsOf,
} from './expansion.ts';
import { hasWildcard, stepsOf, withBarePaths } from './patterns.ts';

/** A result column whose type is not known yet. */
export interface ExpandedColumn extends Omit<PlannedColumn, 'type'> {
  readonly expression: Expression;
}

/** Expands SELECT, applies SOFFSET and SLIMIT, and names the columns. `__endTime` comes first wherever it is written. */
export function expandColumns(select: Select, choose: Chooser, context: QueryContext): ExpandedColumn[] {
  const { limit, offset } = planPaging({ limit: select.slimit, offset: select.soffset }, 'SLIMIT', context);
  const { limits } = context.budget;
  const columns: ExpandedColumn[] = [];
  let skip = offset;
  for (const column of valueColumns(select)) {
    const variants = expand(column, choose, context);
    const count = Math.max(0, Math.min(variants.count - skip, limit - columns.length));
    if (columns.length + count > limits.columns) {
      throw tooManyColumns(columns.length + count, column.range, limits);
    }
    for (let index = skip; index < skip + count; index++) {
      context.budget.checkpoint();
      columns.push(describe(variants.at(index), select.last ? undefined : column.alias));
    }
    skip = Math.max(0, skip - variants.count);
  }
  const endTime = select.columns.find(({ expression }) => expression.kind === 'endTime');
  return endTime ? [{ ...describe(endTime.expression), role: 'endTime' }, ...columns] : columns;
}

/** It is decided from the text alone, so that the labels of an alert's instances do not change with the data. */
export function severalPerDevice(select: Select, { functions }: QueryContext): boolean {
  const columns = valueColumns(select).filter(({ expression }) => expression.kind !== 'time');
  const slots = columns.flatMap(({ expression }) => slotsOf(expression, functions));
  const paths = slots.filter(({ call }) => !countsRows(call)).map(({ path }) => path);
  const canMultiply = select.from.length > 1 || [...select.from, ...paths].some(hasWildcard);
  return (
    columns.length > 1 ||
    paths.some(({ steps }) => steps.at(-1)?.kind !== 'name') ||
    (paths.length > 1 && canMultiply && select.align !== 'device')
  );
}

function valueColumns({ columns }: Select): ResultColumn[] {
  return columns.filter(({ expression }) => expression.kind !== 'endTime');
}

function expand({ expression, alias, range }: ResultColumn, choose: Chooser, context: QueryContext): Variants {
  const choices = new Map(slotsOf(expression, context.functions).map((slot) => [slot, choose(slot)]));
  const variants = variantsOf(expression, [...choices.keys()], (slot) => choices.get(slot) ?? []);
  const spansDevices = (paths: readonly PathExpression[]): boolean =>
    paths.some((path) => deviceOf(path) !== deviceOf(paths[0]));
  const crossesDevices =
    choices.size > 1 && variants.count > 1 && [...choices.values()].filter(spansDevices).length > 1;
  if (alias !== undefined && variants.count > 1) {
    const message = `The alias "${alias}" would name ${groupDigits(variants.count)} columns. Remove it, select one series, or add ALIGN BY DEVICE.`;
    throw new QueryError('statement', message, { range });
  }
  if (crossesDevices) {
    context.notify({
      severity: 'warning',
      topic: 'devices crossed',
      text: 'Each path expands on its own, so this pairs series of different devices. To compute it within each device, add ALIGN BY DEVICE.',
      range,
    });
  }
  return variants;
}

function describe(expression: Expression, alias?: string): ExpandedColumn {
  const devices = new Set(partsOf(expression).filter(isResolved).map(deviceOf));
  const device = devices.size === 1 ? [...devices][0] : undefined;
  const name = alias ?? columnName(expression);
  const shortName = alias ?? (device === undefined ? name : columnName(withBarePaths(expression)));
  return { expression, name, shortName, aliased: alias !== undefined, device, role: 'value' };
}

function deviceOf(path: PathExpression): string | undefined {
  return path.absolute ? printPattern([ROOT, ...stepsOf(path).slice(0, -1)]) : undefined;
}
