import type { Notice, SourceRange } from '../../diagnostics/errors.ts';
import { type Path, printName, printPath } from '../../paths/path.ts';
import { printPattern, stepMatches } from '../../paths/pattern.ts';
import { replacement } from '../../diagnostics/fixes.ts';
import { nearestSpelling } from '../../diagnostics/spelling.ts';
import type { QueryContext } from '../context.ts';
import type { WrittenPattern } from './patterns.ts';

const MAX_NODES_FOLLOWED = 8;
const MAX_NAMES_LISTED = 6;

/** Follows a pattern down the tree as far as it fits, and says what is there instead. */
export async function unknownSeriesNotice(
  pattern: WrittenPattern,
  range: SourceRange,
  context: QueryContext
): Promise<Notice> {
  const opening = `No series matches ${printPattern(pattern)}.`;
  const { level, parent, candidates } = await whereItFails(pattern, context);
  const step = pattern.at(level);
  const names = candidates.map((path) => path[path.length - 1]);
  const nearest = step?.kind === 'name' ? nearestSpelling(step.name, names) : undefined;
  if (nearest !== undefined) {
    const rest = pattern.slice(level + 1);
    const corrected = [...candidates[names.indexOf(nearest)].map((name) => ({ kind: 'name', name }) as const), ...rest];
    const text = `${opening} Did you mean ${printPattern(corrected)}?`;
    const place = step?.range ?? range;
    return { severity: 'warning', text, range: place, fix: replacement(place, printName(nearest)) };
  }
  const distinct = [...new Set(names)];
  const listed = distinct.slice(0, MAX_NAMES_LISTED).map(printName).join(', ');
  const holds = listed && `, which holds ${listed}${distinct.length > MAX_NAMES_LISTED ? ' and more' : ''}`;
  const text = `${opening} The nearest existing path is ${printPath(parent)}${holds}.`;
  return { severity: 'warning', text, range: step?.range ?? range };
}

/** The first step that nothing matches, a node above it, and the nodes that the step could have named. */
async function whereItFails(
  pattern: WrittenPattern,
  context: QueryContext
): Promise<{ level: number; parent: Path; candidates: Path[] }> {
  const { store } = context;
  let nodes: Path[] = [['root']];
  for (let level = 1; ; level++) {
    const step = pattern.at(level);
    if (step?.kind === 'deep') {
      const series = await store.match(pattern.slice(0, level + 1), context);
      return { level: pattern.length - 1, parent: nodes[0], candidates: series.map(({ path }) => path) };
    }
    const candidates: Path[] = [];
    for (const node of nodes.slice(0, MAX_NODES_FOLLOWED)) {
      (await store.children(node, context)).forEach(({ name }) => candidates.push([...node, name]));
    }
    const matching = candidates.filter((path) => step && stepMatches(step, path[level]));
    if (matching.length === 0) {
      return { level, parent: nodes[0], candidates };
    }
    nodes = matching;
  }
}
