import { findSeries, nodesBelow, recentTexts } from '../assist/browse.ts';
import { diagnose, type Draft } from '../assist/diagnostics.ts';
import { describeFunctions } from '../assist/function-help.ts';
import { glanceAt } from '../assist/glance.ts';
import { startersFor } from '../assist/starters.ts';
import type { QueryContext } from '../engine/context.ts';
import type { StatementOptions } from '../query/session.ts';
import type { Pattern } from '../paths/pattern.ts';
import type { CallContext } from './call-context.ts';

/** What a statement would run under. */
export interface EditorOptions extends Omit<StatementOptions, 'cancellation' | 'onServer' | 'pixels' | 'view'> {
  readonly ignoreRange?: boolean;
}

interface Search {
  readonly patterns: readonly Pattern[];
  readonly typed: string;
}

function handler<Args, Answer>(answer: (args: Args, context: QueryContext) => Answer) {
  return (args: Args & { statementOptions?: EditorOptions }, { session, cancellation }: CallContext): Answer =>
    answer(args, {
      ...session.createContext({ ...args.statementOptions, cancellation }),
      ignoreRange: args.statementOptions?.ignoreRange,
    });
}

/** What the editors ask of the worker, which holds the tree and the functions. */
export const EDITOR_HANDLERS = {
  describeFunctions: handler((_: object, { functions }) => describeFunctions(functions)),
  nodesBelow: handler(({ patterns, typed }: Search, context) => nodesBelow(context, patterns, typed)),
  findSeries: handler(({ patterns, typed }: Search, context) => findSeries(context, patterns, typed)),
  glance: handler(({ id }: { id: string }, context) => glanceAt(id, context)),
  recentTexts: handler(({ patterns }: Pick<Search, 'patterns'>, context) => recentTexts(context, patterns)),
  diagnose: handler((draft: Draft, context) => diagnose(draft, context)),
  starters: handler(({ sql }: { sql: string }, context) => startersFor(sql, context)),
};
