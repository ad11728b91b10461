import { analyzeSelect } from '../engine/analysis/analyze.ts';
import type { QueryContext } from '../engine/context.ts';
import { parseStatement } from '../language/parse.ts';
import { splitStatements } from '../language/split.ts';
import { tokenize } from '../language/tokenize.ts';
import { type Fix, type Location, type Notice, QueryError, type SourceRange } from '../diagnostics/errors.ts';
import { rangeAsTyped } from './typed-ranges.ts';

export interface Diagnostic {
  readonly severity: 'error' | Notice['severity'];
  readonly message: string;
  readonly range: SourceRange;
  readonly fix?: Fix;
}

/** A statement before and after the dashboard's variables are filled in. */
export interface Draft {
  readonly typed: string;
  readonly filled: string;
  /** Why a variable, which it names, could not be filled in. */
  readonly problem?: string;
  /** The notices of the last run, which count while the statement is still the one that ran. */
  readonly lastRun?: { readonly sql: string; readonly notices: readonly Notice[] };
}

/** All that can be found wrong without reading a point, placed in the typed text. A first word alone is never wrong yet. */
export async function diagnose(draft: Draft, context: QueryContext): Promise<Diagnostic[]> {
  if (splitStatements(draft.typed).length === 0 || /^\s*[a-z]+\s*$/i.test(draft.typed)) {
    return [];
  }
  const { problem } = draft;
  if (problem) {
    const culprit = tokenize(draft.typed).find(({ kind, text }) => kind === 'variable' && problem.includes(`${text} `));
    const { start, end } = culprit ?? firstWordOf(draft.typed);
    return [{ severity: 'error', message: problem, range: { start, end } }];
  }
  const fromRun = draft.lastRun?.sql === draft.filled ? draft.lastRun.notices.filter(({ fix }) => fix) : [];
  const found = fromRun.map((notice) => noticeAsTyped(draft, notice));
  try {
    const statement = parseStatement(draft.filled, context.budget.limits);
    if (statement.kind === 'select') {
      await analyzeSelect(statement, { ...context, notify: (notice) => found.push(noticeAsTyped(draft, notice)) });
    }
  } catch (error) {
    if (!(error instanceof QueryError) || error.kind === 'cancelled') {
      throw error;
    }
    // A source that is down or slow is no fault of the statement's, and running it will say so.
    if (error.kind !== 'source' && error.kind !== 'timeout') {
      found.push({ severity: 'error', message: error.message, ...locationAsTyped(draft, error) });
    }
  }
  const distinct = new Map(found.map((diagnostic) => [`${diagnostic.range.start} ${diagnostic.message}`, diagnostic]));
  return [...distinct.values()].sort((a, b) => a.range.start - b.range.start);
}

function noticeAsTyped(draft: Draft, notice: Notice): Diagnostic {
  return { severity: notice.severity, message: notice.text, ...locationAsTyped(draft, notice) };
}

function locationAsTyped(draft: Draft, { range, fix }: Location): Pick<Diagnostic, 'range' | 'fix'> {
  const { typed, filled } = draft;
  return { range: range ? rangeAsTyped(typed, filled, range) : firstWordOf(typed), fix: fix && fixAsTyped(draft, fix) };
}

/** Nothing if an edit would change the value of a variable. */
function fixAsTyped({ typed, filled }: Draft, { title, edits }: Fix): Fix | undefined {
  const placed = edits.map(({ range, text }) => ({ range: rangeAsTyped(typed, filled, range), text }));
  const isVerbatim = placed.every(({ range: { start, end } }, i) => {
    const original = edits[i].range;
    return start <= end && typed.slice(start, end) === filled.slice(original.start, original.end);
  });
  return isVerbatim ? { title, edits: placed } : undefined;
}

function firstWordOf(text: string): SourceRange {
  const { offset = 0, text: statement = '' } = splitStatements(text).at(0) ?? {};
  return { start: offset, end: offset + (/^\w+/.exec(statement)?.[0].length ?? 1) };
}
