// Reads the bytes of cached segments, and checks them before anything relies on them.
import type { CacheFolder, CacheRange } from '../../../host/cache-folder.ts';
import { checksum, INDEX_ENTRY_BYTES } from '../../../kernels/segments.ts';
import { type CachedSegment, DamagedPack, ROW } from './segment.ts';

export interface SegmentRange {
  readonly segment: CachedSegment;
  /** Within the segment's pack. */
  readonly offset: number;
  readonly length: number;
  /** Absent for blocks, whose checksums are in the index. */
  readonly checksum?: number;
}

export function indexRange(segment: CachedSegment): SegmentRange {
  const { row } = segment;
  return { segment, offset: row[ROW.offset], length: indexLength(segment), checksum: row[ROW.indexChecksum] };
}

export function blocksRange(segment: CachedSegment, offset: number, length: number): SegmentRange {
  return { segment, offset: segment.row[ROW.offset] + indexLength(segment) + offset, length };
}

export function extraRange(segment: CachedSegment): SegmentRange {
  const { row } = segment;
  return { segment, offset: row[ROW.extraOffset], length: row[ROW.extraLength], checksum: row[ROW.extraChecksum] };
}

/** Throws DamagedPack unless each range is whole and has its checksum. */
export async function fetchRanges(cache: CacheFolder, ranges: readonly SegmentRange[]): Promise<readonly Uint8Array[]> {
  if (ranges.length === 0) {
    return [];
  }
  const fetched = await cache.read(
    ranges.map(({ segment, offset, length }): CacheRange => [segment.pack, offset, length])
  );
  ranges.forEach((range, index) => {
    const bytes = fetched[index];
    if (bytes.length !== range.length || (range.checksum !== undefined && range.checksum !== checksum(bytes))) {
      throw new DamagedPack(range.segment);
    }
  });
  return fetched;
}

function indexLength({ count, row }: CachedSegment): number {
  return Math.ceil(count / row[ROW.blockPoints]) * INDEX_ENTRY_BYTES;
}
