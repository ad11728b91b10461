import type { Path } from '../../../paths/path.ts';

/** Always in backquotes, because which words are keywords depends on the server's version. */
export function quoteName(name: string): string {
  return `\`${name.replaceAll('`', '``')}\``;
}

export function quotePath(path: Path): string {
  return ['root', ...path.slice(1).map(quoteName)].join('.');
}

/** A series as an operand in a statement that is `from root`: SELECT takes only the ends of paths. */
export function operandText(path: Path): string {
  return path.slice(1).map(quoteName).join('.');
}

export function selectText(columns: readonly string[], conditions: readonly string[]): string {
  const where = conditions.length > 0 ? ` where ${conditions.join(' and ')}` : '';
  return `select ${columns.join(', ')} from root${where}`;
}
