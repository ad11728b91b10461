import type { FunctionCatalog } from '../functions/catalog.ts';
import type { Series } from '../series/series.ts';
import type { Store, StoreContext } from '../store/store.ts';
import type { TimeRange } from '../time/time-range.ts';
import type { Zone } from '../time/zone.ts';
import type { Pushdown } from './pushdown.ts';

/** How a caller that only draws a series lets its points be dropped while they are computed. */
export interface Downsampler {
  /** A series of no more points than this must stay as it is. */
  readonly keptWhole: number;
  /** The range that is drawn. Its pixels each cover `pixelWidth` milliseconds, counted from its start. */
  readonly visible: TimeRange;
  readonly pixelWidth: number;
  /** The indexes of the points that may be drawn, among some that follow one another. */
  choose(points: Series): Int32Array;
  /** Notes points that were dropped in some other way. */
  countDropped(points: number): void;
}

/** Everything that one statement's meaning depends on, besides its text. */
export interface QueryContext extends StoreContext {
  readonly store: Store;
  readonly functions: FunctionCatalog;
  readonly zone: Zone;
  /** The dashboard's range. It gives the macros their values, and limits the statement unless `ignoreRange` is set. */
  readonly range?: TimeRange;
  readonly ignoreRange?: boolean;
  /** The value of `$__interval`. */
  readonly intervalMs?: number;
  /** Set if the caller will draw the series this many pixels wide, and needs no finer detail. */
  readonly pixels?: number;
  readonly downsampler?: Downsampler;
  /** The dashboard's filters on devices: paths in FROM match only the series of the devices that pass. */
  keepsDevice?(device: string): boolean;
  readonly pushdown?: Pushdown;
}
