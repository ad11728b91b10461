import type { ErrorKind } from '../diagnostics/errors.ts';
import type { Frame } from './frame.ts';
import type { SavedQuery } from './saved-query.ts';

/**
 * Who reads the frames.
 * - `panel`: they are only drawn, so series are downsampled, and nulls break their lines.
 * - `alert`: a rule, which gets numbers only, with every point and no nulls.
 * - `expression`: a panel that has a server-side expression. As `alert`, but strings and tables are supported.
 * - `unknown`: a shared dashboard or a script. An expression may follow, so it gets every point and no nulls, in a
 *   panel's frames. Only a very large result is downsampled, with a warning.
 */
export type Purpose = 'panel' | 'alert' | 'expression' | 'unknown';

export interface QueryRequest {
  /** With dashboard variables filled in, and macros left for the engine. */
  readonly query: SavedQuery;
  /** Epoch milliseconds. As in Grafana, both ends are included. */
  readonly from: number;
  readonly to: number;
  readonly intervalMs: number;
  readonly maxDataPoints?: number;
  /** An IANA name or an offset. By default UTC. */
  readonly zone?: string;
  readonly purpose: Purpose;
  /** Lets values without nulls come as a Float64Array, which may be a stored one and must not be written to. */
  readonly typedArrays?: boolean;
}

export interface Failure {
  /** `internal` is a bug of ours. */
  readonly kind: ErrorKind | 'internal';
  readonly message: string;
  readonly line?: number;
  readonly column?: number;
}

/** A success has at least one frame, which has no fields if there is no data. A failure's message includes its place. */
export type QueryResponse = { readonly frames: readonly Frame[] } | { readonly error: Failure };
