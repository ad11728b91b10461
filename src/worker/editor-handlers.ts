import { findSeries, nodesBelow, recentTexts } from '../assist/browse.ts';
import { diagnose, type Draft } from '../assist/diagnostics.ts';
import { describeFunctions } from '../assist/function-help.ts';
import { startersFor } from '../assist/starters.ts';
import type { QueryContext } from '../engine/context.ts';
import type { StatementOptions } from '../query/session.ts';
import type { Pattern } from '../paths/pattern.ts';
import type { CallContext } from './call-context.ts';

/** What a statement would run under. */
export interface Situation extends Omit<StatementOptions, 'cancellation' | 'onServer' | 'pixels'> {
  readonly ignoreRange?: boolean;
}

interface Search {
  readonly patterns: readonly Pattern[];
  readonly typed: string;
}

function handler<Args, Answer>(answer: (args: Args, environment: QueryContext) => Answer) {
  return (args: Args & { situation?: Situation }, { session, cancellation }: CallContext): Answer =>
    answer(args, {
      ...session.createContext({ ...args.situation, cancellation }),
      ignoreRange: args.situation?.ignoreRange,
    });
}

/** What the editors ask of the worker, which holds the tree and the functions. */
export const EDITOR_HANDLERS = {
  describeFunctions: handler((_: object, { functions }) => describeFunctions(functions)),
  nodesBelow: handler(({ patterns, typed }: Search, environment) => nodesBelow(environment, patterns, typed)),
  findSeries: handler(({ patterns, typed }: Search, environment) => findSeries(environment, patterns, typed)),
  recentTexts: handler(({ patterns }: Pick<Search, 'patterns'>, environment) => recentTexts(environment, patterns)),
  diagnose: handler((draft: Draft, environment) => diagnose(draft, environment)),
  starters: handler(({ sql }: { sql: string }, environment) => startersFor(sql, environment)),
};
