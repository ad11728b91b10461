import { QueryError } from '../../diagnostics/errors.ts';
import type { Path } from '../../paths/path.ts';
import type { Segment } from './cache/segment.ts';
import type { ImportReport } from './report/report.ts';

export interface FileProgress {
  /** In bytes. */
  readonly loaded: number;
  readonly total: number;
}

/** What has been imported of one file. It never changes: a file that grows gets a new one. */
export interface FileContent {
  readonly report: ImportReport;
  /** Set if the points are in the cache. These bytes say where, and `readManifest` makes the content from them. */
  readonly manifest?: Uint8Array;
  /** The cache's files that hold the points. */
  readonly packs?: readonly string[];
  /** Of two points at one time, that of the later segment wins. */
  segmentsOf(id: string): readonly Segment[];
}

/** How one file stands: imported, refused, or still loading. */
export interface FileState {
  readonly name: string;
  /** Paths that its series lie at or under, as far as is known. */
  readonly roots: readonly Path[];
  readonly content?: FileContent;
  readonly failure?: QueryError;
  readonly progress?: FileProgress;
}

/** The states of some files. While nothing changes, each method gives the very same array again. */
export interface Catalog {
  /** Looks for changes, and imports the small ones. Larger imports go on in the background. */
  refresh(): Promise<readonly FileState[]>;
  /** Waits, but not for long, until the imports that are under way have ended. */
  settle(): Promise<readonly FileState[]>;
  /** Imports a file again, unless that has been done since it had this damaged pack. */
  repair(name: string, pack: string): Promise<readonly FileState[]>;
}

/** How many bytes the files that are loading have yet to read. */
export function bytesLeft(files: readonly FileState[]): number {
  return files.reduce((sum, { progress }) => sum + (progress ? progress.total - progress.loaded : 0), 0);
}

/** The error with the file's name put before its message. Even a bug stays that one file's failure. */
export function failureOf(name: string, error: unknown): QueryError {
  return error instanceof QueryError
    ? new QueryError(error.kind, `${name} cannot be read. ${error.message}`)
    : new QueryError('data', `${name} cannot be read, through a fault in Rootline: ${String(error)}`);
}
