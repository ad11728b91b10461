import type { PathExpression } from '../../language/expression.ts';
import { printPath } from '../../paths/path.ts';
import { printPattern } from '../../paths/pattern.ts';
import type { SeriesInfo } from '../../store/store.ts';
import type { QueryContext } from '../context.ts';
import type { Expansion } from '../plan/plan.ts';
import { unknownSeriesNotice } from './nearest-path.ts';
import { patternsOf } from './patterns.ts';

const MAX_WARNINGS = 5;

export interface Matches {
  readonly expansions: readonly Expansion[];
  /** In the order of FROM, and then by path. */
  of(path: PathExpression): readonly SeriesInfo[];
  /** Whether a path that had to match under every prefix of FROM did not. */
  fallsShort(path: PathExpression): boolean;
}

/** Asks the store about each distinct pattern once. Warns of paths that match nothing, and of those that fall short. */
export async function findMatches(
  paths: readonly PathExpression[],
  neededEverywhere: ReadonlySet<PathExpression>,
  from: readonly PathExpression[],
  context: QueryContext
): Promise<Matches> {
  const byPattern = new Map<string, readonly SeriesInfo[]>();
  const byPath = new Map<PathExpression, readonly SeriesInfo[]>();
  const short = new Set<PathExpression>();
  const reported = new Set<string>();
  for (const path of paths) {
    context.budget.checkpoint();
    const patterns = patternsOf(path, from);
    const found: Array<readonly SeriesInfo[]> = [];
    for (const pattern of patterns) {
      const printed = printPattern(pattern);
      const matches = byPattern.get(printed) ?? (await context.store.match(pattern, context));
      byPattern.set(printed, matches);
      found.push(matches);
    }
    const all = found.length === 1 ? found[0] : found.flat();
    byPath.set(path, path.absolute ? all : onKeptDevices(all, context));
    const unmatched =
      all.length === 0 || neededEverywhere.has(path) ? patterns.find((_, i) => found[i].length === 0) : undefined;
    if (unmatched) {
      short.add(path);
      const printed = printPattern(unmatched);
      if (!reported.has(printed) && reported.add(printed).size <= MAX_WARNINGS) {
        context.notify(await unknownSeriesNotice(unmatched, path.range, context));
      }
    }
  }
  return {
    expansions: [...byPattern].map(([pattern, matches]) => ({ pattern, matches })),
    of: (path) => byPath.get(path) ?? [],
    fallsShort: (path) => neededEverywhere.has(path) && short.has(path),
  };
}

function onKeptDevices(series: readonly SeriesInfo[], { keepsDevice, notify }: QueryContext): readonly SeriesInfo[] {
  const kept = keepsDevice ? series.filter(({ path }) => keepsDevice(printPath(path.slice(0, -1)))) : series;
  if (kept.length === 0 && series.length > 0) {
    const text = `The dashboard's filter on device leaves out ${series[0].id}${series.length > 1 ? ' and the rest' : ''}.`;
    notify({ severity: 'info', text, topic: 'device filter' });
  }
  return kept;
}
