import { findSeries, nodesBelow, recentTexts } from '../../assist/browse.ts';
import { complete } from '../../assist/completion/complete.ts';
import type { Suggestion } from '../../assist/completion/suggestion.ts';
import { describeFunctions } from '../../assist/function-help.ts';
import type { QueryContext } from '../../engine/context.ts';
import { printable } from '../output/terminal-text.ts';

/** The editor's suggestions in the form that readline takes: the candidates, and the typed text that they extend. */
export async function completeLine(text: string, context: QueryContext): Promise<[string[], string]> {
  const { range, suggestions } = await complete(text, text.length, {
    functions: describeFunctions(context.functions),
    variables: [],
    nodesBelow: (parents, typed) => nodesBelow(context, parents, typed),
    findSeries: (patterns, typed) => findSeries(context, patterns, typed),
    recentTexts: (patterns) => recentTexts(context, patterns),
  });
  const typed = text.slice(range.start);
  const candidates = suggestions
    .map((suggestion) => inTypedCase(plainText(suggestion), suggestion, typed))
    .filter((candidate) => candidate.startsWith(typed) && candidate === printable(candidate));
  return [[...new Set(candidates)], typed];
}

/** A snippet up to its first place to fill in. */
function plainText({ snippet }: Suggestion): string {
  const [beforePlaceholder] = /^(?:\\.|[^\\$])*/.exec(snippet) ?? [''];
  return beforePlaceholder.replace(/\\(.)/g, '$1');
}

/** Keywords and functions ignore case, so they follow what is being typed. */
function inTypedCase(text: string, { kind }: Suggestion, typed: string): string {
  if (typed === '' || (kind !== 'keyword' && kind !== 'function')) {
    return text;
  }
  return typed === typed.toLowerCase() ? text.toLowerCase() : text.toUpperCase();
}
