// Runs what a SELECT depends on before the SELECT itself: the statement in FROM, and the scores of a ranking.

import type { Ranking } from '../../functions/framework/definition.ts';
import { outerContext } from '../analysis/inner-statement.ts';
import type { QueryContext } from '../context.ts';
import type { Plan, Ranked } from '../plan/plan.ts';
import type { Result, Statistics } from '../result.ts';
import { runSelect } from './select.ts';

export interface Run {
  /** After any ranking, so with only the series that were chosen. */
  readonly plan: Plan;
  /** Its statistics count what all the stages read from the sources. */
  readonly result: Result;
  readonly inner?: Run;
  readonly ranked?: Ranked;
}

export async function runStages(written: Plan, context: QueryContext): Promise<Run> {
  if (!written.inner) {
    return runRanked(written, context);
  }
  const inner = await runStages({ ...written.inner, isInner: true }, inFull(context));
  const points = new Map(inner.result.series().map((series) => [keyOf(series.device, series.name), series.points]));
  const outer = outerContext(written.inner, context, ({ device, column }) => points.get(keyOf(device, column)));
  const run = await runRanked(written, outer);
  const statistics = { ...inner.result.statistics, reduced: run.result.statistics.reduced };
  return { ...run, inner, result: { ...run.result, statistics } };
}

async function runRanked(written: Plan, context: QueryContext): Promise<Run> {
  const { ranked, isInner } = written;
  if (!ranked) {
    return { plan: written, result: await runSelect(written, context) };
  }
  const { scores, rankings } = ranked;
  const scored = await runSelect({ ...scores, isInner: true }, inFull(context));
  const points = new Map(scored.series().map((series) => [keyOf(series.device, series.name), series.points]));
  const best = ranked.keepBest((branch, candidate) => {
    const { name, device = scores.branches[branch].device } = scores.columns[candidate];
    const values = points.get(keyOf(device, name))?.values;
    return values?.length ? scoreOf(values, rankings[candidate].by) : NaN;
  });
  const plan = { ...best, isInner };
  const result = await runSelect(plan, context);
  return { plan, ranked, result: { ...result, statistics: together(scored.statistics, result.statistics) } };
}

/** Results that another stage computes with must not be reduced for drawing. */
function inFull(context: QueryContext): QueryContext {
  return { ...context, pixels: undefined, downsampler: undefined };
}

function keyOf(device: string | undefined, column: string): string {
  return JSON.stringify([device, column]);
}

/** `values` has one value for each group, or only the score itself if the statement has no groups. */
function scoreOf(values: Float64Array, by: Ranking['by']): number {
  switch (by) {
    case 'avg':
      return values.reduce((sum, value) => sum + value) / values.length;
    case 'max':
      return values.reduce((highest, value) => Math.max(highest, value));
    case 'min':
      return values.reduce((lowest, value) => Math.min(lowest, value));
    case 'last':
      return values[values.length - 1];
  }
}

function together(first: Statistics, second: Statistics): Statistics {
  return {
    seriesRead: Math.max(first.seriesRead, second.seriesRead),
    pointsRead: first.pointsRead + second.pointsRead,
    reduced: second.reduced,
    pushdownSteps: [...first.pushdownSteps, ...second.pushdownSteps],
  };
}
