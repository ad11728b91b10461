import { TIMELESS } from '../../engine/evaluation/aggregation.ts';
import type { BoundAggregate, BoundExpression } from '../../engine/plan/bound-expression.ts';
import { columnName } from '../../language/column-name.ts';
import { indexAtOrAfter, type Series } from '../../series/series.ts';
import { SeriesBuilder } from '../../series/series-builder.ts';
import { type Recipe, recipeFor, UNTRUSTED } from './recipes.ts';
import { askFigures, type FigureValues, type Rows, type Server } from './server-figures.ts';
import { panesOf, type Windows, windowRuns } from './windows.ts';

const MAX_RUNS = 400;
const MAX_MERGES = 5_000_000;

/** For each window, its first pane and the one after its last. */
type Spans = ReadonlyArray<readonly [number, number]>;

/** Those of the aggregates that the server could give, as the engine would have computed them. */
export async function aggregateOnServer(
  exprs: readonly BoundAggregate[],
  { windows, ...rows }: Rows,
  server: Server
): Promise<Map<BoundExpression, Series>> {
  const answers = new Map<BoundExpression, Series>();
  const panes = windows && panesOf(windows);
  const spans = windows && panes ? spansOf(windows, panes) : ([[0, 1]] as const);
  const merges = spans.reduce((sum, [from, to]) => sum + to - from - 1, 0);
  if (merges > MAX_MERGES || (panes && windowRuns(panes).length > MAX_RUNS)) {
    return answers;
  }
  const planned = exprs.flatMap((expr) => {
    const recipe = recipeFor(expr, merges > 0);
    return recipe ? { expr, recipe } : [];
  });
  const figures = planned.flatMap(({ recipe }) => recipe.figures.flat());
  const found = await askFigures(figures, { ...rows, windows: panes }, server);
  for (const { expr, recipe } of planned) {
    if (recipe.figures.flat().some(({ sql }) => !found.has(sql))) {
      continue;
    }
    const pool = recipe.figures.map((own) => own.map(({ sql }) => found.get(sql) ?? []));
    const series = combine(expr, recipe, pool, spans, windows?.starts ?? TIMELESS);
    server.context.budget.checkpoint();
    if (series) {
      answers.set(expr, series);
    } else {
      server.attempts.keptHere(`${columnName(expr.syntax)} met a NaN or an infinity, which the server mishandles`);
    }
  }
  return answers;
}

function spansOf({ starts, ends }: Windows, panes: Windows): Spans {
  return Array.from(starts, (start, i) => [indexAtOrAfter(panes.starts, start), indexAtOrAfter(panes.starts, ends[i])]);
}

function combine(
  { type }: BoundExpression,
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
