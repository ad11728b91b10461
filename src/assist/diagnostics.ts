import { analyzeSelect } from '../engine/analysis/analyze.ts';
import type { QueryContext } from '../engine/context.ts';
import { parseStatement } from '../language/parse.ts';
import { splitStatements } from '../language/split.ts';
import { tokenize } from '../language/tokenize.ts';
import { type Location, type Notice, QueryError, type SourceRange } from '../diagnostics/errors.ts';
import { rangeAsTyped } from './typed-ranges.ts';

export interface Diagnostic {
  readonly severity: 'error' | Notice['severity'];
  readonly message: string;
  readonly range: SourceRange;
  /** Text to put in the range's place. */
  readonly fix?: string;
}

/** A statement before and after the dashboard's variables are filled in. */
export interface Draft {
  readonly typed: string;
  readonly filled: string;
  /** Why a variable, which it names, could not be filled in. */
  readonly problem?: string;
}

/** All that can be found wrong without reading a point, placed in the typed text. */
export async function diagnose(draft: Draft, context: QueryContext): Promise<Diagnostic[]> {
  const [first] = splitStatements(draft.typed);
  if (!first) {
    return [];
  }
  const firstWord = { start: first.offset, end: first.offset + (/^\w+/.exec(first.text)?.[0].length ?? 1) };
  const { problem } = draft;
  if (problem) {
    const culprit = tokenize(draft.typed).find(({ kind, text }) => kind === 'variable' && problem.includes(`${text} `));
    const { start, end } = culprit ?? firstWord;
    return [{ severity: 'error', message: problem, range: { start, end } }];
  }
  const found = new Map<string, Diagnostic>();
  const report = (severity: Diagnostic['severity'], message: string, { range, suggestion }: Location): void => {
    const typed = range ? rangeAsTyped(draft.typed, draft.filled, range) : firstWord;
    const isVerbatim =
      range && draft.typed.slice(typed.start, typed.end) === draft.filled.slice(range.start, range.end);
    found.set(`${typed.start} ${message}`, {
      severity,
      message,
      range: typed,
      fix: isVerbatim ? suggestion : undefined,
    });
  };
  try {
    const statement = parseStatement(draft.filled, context.budget.limits);
    if (statement.kind === 'select') {
      await analyzeSelect(statement, {
        ...context,
        notify: (notice) => report(notice.severity, notice.text, notice),
      });
    }
  } catch (error) {
    if (!(error instanceof QueryError) || error.kind === 'cancelled') {
      throw error;
    }
    // A source that is down or slow is no fault of the statement's, and running it will say so.
    if (error.kind !== 'source' && error.kind !== 'timeout') {
      report('error', error.message, error);
    }
  }
  return [...found.values()].sort((a, b) => a.range.start - b.range.start);
}
