import type { ErrorKind } from '../diagnostics/errors.ts';
import type { Frame } from './frame.ts';
import type { SavedQuery } from './saved-query.ts';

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
  /** For `alert`, which covers server-side expressions too, frames hold only numbers and are never reduced or padded. */
  readonly purpose: 'panel' | 'alert';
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
