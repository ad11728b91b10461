import type { Expression } from '../../language/expression.ts';
import { DATA_TYPES, NUMERIC_TYPES } from '../../series/data-type.ts';
import type { QueryContext } from '../context.ts';
import type { Branch, Plan } from '../plan/plan.ts';
import { hasAggregate } from './bind-call.ts';
import { bindFilter } from './bind-logic.ts';
import { Binder } from './binder.ts';
import { bindAs, type BindContext } from './binding.ts';
import { type Chooser, expandCondition, expandToOne } from './expansion.ts';
import { inlineFormulas } from './inlining.ts';

/** The expressions that each branch binds. Only the columns have been expanded. */
export interface Outline extends Pick<Plan, 'shape' | 'grouping'> {
  readonly columns: readonly Expression[];
  readonly sortKeys: readonly Expression[];
  readonly where?: Expression;
  readonly control?: Expression;
  readonly having?: Expression;
}

export interface Choosers {
  /** For WHERE and a grouping's control. */
  readonly rows: Chooser;
  /** For HAVING and ORDER BY, whose series GROUP BY LEVEL pools. */
  readonly results: Chooser;
}

export function planBranch(outline: Outline, choosers: Choosers, context: QueryContext): Branch {
  const { shape, grouping, where, control, having } = outline;
  const { functions } = context;
  const binder = new Binder(context);
  const inline = (expression: Expression): Expression => inlineFormulas(expression, context);
  const results = (name: string): BindContext => ({
    name,
    overGroups: shape === 'aggregates',
    timed: grouping !== undefined,
  });

  const outputs = outline.columns.map((column) => {
    context.budget.checkpoint();
    const inlined = inline(column);
    const unaggregated = shape === 'aggregates' && !hasAggregate(inlined, context) ? column : undefined;
    return binder.bind(inlined, { ...results('SELECT'), unaggregated });
  });
  const controlTypes =
    grouping?.kind === 'condition'
      ? (['BOOLEAN'] as const)
      : grouping?.kind === 'variation' && grouping.delta > 0
        ? NUMERIC_TYPES
        : DATA_TYPES;
  const controlPlace = {
    name: `GROUP BY ${grouping?.kind.toUpperCase()}`,
    inCondition: grouping?.kind === 'condition',
  };
  return {
    outputs,
    filter: where && bindFilter(inline(expandCondition(where, choosers.rows, context)), { name: 'WHERE' }, binder),
    control:
      control &&
      bindAs(
        controlTypes,
        controlPlace.name,
        inline(expandToOne(control, choosers.rows, controlPlace.name, functions)),
        controlPlace,
        binder
      ),
    having: having && bindFilter(inline(expandCondition(having, choosers.results, context)), results('HAVING'), binder),
    sortKeys: outline.sortKeys.map((key) =>
      binder.bind(inline(expandToOne(key, choosers.results, 'ORDER BY', functions)), results('ORDER BY'))
    ),
    aggregates: binder.exprs.aggregates,
    series: binder.exprs.series,
    lookups: binder.exprs.lookups,
  };
}
