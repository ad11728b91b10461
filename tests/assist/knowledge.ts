import { findSeries, nodesBelow, recentTexts } from '../../src/assist/browse.ts';
import { describeFunctions } from '../../src/assist/function-help.ts';
import type { MetadataProvider } from '../../src/assist/metadata-provider.ts';
import type { Session } from '../../src/query/session.ts';
import { sessionOn } from '../support/ask.ts';

export const DEMO = sessionOn();

export const CIRCUMSTANCES = { range: { start: Date.UTC(2025, 0, 1), end: Date.UTC(2025, 0, 2) }, intervalMs: 60_000 };

export function knowledgeOf(session: Session = DEMO): MetadataProvider {
  const environment = () => session.createContext(CIRCUMSTANCES);
  return {
    functions: describeFunctions(environment().functions),
    variables: [{ name: 'pump', value: 'pump2' }],
    nodesBelow: (parents, typed) => nodesBelow(environment(), parents, typed),
    findSeries: (patterns, typed) => findSeries(environment(), patterns, typed),
    recentTexts: (patterns) => recentTexts(environment(), patterns),
  };
}

/** A text with its cursor marked by `‸`. */
export function atCursor(marked: string): [text: string, offset: number] {
  return [marked.replace('‸', ''), marked.indexOf('‸')];
}
