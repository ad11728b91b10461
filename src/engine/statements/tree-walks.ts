import { compareCodePoints } from '../../series/ordering.ts';
import { type Path, printPath } from '../../paths/path.ts';
import { advancePattern, ANY_NAME, type Pattern, patternMatches, positionsAfter, ROOT } from '../../paths/pattern.ts';
import type { ChildNode } from '../../store/store.ts';
import type { QueryContext } from '../context.ts';

export interface Child {
  readonly path: Path;
  readonly node: ChildNode;
}

/** A device is a node with a series directly under it. */
export async function devicesMatching(pattern: Pattern, context: QueryContext): Promise<Path[]> {
  const series = await context.store.match([...pattern, ANY_NAME], context);
  return distinct(series.map(({ path }) => path.slice(0, -1)));
}

/** Databases are the nodes at level 1. */
export async function databasesMatching(pattern: Pattern, context: QueryContext): Promise<Path[]> {
  const children = await childrenMatching([ROOT], context);
  return children.filter(({ path, node }) => node.hasChildren && patternMatches(pattern, path)).map(({ path }) => path);
}

/** The nodes at a level that lie on the way to a match, or are one. */
export async function nodesAtLevel(pattern: Pattern, level: number, context: QueryContext): Promise<Path[]> {
  const { store } = context;
  const series = [
    ...(await store.match(pattern, context)),
    ...(await store.match([...pattern, { kind: 'deep' }], context)),
  ];
  const reaching = series.filter(({ path }) => path.length > level).map(({ path }) => path.slice(0, level + 1));
  return distinct(reaching).filter((path) => positionsAfter(pattern, path).length > 0);
}

/** The children of every node that matches, by printed path. Only the nodes on the way to them are asked about. */
export async function childrenMatching(pattern: Pattern, context: QueryContext): Promise<Child[]> {
  const found: Array<Child & { printed: string }> = [];
  const pending: Path[] = [['root']];
  for (let parent = pending.pop(); parent; parent = pending.pop()) {
    context.budget.checkpoint();
    const positions = positionsAfter(pattern, parent);
    const only = positions.length === 1 ? pattern.at(positions[0]) : undefined;
    if (only?.kind === 'name') {
      pending.push([...parent, only.name]);
      continue;
    }
    for (const node of await context.store.children(parent, context)) {
      const path = [...parent, node.name];
      if (positions.includes(pattern.length)) {
        found.push({ path, node, printed: printPath(path) });
      }
      if (node.hasChildren && advancePattern(pattern, positions, node.name).length > 0) {
        pending.push(path);
      }
    }
  }
  return found.sort((a, b) => compareCodePoints(a.printed, b.printed));
}

export async function nodeType({ path, node }: Child, context: QueryContext): Promise<string> {
  if (!node.hasChildren || path.length === 2) {
    return node.hasChildren ? 'DATABASE' : 'TIMESERIES';
  }
  const children = await context.store.children(path, context);
  return children.some(({ type }) => type !== undefined) ? 'DEVICE' : 'INTERNAL';
}

function distinct(paths: readonly Path[]): Path[] {
  const byName = new Map(paths.map((path) => [printPath(path), path]));
  return [...byName].sort(([a], [b]) => compareCodePoints(a, b)).map(([, path]) => path);
}
