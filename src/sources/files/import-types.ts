import type { Path } from '../../paths/path.ts';
import type { StoredSeries } from '../../store/memory-store.ts';
import type { UnpackedStream } from './bytes/byte-stream.ts';
import type { ImportOptions } from './import-options.ts';
import type { ImportReport } from './report/report.ts';

export interface ByteSource {
  readonly size: number;
  /** Up to `length` bytes from `offset`: fewer only at the end. */
  read(offset: number, length: number): Promise<Uint8Array>;
  /** Present where the file is not text itself. Each call gives the UTF-8 text that it stands for, from the start. */
  convert?(): UnpackedStream;
}

export function bytesSource(bytes: Uint8Array): ByteSource {
  return { size: bytes.length, read: async (offset, length) => bytes.subarray(offset, offset + length) };
}

export interface FileToImport {
  /** Relative to the data folder. It gives the series their path, unless the options do. */
  readonly name: string;
  readonly source: ByteSource;
  readonly options: ImportOptions;
  readonly isInArchive?: boolean;
  /** Reads another file of the folder that belongs to this one, as a TsFile's deletions do. Nothing if there is none. */
  companion?(name: string): Promise<Uint8Array | undefined>;
}

export interface ImportedSeries extends StoredSeries {
  /** The header of the column that it came from. */
  readonly column: string;
}

/** Receives a file's points, in one or more deliveries. */
export interface SeriesSink {
  /**
   * Takes the next points of some series, and may keep their arrays. Each series is in strictly ascending time, has a
   * dictionary of its own and no summary, and keeps its type and unit from one delivery to the next. It may be empty.
   * Where the rows are out of order, a delivery overlaps earlier ones in time, and its points replace theirs.
   */
  append(series: readonly ImportedSeries[]): void | Promise<void>;
  /** Drops all that has been delivered of this file. It is then delivered from its start. */
  restart(): void | Promise<void>;
}

/** What becomes of a last line that has no line end. */
export type LastLine = 'take' | 'take if it looks whole' | 'wait';

/** An import that has reached the end of its file, and can go on from there when the file has grown. */
export interface Continuation {
  /** Whether the source still holds what has been read of it, as far as its first and last bytes tell. */
  beginsAsBefore(source: ByteSource): Promise<boolean>;
  /** The request must have the sink that has had the file so far. */
  resume(source: ByteSource, request: ImportRequest): Promise<ImportResult>;
}

export interface ImportProgress {
  /** How many of the file's bytes have been read. */
  readonly loaded: number;
}

export interface ImportRequest {
  readonly sink: SeriesSink;
  /** By default it is taken. */
  readonly lastLine?: LastLine;
  /** About how many points to gather for one delivery. By default there is one delivery, at the end. */
  readonly deliveryPoints?: number;
  /** The most bytes to read at once, and so to parse without letting other work in. */
  readonly stepBytes?: number;
  /** Called after each step. It may throw to stop the import. */
  onProgress?(progress: ImportProgress): void;
}

/** It describes the whole file, also when the import was resumed. */
export interface ImportResult {
  readonly report: ImportReport;
  /** Paths that all of the file's series lie at or under. */
  readonly roots: readonly Path[];
  /** `unended` is a last line that was read without its line end, and `waiting` one that was not read. */
  readonly lastLine: 'ended' | 'unended' | 'waiting';
  /** Absent where a file cannot be continued, as a packed one cannot. */
  readonly continuation?: Continuation;
}
