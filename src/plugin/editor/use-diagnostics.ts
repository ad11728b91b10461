import { useCallback } from 'react';
import type { Diagnostic } from '../../assist/diagnostics.ts';
import type { RootlineDataSource } from '../data-source.ts';
import { fillQuery } from '../variables/fill-query.ts';
import type { Situation } from '../../worker/editor-handlers.ts';
import { useAnswer } from './use-answer.ts';

const TYPING_PAUSE_MS = 350;

export interface Findings {
  /** The text that was checked, which lags behind typing. */
  readonly sql: string;
  readonly diagnostics: readonly Diagnostic[];
}

const NONE: Findings = { sql: '', diagnostics: [] };

export function useDiagnostics(datasource: RootlineDataSource, sql: string, situation: Situation): Findings {
  const check = useCallback(
    async (signal: AbortSignal): Promise<Findings> => {
      const { query, problem } = fillQuery({ sql }, {});
      return {
        sql,
        diagnostics: await datasource.engine.call(
          'diagnose',
          { typed: sql, filled: query.sql, problem: problem?.message, situation },
          { signal }
        ),
      };
    },
    [datasource, sql, situation]
  );
  return useAnswer(check, TYPING_PAUSE_MS).value ?? NONE;
}
