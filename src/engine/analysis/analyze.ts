import type { Expression, PathExpression } from '../../language/expression.ts';
import type { Select } from '../../language/statement.ts';
import { mapExpressions } from '../../language/traversal.ts';
import { ALL_TIME, movedRange, overlapOf } from '../../time/time-range.ts';
import type { QueryContext } from '../context.ts';
import type { Plan } from '../plan/plan.ts';
import { resolveAliases } from './aliases.ts';
import { alignAdviceFor } from './align-fix.ts';
import { hasAggregate } from './bind-call.ts';
import type { Outline } from './branches.ts';
import { eachMeasurement, eachPool, eachSeries } from './choosers.ts';
import { planFill, planGrouping, planPaging } from './clauses.ts';
import { expandColumns, severalPerDevice } from './columns.ts';
import { resolveDurations } from './durations.ts';
import { slotsOf } from './expansion.ts';
import { foldSelect, numberOf } from './folding.ts';
import { inlineFormulas } from './inlining.ts';
import { checkInnerNames, checkInnerStatement, innerPrefix, outerContext } from './inner-statement.ts';
import { findMatches, type Matches } from './matches.ts';
import { patternsOf } from './patterns.ts';
import { expandAcross, findAcross } from './per-device.ts';
import { planColumns } from './planner.ts';
import { checkRankings } from './rankings.ts';
import { checkClauses } from './rules.ts';
import { checkCalls, checkHasRows } from './signatures.ts';
import { planOrder } from './sort-keys.ts';
import { splitTimeBounds } from './time-bounds.ts';
import { withKeyColumn } from './value-grouping.ts';
import { warnOfWideCondition } from './wide-conditions.ts';

/** Expands a statement's wildcards and checks it, without reading a point. */
export async function analyzeSelect(written: Select, context: QueryContext): Promise<Plan> {
  written.warnings?.forEach(context.notify);
  if (!written.inner) {
    return analyzeFrom(written, written.from, context);
  }
  checkInnerStatement(written.inner);
  const inner = await analyzeSelect(written.inner, context);
  const withInner = { ...written, inner: inner.statement };
  return { ...(await analyzeFrom(withInner, innerPrefix(inner.statement), outerContext(inner, context))), inner };
}

async function analyzeFrom(written: Select, from: readonly PathExpression[], context: QueryContext): Promise<Plan> {
  const isSeries = async (path: PathExpression): Promise<boolean> => {
    const found = await Promise.all(patternsOf(path, from).map((pattern) => context.store.match(pattern, context)));
    return found.some(({ length }) => length > 0);
  };
  const statement = await resolveDurations(foldSelect(written, context), isSeries, context);
  const select = resolveAliases(statement, context.functions);
  const { paths, across } = checkSelect(select, context);
  const matches = await matchPaths(select, paths, from, context);
  const align = alignAdviceFor(select, paths, across);
  const keyed = withKeyColumn(select, context);
  const expanded = across ? mapExpressions(keyed, (part) => expandAcross(part, matches, context)) : keyed;

  const { allowed, span, order, ...clauses } = clausesOf(expanded);
  const { levels, having } = expanded;
  const byDevice = select.align === 'device';
  if (clauses.where && !byDevice) {
    warnOfWideCondition('WHERE', clauses.where, { matches, align }, context);
  }
  if (having && !byDevice && !levels) {
    warnOfWideCondition('HAVING', having, { matches, align }, context);
  }

  const grouping = select.grouping && planGrouping(select.grouping, context);
  const shape = shapeOf(expanded, context);
  const rows = eachSeries(matches);
  const pooledLevels = levels?.levels.map((level) => numberOf(level, context));
  const results = pooledLevels ? eachPool(matches, pooledLevels) : rows;
  const choose = byDevice ? eachMeasurement(matches) : results;
  const columns = expandColumns(expanded, { choose, matches, align }, context);
  const outline: Outline = { shape, grouping, ...clauses, having, align };

  const dashboard = context.ignoreRange ? undefined : context.range;
  const windowed = grouping?.kind === 'time' ? grouping.bounds : undefined;
  const isLeftOpen = grouping?.kind === 'time' && grouping.leftOpen;
  const windowedSpan = movedRange(windowed ?? ALL_TIME, isLeftOpen ? -1 : 0);
  const settings = {
    statement,
    shape,
    expansions: matches.expansions,
    range: [dashboard ?? ALL_TIME, windowed ?? ALL_TIME].reduce(overlapOf, allowed),
    span: [dashboard ?? ALL_TIME, windowedSpan].reduce(overlapOf, span),
    grouping,
    order,
    fill: select.fill && planFill(select.fill, context),
    ...planPaging(select, 'LIMIT', context),
    severalPerDevice: severalPerDevice(expanded, context),
  };
  return planColumns({ settings, outline, columns, matches, choosers: { rows, results } }, context);
}

/** The clauses as the engine needs them: WHERE without its bounds on time, and ORDER BY without its fixed keys. */
function clausesOf(
  select: Select
): Pick<Outline, 'where' | 'control' | 'sortKeys'> & Pick<Plan, 'order' | 'span'> & { allowed: Plan['range'] } {
  const { range: allowed, span, rest: where } = splitTimeBounds(select.where);
  const { order, expressions: sortKeys } = planOrder(select);
  const control = select.grouping && 'control' in select.grouping ? select.grouping.control : undefined;
  return { allowed, span, where, control, order, sortKeys };
}

/** Makes the checks that need no series. Returns the paths that name series, and whether a function merges devices. */
function checkSelect(select: Select, context: QueryContext): { paths: PathExpression[]; across: boolean } {
  const { functions, notify } = context;
  const { where, control, sortKeys } = clausesOf(select);
  const selected = select.columns.map(({ expression }) => expression);
  const others = [where, control, select.valueGrouping?.key, select.having, ...sortKeys].filter(
    (part) => part !== undefined
  );
  for (const expression of [...selected, ...others]) {
    checkCalls(expression, functions, notify);
    checkHasRows(expression);
  }
  // The key of GROUP BY VALUE is always a column by now, or becomes one.
  const keyed = withKeyColumn(select, context).columns.map(({ expression }) => expression);
  const expressions: Expression[] = [...keyed, ...others.filter((part) => part !== select.valueGrouping?.key)];
  const paths = expressions.flatMap((expression) => slotsOf(expression, functions)).map(({ path }) => path);
  const across = expressions.map((expression) => findAcross(expression, context)).find(Boolean);
  checkClauses(select, paths, across);
  checkRankings(select, context);
  if (paths.length === 0) {
    const text = 'Time has no rows of its own. Select a series too, or ask for min_time(x) or max_time(x) of one.';
    notify({ severity: 'warning', text, range: selected[0].range });
  }
  return { paths, across: across !== undefined };
}

async function matchPaths(
  select: Select,
  paths: readonly PathExpression[],
  from: readonly PathExpression[],
  context: QueryContext
): Promise<Matches> {
  if (select.inner) {
    checkInnerNames(paths, select.inner);
    // The inner statement has already warned of any path that leaves a column without series.
    return findMatches(paths, new Set(), from, { ...context, notify: () => {} });
  }
  const { where } = select;
  const filtering = where && select.align !== 'device' ? slotsOf(where, context.functions) : [];
  return findMatches(paths, new Set(filtering.map(({ path }) => path)), from, context);
}

function shapeOf(
  { last, grouping, valueGrouping, levels, having, columns }: Select,
  context: QueryContext
): Plan['shape'] {
  if (last) {
    return 'last';
  }
  const aggregates = columns.some(({ expression }) => hasAggregate(inlineFormulas(expression, context), context));
  return aggregates || (grouping ?? valueGrouping ?? levels ?? having) ? 'aggregates' : 'points';
}
