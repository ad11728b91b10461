import type { PathExpression } from '../../language/expression.ts';
import { printPath } from '../../series/path.ts';
import { printPattern } from '../../series/pattern.ts';
import type { SeriesInfo } from '../../series/store.ts';
import type { Environment } from '../environment.ts';
import type { Expansion } from '../plan.ts';
import { unknownSeriesNotice } from './nearest-path.ts';
import { patternsOf } from './patterns.ts';

const MOST_WARNINGS = 5;

export interface Matches {
  readonly expansions: readonly Expansion[];
  /** In the order of FROM, and then by path. */
  of(path: PathExpression): readonly SeriesInfo[];
}

/** Asks the store about each distinct pattern once, and warns of the paths that match nothing. */
export async function findMatches(
  paths: readonly PathExpression[],
  from: readonly PathExpression[],
  environment: Environment
): Promise<Matches> {
  const byPattern = new Map<string, readonly SeriesInfo[]>();
  const byPath = new Map<PathExpression, readonly SeriesInfo[]>();
  let warnings = 0;
  for (const path of paths) {
    environment.budget.checkpoint();
    const patterns = patternsOf(path, from);
    const known = byPattern.size;
    const found: Array<readonly SeriesInfo[]> = [];
    for (const pattern of patterns) {
      const printed = printPattern(pattern);
      const matches = byPattern.get(printed) ?? (await environment.store.match(pattern, environment));
      byPattern.set(printed, matches);
      found.push(matches);
    }
    const all = found.length === 1 ? found[0] : found.flat();
    byPath.set(path, path.absolute ? all : onKeptDevices(all, environment));
    if (all.length === 0 && byPattern.size > known && warnings++ < MOST_WARNINGS) {
      environment.notify(await unknownSeriesNotice(patterns[0], path.range, environment));
    }
  }
  return {
    expansions: [...byPattern].map(([pattern, matches]) => ({ pattern, matches })),
    of: (path) => byPath.get(path) ?? [],
  };
}

function onKeptDevices(series: readonly SeriesInfo[], { keepsDevice, notify }: Environment): readonly SeriesInfo[] {
  const kept = keepsDevice ? series.filter(({ path }) => keepsDevice(printPath(path.slice(0, -1)))) : series;
  if (kept.length === 0 && series.length > 0) {
    const text = `The dashboard's filter on device leaves out ${series[0].id}${series.length > 1 ? ' and the rest' : ''}.`;
    notify({ severity: 'info', text, topic: 'device filter' });
  }
  return kept;
}
