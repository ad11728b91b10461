import type { Path } from '../../series/path.ts';

/** Always in backquotes, because which words are keywords depends on the server's version. */
export function quoteName(name: string): string {
  return `\`${name.replaceAll('`', '``')}\``;
}

export function quotePath(path: Path): string {
  return ['root', ...path.slice(1).map(quoteName)].join('.');
}

/** SELECT takes only the ends of paths. */
export interface Scope {
  readonly from: string;
  suffix(path: Path): string;
}

/** The longest prefix above all the series. */
export function scopeOf(paths: readonly Path[]): Scope {
  const [first] = paths;
  let depth = 1;
  while (paths.every((path) => depth < path.length - 1 && path[depth] === first[depth])) {
    depth++;
  }
  return { from: quotePath(first.slice(0, depth)), suffix: (path) => path.slice(depth).map(quoteName).join('.') };
}

export function whereClause(conditions: readonly string[]): string {
  return conditions.length > 0 ? ` where ${conditions.join(' and ')}` : '';
}
