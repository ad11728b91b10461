import type { PathExpression } from '../../language/expression.ts';
import type { Select } from '../../language/statement.ts';
import { ALL_TIME, movedRange, overlapOf } from '../../time/time-range.ts';
import type { QueryContext } from '../context.ts';
import type { Branch, Plan } from '../plan/plan.ts';
import { isMissing } from '../plan/bound-expression.ts';
import { resolveAliases } from './aliases.ts';
import { hasAggregate } from './bind-call.ts';
import { type Outline, planBranch } from './branches.ts';
import { eachDevice, eachMeasurement, eachPool, eachSeries } from './choosers.ts';
import { planFill, planGrouping, planPaging } from './clauses.ts';
import { expandColumns, severalPerDevice } from './columns.ts';
import { resolveDurations } from './durations.ts';
import { orNull, slotsOf, variantsOf } from './expansion.ts';
import { foldSelect, numberOf } from './folding.ts';
import { inlineFormulas } from './inlining.ts';
import { findMatches, type Matches } from './matches.ts';
import { patternsOf } from './patterns.ts';
import { checkClauses } from './rules.ts';
import { checkCalls, checkHasRows } from './signatures.ts';
import { planOrder } from './sort-keys.ts';
import { splitTimeBounds } from './time-bounds.ts';

/** Expands a statement's wildcards and checks it, without reading a point. */
export async function analyzeSelect(written: Select, context: QueryContext): Promise<Plan> {
  const { functions } = context;
  const isSeries = async (path: PathExpression): Promise<boolean> => {
    const found = await Promise.all(patternsOf(path, written.from).map((it) => context.store.match(it, context)));
    return found.some(({ length }) => length > 0);
  };
  const statement = await resolveDurations(foldSelect(written, context), isSeries, context);
  const select = resolveAliases(statement, functions);
  const { having, levels } = select;
  const { range: allowed, span, rest: where } = splitTimeBounds(select.where);
  const { order, expressions: sortKeys } = planOrder(select);
  const control = select.grouping && 'control' in select.grouping ? select.grouping.control : undefined;
  const selected = select.columns.map(({ expression }) => expression);
  const expressions = [...selected, where, control, having, ...sortKeys].filter((part) => part !== undefined);
  for (const expression of expressions) {
    checkCalls(expression, functions, context.notify);
    checkHasRows(expression);
  }
  const paths = expressions.flatMap((expression) => slotsOf(expression, functions)).map(({ path }) => path);
  checkClauses(select, paths);
  if (paths.length === 0) {
    const text = 'Time has no rows of its own. Select a series too, or ask for min_time(x) or max_time(x) of one.';
    context.notify({ severity: 'warning', text, range: selected[0].range });
  }

  const grouping = select.grouping && planGrouping(select.grouping, context);
  const aggregates =
    grouping ?? levels ?? selected.find((column) => hasAggregate(inlineFormulas(column, context), context)) ?? having;
  const shape = select.last ? 'last' : aggregates ? 'aggregates' : 'points';
  const byDevice = select.align === 'device';
  const filtering = where && !byDevice ? slotsOf(where, functions).map(({ path }) => path) : [];
  const matches = await findMatches(paths, new Set(filtering), select.from, context);
  const rows = eachSeries(matches);
  const results = levels
    ? eachPool(
        matches,
        levels.levels.map((level) => numberOf(level, context))
      )
    : rows;
  const columns = expandColumns(select, byDevice ? eachMeasurement(matches) : results, context);
  const outline = {
    shape,
    grouping,
    columns: columns.map(({ expression }) => expression),
    sortKeys,
    where,
    control,
    having,
  } as const;
  const hasValues = columns.some(({ role }) => role === 'value');
  const branches = !hasValues
    ? []
    : byDevice
      ? planDevices(outline, matches, context)
      : [planBranch(outline, { rows, results }, context)];

  const dashboard = context.ignoreRange ? undefined : context.range;
  const windowed = grouping?.kind === 'time' ? grouping.bounds : undefined;
  const isLeftOpen = grouping?.kind === 'time' && grouping.leftOpen;
  const windowedSpan = movedRange(windowed ?? ALL_TIME, isLeftOpen ? -1 : 0);
  return {
    statement,
    shape,
    expansions: matches.expansions,
    columns: columns.map(({ expression: _, ...column }, index) => ({
      ...column,
      type: branches.find(({ outputs }) => !isMissing(outputs[index]))?.outputs[index].type ?? 'DOUBLE',
    })),
    branches,
    range: [dashboard ?? ALL_TIME, windowed ?? ALL_TIME].reduce(overlapOf, allowed),
    span: [dashboard ?? ALL_TIME, windowedSpan].reduce(overlapOf, span),
    grouping,
    order,
    fill: select.fill && planFill(select.fill, context),
    ...planPaging(select, 'LIMIT', context),
    severalPerDevice: severalPerDevice(select, context),
  };
}

/** A device takes part if it has any of the selected measurements. Those that it lacks are null there. */
function planDevices(outline: Outline, matches: Matches, context: QueryContext): Branch[] {
  const slots = outline.columns.map((column) => slotsOf(column, context.functions));
  const allSlots = slots.flat();
  return eachDevice(matches)
    .filter(({ device }) => context.keepsDevice?.(device) ?? true)
    .filter(({ choose }) => allSlots.some((slot) => choose(slot).length > 0))
    .map(({ device, choose }) => {
      const own = orNull(choose);
      const columns = outline.columns.map((column, index) => variantsOf(column, slots[index], own).at(0));
      return { device, ...planBranch({ ...outline, columns }, { rows: own, results: own }, context) };
    });
}
