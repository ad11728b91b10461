// What the readers of several formats put in their reports.
import { type Path, printPath } from '../../../paths/path.ts';
import type { Issue } from '../report/report.ts';

const MAX_LISTED = 3;
const MAX_ROOTS = 64;

export function issueOf(severity: Issue['severity'], text: string, count = 1, lines: readonly number[] = []): Issue {
  return { severity, text, count, lines };
}

/** The first few, for a message. */
export function listOf(items: ReadonlyArray<string | number>): string {
  return items.slice(0, MAX_LISTED).join(', ') + (items.length > MAX_LISTED ? ', …' : '');
}

/** The distinct paths, cut to the greatest depth at which they are few. */
export function fewRoots(paths: readonly Path[]): Path[] {
  const distinct = [...new Map(paths.map((path) => [printPath(path), path])).values()];
  if (distinct.length <= MAX_ROOTS) {
    return distinct;
  }
  const depth = distinct.reduce((deepest, path) => Math.max(deepest, path.length), 0);
  return fewRoots(distinct.map((path) => path.slice(0, depth - 1)));
}
