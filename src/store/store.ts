import type { Windows } from '../kernels/summaries.ts';
import type { Budget } from '../limits/budget.ts';
import type { DataType } from '../series/data-type.ts';
import type { Notice } from '../diagnostics/errors.ts';
import { type Path, printPath } from '../paths/path.ts';
import type { Pattern } from '../paths/pattern.ts';
import type { Series } from '../series/series.ts';
import type { TimeRange } from '../time/time-range.ts';

export interface SeriesInfo {
  readonly path: Path;
  /** The printed path, which identifies the series. */
  readonly id: string;
  readonly type: DataType;
  /** As people write it, such as `°C` or `kWh`. */
  readonly unit?: string;
}

export function describeSeries(path: Path, type: DataType, unit?: string): SeriesInfo {
  return { path, id: printPath(path), type, unit };
}

export interface ChildNode {
  readonly name: string;
  /** Set if the node is a series. */
  readonly type?: DataType;
  readonly hasChildren: boolean;
}

export interface StoreContext {
  readonly budget: Budget;
  /** One reading of the clock for the whole statement. */
  readonly now: number;
  notify(notice: Notice): void;
}

/** A tree of series. A store gives a whole answer or throws a QueryError: it never returns part of the data. */
export interface Store {
  /** The series whose whole path matches, by `id` in code-point order. */
  match(pattern: Pattern, context: StoreContext): Promise<readonly SeriesInfo[]>;
  /** The nodes directly under a path, by name in code-point order. */
  children(parent: Path, context: StoreContext): Promise<readonly ChildNode[]>;
  /** The points in the range, for series that `match` returned. A store that allocates them reserves them first. */
  read(series: readonly SeriesInfo[], range: TimeRange, context: StoreContext): Promise<readonly Series[]>;
  /**
   * The span from the first to the last point of these series inside `within`, if they have any there. It must be exact
   * and cheap, since the engine finds a range's neighbouring points with it.
   */
  extent(series: readonly SeriesInfo[], context: StoreContext, within?: TimeRange): Promise<TimeRange | undefined>;
  /**
   * Splits a range into consecutive parts that cover it, each small enough for these series to be read at once. A store
   * whose points are all in memory needs no such method.
   */
  partition?(series: readonly SeriesInfo[], range: TimeRange, context: StoreContext): Promise<readonly TimeRange[]>;
  /** A summary of the series for each of at least one window, if the store has those more cheaply than the points. */
  summarize?(series: SeriesInfo, windows: Windows, context: StoreContext): Promise<Float64Array | undefined>;
}
