// The editor's questions about the tree. Each answer is short, however large the tree is.

import type { QueryContext } from '../engine/context.ts';
import { runStatement } from '../engine/statements/run.ts';
import { parseStatement } from '../language/parse.ts';
import { printAlias } from '../language/print.ts';
import { valueAt } from '../series/column.ts';
import type { Path } from '../paths/path.ts';
import { ANY_NAME, exactPattern, type Pattern, printPattern, stepMatches } from '../paths/pattern.ts';
import type { ChildNode, SeriesInfo } from '../store/store.ts';
import type { TruncatedList } from './metadata-provider.ts';

const MAX_ITEMS = 200;
/** Under a wildcard, this many nodes of each level stand for the rest. */
const MAX_PARENTS = 50;
const MAX_TEXT_SERIES = 5;
const RECENT_ROWS = 5000;

/** The items that hold every typed word, those that begin with it first. */
function someOf<Item>(items: readonly Item[], typed: string, textOf: (item: Item) => string): TruncatedList<Item> {
  const words = typed.toLowerCase().split(/\s+/).filter(Boolean);
  const leading: Item[] = [];
  const others: Item[] = [];
  for (const item of items) {
    const text = words.length > 0 ? textOf(item).toLowerCase() : '';
    if (words.every((word) => text.includes(word))) {
      (text.startsWith(words[0] ?? '', text.lastIndexOf('.') + 1) ? leading : others).push(item);
    }
  }
  return { items: leading.concat(others).slice(0, MAX_ITEMS), total: leading.length + others.length };
}

/** The next level under nodes that match, each name once. */
export async function nodesBelow(
  context: QueryContext,
  parents: readonly Pattern[],
  typed: string
): Promise<TruncatedList<ChildNode>> {
  const byName = new Map<string, ChildNode>();
  for (const nodes of await Promise.all(parents.map((parent) => childrenOf(context, parent)))) {
    for (const { name, type, hasChildren } of nodes) {
      const known = byName.get(name);
      byName.set(name, { name, type: known?.type ?? type, hasChildren: known?.hasChildren || hasChildren });
    }
  }
  return someOf([...byName.values()], typed, ({ name }) => name);
}

async function childrenOf(context: QueryContext, pattern: Pattern): Promise<ChildNode[]> {
  const { store } = context;
  if (pattern.some(({ kind }) => kind === 'deep')) {
    const series = await store.match([...pattern, ANY_NAME], context);
    return series.map(({ path, type }) => ({ name: path[path.length - 1], type, hasChildren: false }));
  }
  const levelUnder = (paths: Path[]): Promise<Array<readonly ChildNode[]>> =>
    Promise.all(paths.map((path) => store.children(path, context)));
  let parents: Path[] = [[]];
  for (const step of pattern) {
    const levels =
      step.kind === 'name' ? parents.map(() => [{ name: step.name, hasChildren: true }]) : await levelUnder(parents);
    parents = parents
      .flatMap((parent, i) =>
        levels[i]
          .filter((node) => node.hasChildren && stepMatches(step, node.name))
          .map(({ name }) => [...parent, name])
      )
      .slice(0, MAX_PARENTS);
  }
  return (await levelUnder(parents)).flat();
}

/** The series that match a pattern and hold the typed words anywhere in their paths. */
export async function findSeries(
  context: QueryContext,
  patterns: readonly Pattern[],
  typed: string
): Promise<TruncatedList<SeriesInfo>> {
  const matches = await Promise.all(patterns.map((pattern) => context.store.match(pattern, context)));
  const all = matches.length === 1 ? matches[0] : [...new Map(matches.flat().map((it) => [it.id, it])).values()];
  return someOf(all, typed, ({ id }) => id);
}

export async function recentTexts(context: QueryContext, patterns: readonly Pattern[]): Promise<string[]> {
  const { items } = await findSeries(context, patterns, '');
  const texts = new Set<string>();
  for (const { path } of items.filter(({ type }) => type === 'TEXT').slice(0, MAX_TEXT_SERIES)) {
    const device = printPattern(exactPattern(path.slice(0, -1)));
    const sql = `SELECT ${printAlias(path[path.length - 1])} FROM ${device} ORDER BY time DESC LIMIT ${RECENT_ROWS}`;
    const result = await runStatement(parseStatement(sql, context.budget.limits), context);
    for (const { points } of result.series()) {
      points.times.forEach((_, i) => texts.add(String(valueAt(points, i))));
    }
  }
  return [...texts].sort().slice(0, MAX_ITEMS);
}
