/** A file of the cache, or a part of one. */
export type CacheRange = readonly [name: string] | readonly [name: string, offset: number, length: number];

/** The files of the file cache. Other processes may share them, and any of them may vanish or be damaged. */
export interface CacheFolder {
  list(): Promise<readonly string[]>;
  /** The bytes of each range: fewer, or none, where a file is cut, missing or unreadable. */
  read(ranges: readonly CacheRange[]): Promise<readonly Uint8Array[]>;
  /** Replaces a file in one step. What the disk does not take is kept in memory, or else this throws a QueryError. */
  write(name: string, bytes: Uint8Array): Promise<void>;
  remove(names: readonly string[]): Promise<void>;
}
