import { TIMELESS } from '../../engine/evaluation/aggregation.ts';
import type { AggregateTerm, Term } from '../../engine/term.ts';
import { columnName } from '../../language/column-name.ts';
import { indexAtOrAfter, type Series } from '../../series/series.ts';
import { SeriesBuilder } from '../../series/series-builder.ts';
import { type Recipe, recipeFor, UNTRUSTED } from './recipes.ts';
import { askFigures, type FigureValues, type Rows, type Server } from './server-figures.ts';
import { panesOf, type Windows, windowRuns } from './windows.ts';

const MOST_RUNS = 400;
const MOST_MERGES = 5_000_000;

/** For each window, its first pane and the one after its last. */
type Spans = ReadonlyArray<readonly [number, number]>;

/** Those of the aggregates that the server could give, as the engine would have computed them. */
export async function aggregateOnServer(
  terms: readonly AggregateTerm[],
  { windows, ...rows }: Rows,
  server: Server
): Promise<Map<Term, Series>> {
  const answers = new Map<Term, Series>();
  const panes = windows && panesOf(windows);
  const spans = windows && panes ? spansOf(windows, panes) : ([[0, 1]] as const);
  const merges = spans.reduce((sum, [from, to]) => sum + to - from - 1, 0);
  if (merges > MOST_MERGES || (panes && windowRuns(panes).length > MOST_RUNS)) {
    return answers;
  }
  const planned = terms.flatMap((term) => {
    const recipe = recipeFor(term, merges > 0);
    return recipe ? { term, recipe } : [];
  });
  const figures = planned.flatMap(({ recipe }) => recipe.figures.flat());
  const found = await askFigures(figures, { ...rows, windows: panes }, server);
  for (const { term, recipe } of planned) {
    if (recipe.figures.flat().some(({ sql }) => !found.has(sql))) {
      continue;
    }
    const pool = recipe.figures.map((own) => own.map(({ sql }) => found.get(sql) ?? []));
    const series = combine(term, recipe, pool, spans, windows?.starts ?? TIMELESS);
    server.context.budget.checkpoint();
    if (series) {
      answers.set(term, series);
    } else {
      server.attempts.keptHere(`${columnName(term.expression)} met a NaN or an infinity, which the server mishandles`);
    }
  }
  return answers;
}

function spansOf({ starts, ends }: Windows, panes: Windows): Spans {
  return Array.from(starts, (start, i) => [indexAtOrAfter(panes.starts, start), indexAtOrAfter(panes.starts, ends[i])]);
}

function combine(
  { type }: Term,
  recipe: Recipe,
  pool: ReadonlyArray<readonly FigureValues[]>,
  spans: Spans,
  times: Float64Array
): Series | undefined {
  const builder = new SeriesBuilder(type, times.length);
  for (let window = 0; window < times.length; window++) {
    const members = [];
    for (const figures of pool) {
      for (let pane = spans[window][0]; pane < spans[window][1]; pane++) {
        if (figures[0][pane]) {
          members.push(figures.map((values) => values[pane]));
        }
      }
    }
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
