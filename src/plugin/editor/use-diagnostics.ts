import { useCallback } from 'react';
import type { Diagnostic } from '../../assist/diagnostics.ts';
import type { LastRun } from '../../query/frame.ts';
import type { RootlineDataSource } from '../data-source.ts';
import { fillQuery } from '../variables/fill-query.ts';
import type { EditorOptions } from '../../worker/editor-handlers.ts';
import { useAsync } from '../use-async.ts';

const TYPING_PAUSE_MS = 350;

export interface CheckedText {
  /** The text that was checked, which lags behind typing. */
  readonly sql: string;
  readonly diagnostics: readonly Diagnostic[];
}

const NONE: CheckedText = { sql: '', diagnostics: [] };

export function useDiagnostics(
  datasource: RootlineDataSource,
  sql: string,
  statementOptions: EditorOptions,
  lastRun?: LastRun
): CheckedText {
  const check = useCallback(
    async (signal: AbortSignal): Promise<CheckedText> => {
      const { query, problem } = fillQuery({ sql }, {});
      return {
        sql,
        diagnostics: await datasource.engine.call(
          'diagnose',
          { typed: sql, filled: query.sql, problem: problem?.message, lastRun, statementOptions },
          { signal }
        ),
      };
    },
    [datasource, sql, statementOptions, lastRun]
  );
  return useAsync(check, TYPING_PAUSE_MS).value ?? NONE;
}
