import { TIMELESS } from '../../engine/evaluation/aggregation.ts';
import type { AggregateTerm, Term } from '../../engine/term.ts';
import { columnName } from '../../language/column-name.ts';
import type { Series } from '../../series/series.ts';
import { SeriesBuilder } from '../../series/series-builder.ts';
import { type Recipe, recipeFor, UNTRUSTED } from './recipes.ts';
import { askFigures, type FigureValues, type Rows, type Server } from './server-figures.ts';

/** Those of the aggregates that the server could give, as the engine would have computed them. */
export async function aggregateOnServer(
  terms: readonly AggregateTerm[],
  rows: Rows,
  server: Server
): Promise<Map<Term, Series>> {
  const planned = terms.flatMap((term) => {
    const recipe = recipeFor(term);
    return recipe ? { term, recipe } : [];
  });
  const figures = planned.flatMap(({ recipe }) => recipe.figures.flat());
  const found = await askFigures(figures, rows, server);
  const answers = new Map<Term, Series>();
  for (const { term, recipe } of planned) {
    if (recipe.figures.flat().some(({ sql }) => !found.has(sql))) {
      continue;
    }
    const pool = recipe.figures.map((own) => own.map(({ sql }) => found.get(sql) ?? []));
    const series = combine(term, recipe, pool, rows.windows?.starts ?? TIMELESS);
    server.context.budget.checkpoint();
    if (series) {
      answers.set(term, series);
    } else {
      server.attempts.keptHere(`${columnName(term.expression)} met a NaN or an infinity, which the server mishandles`);
    }
  }
  return answers;
}

function combine(
  { type }: Term,
  recipe: Recipe,
  pool: ReadonlyArray<readonly FigureValues[]>,
  times: Float64Array
): Series | undefined {
  const builder = new SeriesBuilder(type, times.length);
  for (let window = 0; window < times.length; window++) {
    const members = pool.filter(([counts]) => counts[window]).map((own) => own.map((values) => values[window]));
    const value = recipe.combine(members);
    if (value === UNTRUSTED) {
      return undefined;
    }
    if (value !== null) {
      builder.add(times[window], value);
    }
  }
  return builder.build();
}
