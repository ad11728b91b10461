import { QueryError } from '../../diagnostics/errors.ts';
import type { Path } from '../../paths/path.ts';
import type { ImportedFile } from './importer.ts';

export interface FileProgress {
  readonly name: string;
  /** In bytes. */
  readonly loaded: number;
  readonly total: number;
}

/** How one file stands: read, refused, or still loading. */
export interface FileState {
  readonly name: string;
  /** Paths that its series lie at or under, as far as is known. */
  readonly roots: readonly Path[];
  readonly imported?: ImportedFile;
  readonly failure?: QueryError;
  readonly progress?: FileProgress;
}

/** The error with the file's name put before its message. Even a bug stays that one file's failure. */
export function failureOf(name: string, error: unknown): QueryError {
  return error instanceof QueryError
    ? new QueryError(error.kind, `${name} cannot be read. ${error.message}`)
    : new QueryError('data', `${name} cannot be read, through a fault in Rootline: ${String(error)}`);
}
