import { MAX_SEGMENT_POINTS } from '../../../kernels/segments.ts';

/** How many points the file cache handles at once, at each level. */
export interface CacheSizes {
  /** A block is the least that is decoded, and has a summary. */
  readonly blockPoints: number;
  /** A segment holds blocks of one series, and has a summary too. */
  readonly segmentPoints: number;
  /** A pack is one file of the cache. It holds segments of all the series of one data file. */
  readonly packPoints: number;
  /** A part is what a statement holds in memory at once, of all its series together. */
  readonly partPoints: number;
  /** How much of a data file is read and parsed at once, while other work waits. */
  readonly stepBytes: number;
}

export const DEFAULT_SIZES: CacheSizes = {
  blockPoints: 1024,
  segmentPoints: MAX_SEGMENT_POINTS,
  packPoints: 1 << 20,
  partPoints: 1 << 20,
  stepBytes: 1 << 20,
};
