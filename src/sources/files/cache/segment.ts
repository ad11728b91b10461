import { SUMMARY, SUMMARY_FIELDS } from '../../../kernels/summaries.ts';
import type { Series } from '../../../series/series.ts';
import type { TimeRange } from '../../../time/time-range.ts';

/** Where each field lies in a row of a segment table. A row begins with the segment's summary. */
export const ROW = {
  /** An index into the file's series. */
  series: SUMMARY_FIELDS,
  /** An index into the file's packs. */
  pack: SUMMARY_FIELDS + 1,
  offset: SUMMARY_FIELDS + 2,
  blockPoints: SUMMARY_FIELDS + 3,
  indexChecksum: SUMMARY_FIELDS + 4,
  /** The offset of the first segment in the pack that has the same times. */
  sharedTimes: SUMMARY_FIELDS + 5,
  /** The extra bytes are the dictionary of a TEXT series as JSON, or the exact values of an INT64 segment. */
  extraOffset: SUMMARY_FIELDS + 6,
  extraLength: SUMMARY_FIELDS + 7,
  extraChecksum: SUMMARY_FIELDS + 8,
} as const;

export const ROW_FIELDS = SUMMARY_FIELDS + 9;

interface SegmentSpan extends TimeRange {
  /** The data file that it came from. */
  readonly file: string;
  readonly count: number;
  /** Segments with equal keys have the same times. */
  readonly timesKey: string;
}

export interface MemorySegment extends SegmentSpan {
  readonly points: Series;
}

export interface CachedSegment extends SegmentSpan {
  readonly points?: undefined;
  /** The name of the cache's file that holds it. */
  readonly pack: string;
  readonly row: Float64Array;
}

/** Points of one series from one file, in ascending time. There is at least one. */
export type Segment = MemorySegment | CachedSegment;

/** A pack is missing, cut or changed. The data file has to be imported again. */
export class DamagedPack extends Error {
  readonly file: string;
  readonly pack: string;

  constructor({ file, pack }: CachedSegment) {
    super(`The cache of ${file} is damaged.`);
    this.file = file;
    this.pack = pack;
  }
}

const timesKeys = new WeakMap<Float64Array, string>();
let lastTimesKey = 0;

export function memorySegment(file: string, points: Series): MemorySegment {
  const { times } = points;
  const timesKey = timesKeys.get(times) ?? String(++lastTimesKey);
  timesKeys.set(times, timesKey);
  return { file, start: times[0], end: times[times.length - 1] + 1, count: times.length, timesKey, points };
}

/** The rows of a segment table for each series, as their offsets in the table. */
export function rowsBySeries(table: Float64Array): Array<number[] | undefined> {
  const rows: number[][] = [];
  for (let at = 0, { length } = table; at < length; at += ROW_FIELDS) {
    const series = table[at + ROW.series];
    rows[series] ??= [];
    rows[series].push(at);
  }
  return rows;
}

export function cachedSegment(file: string, pack: string, table: Float64Array, at: number): CachedSegment {
  const row = table.subarray(at, at + ROW_FIELDS);
  const [start, end] = [row[SUMMARY.firstTime], row[SUMMARY.lastTime] + 1];
  return { file, start, end, count: row[SUMMARY.count], timesKey: `${pack}@${row[ROW.sharedTimes]}`, pack, row };
}

export function segmentsIn<S extends Segment>(segments: readonly S[], { start, end }: TimeRange): S[] {
  return start < end ? segments.filter((segment) => segment.start < end && segment.end > start) : [];
}

export function isCached(segment: Segment): segment is CachedSegment {
  return segment.points === undefined;
}

/** About how many points lie in the range, if each segment's are evenly spread. */
export function estimatePoints(segments: readonly Segment[], range: TimeRange): number {
  let points = 0;
  for (const { start, end, count } of segmentsIn(segments, range)) {
    points += (count * (Math.min(end, range.end) - Math.max(start, range.start))) / (end - start);
  }
  return points;
}
