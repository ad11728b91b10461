import { takeRows } from '../../functions/framework/vector.ts';
import { valueAt } from '../../series/column.ts';
import { type Series, slicePoints } from '../../series/series.ts';
import { valueText } from '../../series/value-text.ts';
import { LAST_COLUMNS } from '../analysis/sort-keys.ts';
import type { QueryContext } from '../context.ts';
import type { Reader } from '../evaluation/reading.ts';
import { Evaluator } from '../evaluation/evaluator.ts';
import { sortRows } from '../output/sorting.ts';
import { tableOfRows } from '../output/table.ts';
import type { Plan } from '../plan/plan.ts';
import type { Result } from '../result.ts';
import type { BoundSeries, BoundExpression } from '../plan/bound-expression.ts';

export async function lastPoints(
  plan: Plan,
  reader: Reader,
  context: QueryContext
): Promise<Pick<Result, 'shape' | 'table' | 'series'>> {
  const newest = await findNewest(plan, reader, context);
  const found = plan.branches
    .flatMap(({ outputs }) => outputs)
    .flatMap((expr, column) => {
      const series = newest.get(expr);
      newest.delete(expr);
      return series ? { ...plan.columns[column], unit: expr.unit, points: series } : [];
    });
  const { columns } = tableOfRows(
    LAST_COLUMNS,
    found.map(({ name, type, points }) => [points.times[0], name, valueText(valueAt(points, 0), type), type])
  );
  const origins = new Float64Array(found.length);
  const joined = { times: columns[0].values, origins, branches: origins, columns, sortKeys: columns };
  const rows = sortRows(joined, plan.order, Infinity, context.budget).subarray(plan.offset, plan.offset + plan.limit);
  return {
    shape: 'latest',
    table: () => ({
      length: rows.length,
      columns: columns.map((column) => ({ ...column, ...takeRows(column, rows) })),
    }),
    series: () => Array.from(rows, (row) => found[row]),
  };
}

/** Looks further and further back, for the series that have not shown a point yet. */
async function findNewest(plan: Plan, reader: Reader, { budget }: QueryContext): Promise<Map<BoundExpression, Series>> {
  const { series: exprs = [], filter } = plan.branches.at(0) ?? {};
  const infosOf = (some: readonly BoundSeries[]): Array<BoundSeries['info']> => some.map(({ info }) => info);
  const newest = new Map<BoundExpression, Series>();
  for (const range of exprs.length > 0 ? await reader.slices(infosOf(exprs), plan.range, true) : []) {
    const pending = exprs.filter((expr) => !newest.has(expr));
    const stored = await reader.read(infosOf(pending), range);
    pending.forEach((expr, index) => {
      const inputs = new Map([[expr, stored[index]]]);
      const [series] = new Evaluator({ inputs, filter, backwards: false, budget }).evaluate([expr]);
      const { length } = series.times;
      if (length > 0) {
        newest.set(expr, slicePoints(series, length - 1, length));
      }
    });
  }
  return newest;
}
