import type { Expression } from '../../language/expression.ts';
import { DATA_TYPES, type DataType, NUMERIC_TYPES } from '../../series/data-type.ts';
import type { QueryContext } from '../context.ts';
import type { Branch, Plan } from '../plan/plan.ts';
import type { AlignAdvice } from './align-fix.ts';
import { hasAggregate } from './bind-call.ts';
import { bindFilter } from './bind-logic.ts';
import { Binder } from './binder.ts';
import { bindAs, type BindContext } from './binding.ts';
import { warnOfBridgedRows } from './bridged-rows.ts';
import { type Chooser, expandCondition, expandToOne } from './expansion.ts';
import { inlineFormulas } from './inlining.ts';

/** The clauses that each branch expands and binds. */
export interface Outline extends Pick<Plan, 'shape' | 'grouping'> {
  readonly sortKeys: readonly Expression[];
  readonly where?: Expression;
  readonly control?: Expression;
  readonly having?: Expression;
  readonly align: AlignAdvice | undefined;
}

/** A branch's columns, which have been expanded. */
export interface BranchColumns extends Pick<Plan, 'keyColumn'> {
  readonly columns: readonly Expression[];
}

export interface Choosers {
  /** For WHERE and a grouping's control. */
  readonly rows: Chooser;
  /** For HAVING and ORDER BY, whose series GROUP BY LEVEL pools. */
  readonly results: Chooser;
}

export function planBranch(
  outline: Outline,
  { columns, keyColumn }: BranchColumns,
  choosers: Choosers,
  context: QueryContext
): Branch {
  const { shape, grouping, where, control, having, align } = outline;
  const binder = new Binder(context);
  const inline = (expression: Expression): Expression => inlineFormulas(expression, context);
  const toOne = (expression: Expression, choose: Chooser, clause: string): Expression =>
    inline(expandToOne(expression, choose, { clause, align }, context.functions));
  const key = keyColumn === undefined ? undefined : inline(columns[keyColumn]);
  const groupKey = key && { syntax: key, expr: binder.bind(key, { name: 'GROUP BY VALUE' }) };
  const results = (name: string): BindContext => ({
    name,
    overGroups: shape === 'aggregates',
    timed: grouping !== undefined,
    groupKey,
  });

  const outputs = columns.map((column) => {
    context.budget.checkpoint();
    const inlined = inline(column);
    const unaggregated = shape === 'aggregates' && !hasAggregate(inlined, context) ? column : undefined;
    return binder.bind(inlined, { ...results('SELECT'), unaggregated });
  });
  const name = `GROUP BY ${grouping?.kind.toUpperCase()}`;
  const inControl = { name, inCondition: grouping?.kind === 'condition' };
  const branch = {
    outputs,
    filter: where && bindFilter(inline(expandCondition(where, choosers.rows, context)), { name: 'WHERE' }, binder),
    control: control
      ? bindAs(controlTypes(grouping), name, toOne(control, choosers.rows, name), inControl, binder)
      : groupKey?.expr,
    having: having && bindFilter(inline(expandCondition(having, choosers.results, context)), results('HAVING'), binder),
    sortKeys: outline.sortKeys.map((sortKey) =>
      binder.bind(toOne(sortKey, choosers.results, 'ORDER BY'), results('ORDER BY'))
    ),
    aggregates: binder.exprs.aggregates,
    series: binder.exprs.series,
    lookups: binder.exprs.lookups,
  };
  if (branch.filter && (grouping?.kind === 'time' || !grouping)) {
    warnOfBridgedRows(branch.aggregates, branch.filter, context);
  }
  return branch;
}

function controlTypes(grouping: Plan['grouping']): readonly DataType[] {
  if (grouping?.kind === 'condition') {
    return ['BOOLEAN'];
  }
  return grouping?.kind === 'variation' && grouping.delta > 0 ? NUMERIC_TYPES : DATA_TYPES;
}
