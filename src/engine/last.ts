import { valueAt } from '../series/column.ts';
import { type Series, slicePoints } from '../series/series.ts';
import { valueText } from '../series/value-text.ts';
import { LAST_COLUMNS } from './analysis/sort-keys.ts';
import type { Environment } from './environment.ts';
import type { Reader } from './evaluation/reading.ts';
import { Scope } from './evaluation/scope.ts';
import { takeRows } from './output/sheet.ts';
import { sortRows } from './output/sorting.ts';
import { tableOfRows } from './output/table.ts';
import type { Plan } from './plan.ts';
import type { Result } from './result.ts';
import type { SeriesTerm, Term } from './term.ts';

export async function lastPoints(
  plan: Plan,
  reader: Reader,
  environment: Environment
): Promise<Pick<Result, 'shape' | 'table' | 'curves'>> {
  const newest = await findNewest(plan, reader, environment);
  const found = plan.branches
    .flatMap(({ outputs }) => outputs)
    .flatMap((term, column) => {
      const series = newest.get(term);
      newest.delete(term);
      return series ? { ...plan.columns[column], unit: term.unit, series } : [];
    });
  const { columns } = tableOfRows(
    LAST_COLUMNS,
    found.map(({ name, type, series }) => [series.times[0], name, valueText(valueAt(series, 0), type), type])
  );
  const sheet = { times: columns[0].values, parts: new Float64Array(found.length), columns, sortKeys: columns };
  const rows = sortRows(sheet, plan.order, Infinity, environment.budget).subarray(
    plan.offset,
    plan.offset + plan.limit
  );
  return {
    shape: 'latest',
    table: () => ({
      length: rows.length,
      columns: columns.map((column) => ({ ...column, ...takeRows(column, rows) })),
    }),
    curves: () => Array.from(rows, (row) => found[row]),
  };
}

/** Looks further and further back, for the series that have not shown a point yet. */
async function findNewest(plan: Plan, reader: Reader, { budget }: Environment): Promise<Map<Term, Series>> {
  const { series: terms = [], filter } = plan.branches.at(0) ?? {};
  const infosOf = (some: readonly SeriesTerm[]): Array<SeriesTerm['info']> => some.map(({ info }) => info);
  const newest = new Map<Term, Series>();
  for (const range of terms.length > 0 ? await reader.slices(infosOf(terms), plan.range, true) : []) {
    const pending = terms.filter((term) => !newest.has(term));
    const stored = await reader.read(infosOf(pending), range);
    pending.forEach((term, index) => {
      const inputs = new Map([[term, stored[index]]]);
      const [series] = new Scope({ inputs, filter, backwards: false, budget }).evaluate([term]);
      const { length } = series.times;
      if (length > 0) {
        newest.set(term, slicePoints(series, length - 1, length));
      }
    });
  }
  return newest;
}
