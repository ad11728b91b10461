import { MemoryCache } from '../../src/sources/files/cache/memory-cache.ts';
import { MemoryFolder } from '../sources/files/memory-folder.ts';

/** So small that a few rows cross the edges of blocks, segments and parts. */
export const TINY_SIZES = { blockPoints: 2, segmentPoints: 4, packPoints: 16, partPoints: 8, stepBytes: 256 };

/** A store that reads CSV texts from a folder, through the file cache. */
export function cachedStore(files: Record<string, string>, sizes = TINY_SIZES) {
  const folder = new MemoryFolder({ cache: { folder: new MemoryCache(), sizes } });
  Object.entries(files).forEach(([name, text]) => folder.write(name, text));
  folder.now += 3_600_000;
  return folder.store;
}
