// What a browser asks the backend about the data folder. A request is JSON, and a reply is the bytes of wire.ts.
import type { ErrorKind, Location, Notice } from '../../diagnostics/errors.ts';
import type { Result, ResultSeries, Table } from '../../engine/result.ts';
import type { Path } from '../../paths/path.ts';
import type { Pattern } from '../../paths/pattern.ts';
import type { Series } from '../../series/series.ts';
import type { FileProgress } from '../../sources/files/file-state.ts';
import type { ImportOptions } from '../../sources/files/import-options.ts';
import type { FilePreview } from '../../sources/files/preview.ts';
import type { ChildNode, SeriesInfo } from '../../store/store.ts';
import type { TimeRange } from '../../time/time-range.ts';
import type { Filter } from '../saved-query.ts';

export interface RemoteStatement {
  readonly sql: string;
  readonly filters: readonly Filter[];
  readonly zone: string;
  readonly now: number;
  readonly range?: TimeRange;
  readonly ignoreRange?: boolean;
  readonly intervalMs?: number;
  readonly pixels?: number;
  /** The one view of the result that is needed. By default both are sent. */
  readonly view?: 'table' | 'series';
  /** A lower limit on the points in memory than that of the settings. */
  readonly maxPoints: number;
}

export interface RemoteResult extends Omit<Result, 'table' | 'series'> {
  readonly table?: Table;
  readonly series?: readonly ResultSeries[];
  /** How many points downsampling dropped. */
  readonly dropped: number;
}

/** How a file of the folder stands. */
export interface FileStatus {
  readonly name: string;
  readonly progress?: FileProgress;
  readonly failure?: string;
}

export interface FolderMethods {
  match(request: { pattern: Pattern }): readonly SeriesInfo[];
  children(request: { parent: Path }): readonly ChildNode[];
  extent(request: { series: readonly SeriesInfo[]; within?: TimeRange }): TimeRange | undefined;
  partition(request: { series: readonly SeriesInfo[]; range: TimeRange }): readonly TimeRange[];
  read(request: { series: readonly SeriesInfo[]; range: TimeRange }): readonly Series[];
  run(request: RemoteStatement): RemoteResult;
  status(request: object): readonly FileStatus[];
  preview(request: { name: string; options: ImportOptions }): FilePreview;
  firstLines(request: { name: string; options: ImportOptions }): readonly string[];
}

export type FolderMethod = keyof FolderMethods;
export type FolderRequest = { [M in FolderMethod]: { method: M } & Parameters<FolderMethods[M]>[0] }[FolderMethod];

export interface FolderReply<T> {
  readonly result?: T;
  readonly error?: Location & { readonly kind: ErrorKind; readonly message: string };
  readonly notices: readonly Notice[];
}
