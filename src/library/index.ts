// The npm package's library. What is exported here keeps working in every later release, so it stays small.
import { formatStatements } from '../language/format.ts';
import { failureOf } from '../query/failure.ts';
import type { DataType, Value } from '../series/data-type.ts';
import { type ErrorKind, QueryError } from '../diagnostics/errors.ts';
import { DEFAULT_LIMITS } from '../limits/limits.ts';
import { cellValue } from '../engine/output/cell-value.ts';
import { openSession, type Sources } from '../node/sources.ts';
import { rangeOptionsOf } from '../node/time-range.ts';

export * from '../functions/user/api.ts';
export type { DataType, Sources, Value };

export interface QueryOptions {
  /** Epoch milliseconds, an ISO time or `now-6h`. Like a dashboard's range, it limits the statement. */
  readonly from?: string | number;
  /** The last instant of that range. By default now, if `from` is given. */
  readonly to?: string | number;
  readonly signal?: { readonly aborted: boolean };
}

export interface QueryResult {
  readonly columns: ReadonlyArray<{ readonly name: string; readonly type: DataType }>;
  /** Time is epoch milliseconds. An INT64 is a number, or a bigint beyond 2^53. */
  readonly rows: Array<Array<Value | null>>;
  readonly notices: ReadonlyArray<{ readonly severity: 'info' | 'warning'; readonly text: string }>;
}

export interface Rootline {
  /** Why some of the files could not be read. What was skipped in the others is among each result's notices. */
  readonly warnings: readonly string[];
  /** Runs one statement. */
  query(sql: string, options?: QueryOptions): Promise<QueryResult>;
}

/** A statement, a file or an option that cannot be used. `line` and `column` count from 1. */
export class RootlineError extends Error {
  override readonly name = 'RootlineError';
  readonly kind: ErrorKind;
  readonly line: number | undefined;
  readonly column: number | undefined;

  constructor(kind: ErrorKind, message: string, { line, column }: { line?: number; column?: number } = {}) {
    super(message);
    this.kind = kind;
    this.line = line;
    this.column = column;
  }
}

/** Loads the sources once, for any number of statements. */
export async function open(sources: Sources = {}): Promise<Rootline> {
  const { zone } = sources;
  const warnings: string[] = [];
  const session = await openSession(sources, { warn: (message) => warnings.push(message) }).catch((error) =>
    rethrow(error, '')
  );
  return {
    warnings,
    async query(sql, { from, to, signal } = {}) {
      try {
        const dashboard = rangeOptionsOf(from, to, session.createContext({ zone }));
        const answer = await session.execute(sql, { zone, ...dashboard, cancellation: signal });
        const { length, columns } = answer.table();
        return {
          columns: columns.map(({ name, type }) => ({ name, type })),
          rows: Array.from({ length }, (_, row) => columns.map((column) => cellValue(column, row))),
          notices: answer.notices.map(({ severity, text }) => ({ severity, text })),
        };
      } catch (error) {
        return rethrow(error, sql);
      }
    },
  };
}

/** Each statement in the standard layout, ending in `;`. */
export function format(sql: string): string {
  try {
    return formatStatements(sql, DEFAULT_LIMITS);
  } catch (error) {
    return rethrow(error, sql);
  }
}

function rethrow(error: unknown, sql: string): never {
  throw error instanceof QueryError ? new RootlineError(error.kind, error.message, failureOf(error, sql)) : error;
}
