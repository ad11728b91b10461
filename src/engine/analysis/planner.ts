// Binds a statement's expanded columns into the branches of its plan.

import { QueryError } from '../../diagnostics/errors.ts';
import type { Expression } from '../../language/expression.ts';
import { isNumeric } from '../../series/data-type.ts';
import type { QueryContext } from '../context.ts';
import { isMissing } from '../plan/bound-expression.ts';
import type { Branch, Plan, Ranked } from '../plan/plan.ts';
import { quoted } from './binding.ts';
import { type Choosers, type Outline, planBranch } from './branches.ts';
import { type DeviceChooser, eachDevice } from './choosers.ts';
import type { ExpandedColumn } from './columns.ts';
import { onDevice, orNull, slotsOf } from './expansion.ts';
import type { Matches } from './matches.ts';
import { bestOf, type RankingCall, scoreOf } from './rankings.ts';

/** A statement whose paths have been matched, and whose columns have been expanded. */
export interface ExpandedSelect {
  readonly settings: Omit<Plan, 'columns' | 'branches'>;
  readonly outline: Outline;
  readonly columns: readonly ExpandedColumn[];
  readonly matches: Matches;
  readonly choosers: Choosers;
  /** Under ALIGN BY DEVICE, the devices that take part. By default, all that have a selected measurement. */
  readonly devices?: readonly DeviceChooser[];
}

export function planColumns(expanded: ExpandedSelect, context: QueryContext): Plan {
  const byDevice = expanded.settings.statement.align === 'device';
  const select = byDevice ? { ...expanded, devices: devicesOf(expanded, context) } : expanded;
  const plan = bindColumns(select, context);
  return select.columns.some(({ ranking }) => ranking) ? { ...plan, ranked: planRanking(select, plan, context) } : plan;
}

function devicesOf({ columns, matches }: ExpandedSelect, context: QueryContext): DeviceChooser[] {
  const slots = columns.flatMap(({ expression }) => slotsOf(expression, context.functions));
  return eachDevice(matches)
    .filter(({ device }) => context.keepsDevice?.(device) ?? true)
    .filter(({ choose }) => slots.some((slot) => choose(slot).length > 0));
}

function bindColumns(select: ExpandedSelect, context: QueryContext): Plan {
  const { settings, columns } = select;
  const keyIndex = columns.findIndex(({ isKey }) => isKey);
  const keyColumn = keyIndex < 0 ? undefined : keyIndex;
  const branches = columns.some(({ role }) => role === 'value') ? planBranches(select, keyColumn, context) : [];
  return {
    ...settings,
    keyColumn,
    columns: columns.map(({ name, shortName, aliased, role, device }, index) => {
      const type = branches.find(({ outputs }) => !isMissing(outputs[index]))?.outputs[index].type ?? 'DOUBLE';
      return { name, shortName, aliased, role, device, type };
    }),
    branches,
  };
}

function planBranches(select: ExpandedSelect, keyColumn: number | undefined, context: QueryContext): Branch[] {
  const { outline, choosers, devices } = select;
  const columns = select.columns.map(({ expression }) => expression);
  if (!devices) {
    return [planBranch(outline, { columns, keyColumn }, choosers, context)];
  }
  return devices.map(({ device, choose }) => {
    const own = columns.map((column) => onDevice(column, choose, context.functions));
    const nullIfLacking = orNull(choose);
    const branch = planBranch(
      outline,
      { columns: own, keyColumn },
      { rows: nullIfLacking, results: nullIfLacking },
      context
    );
    return { device, ...branch };
  });
}

/** `plan` has all the candidates. */
function planRanking(select: ExpandedSelect, plan: Plan, context: QueryContext): Ranked {
  const { settings, outline, columns, devices } = select;
  const candidates = columns.flatMap((column, index) => {
    const { ranking, expression } = column;
    if (ranking && !isNumeric(plan.columns[index].type)) {
      const message = `${ranking.call.name} compares numbers, but ${quoted(expression)} is ${plan.columns[index].type}. Use another series, or convert it with CAST(x AS DOUBLE).`;
      throw new QueryError('statement', message, { range: expression.range });
    }
    return ranking ? { ...column, ranking } : [];
  });
  if (devices && candidates.length > 1) {
    const { name, range } = candidates[0].ranking.call;
    const message = `Under ALIGN BY DEVICE ${name} chooses devices by one measurement, but this matches ${candidates.length}. Name one, or remove ALIGN BY DEVICE.`;
    throw new QueryError('statement', message, { range });
  }

  const score = (expression: Expression, ranking: RankingCall): Expression =>
    settings.shape === 'points' ? scoreOf(expression, ranking) : expression;
  const scored = candidates.map((column, index) => ({
    ...column,
    name: String(index),
    expression: score(column.expression, column.ranking),
  }));
  const unpaged = { shape: 'aggregates', order: [], fill: undefined, offset: 0, limit: Infinity } as const;
  const scores = bindColumns(
    {
      ...select,
      settings: { ...settings, ...unpaged },
      outline: { ...outline, shape: 'aggregates', sortKeys: [] },
      columns: [...scored, ...columns.filter(({ isKey }) => isKey).map((key) => ({ ...key, name: 'key' }))],
    },
    context
  );
  return {
    scores,
    rankings: candidates.map(({ ranking }) => ranking),
    keepBest(scoreAt) {
      if (devices) {
        const best = bestOf(devices, candidates[0].ranking, (branch) => scoreAt(branch, 0));
        const sortsDevices = settings.order.some(({ key }) => key === 'device');
        return bindColumns(
          { ...select, devices: sortsDevices ? devices.filter((it) => best.includes(it)) : best },
          context
        );
      }
      const kept = columns.flatMap((column, index) => {
        const { ranking } = column;
        if (!ranking) {
          return column;
        }
        // A ranking's candidates stand together, and its best take the place of the first.
        if (columns[index - 1]?.ranking === ranking) {
          return [];
        }
        const rivals = candidates.filter((candidate) => candidate.ranking === ranking);
        const first = candidates.indexOf(rivals[0]);
        return bestOf(rivals, ranking, (rival) => scoreAt(0, first + rival));
      });
      return bindColumns({ ...select, columns: kept }, context);
    },
  };
}
