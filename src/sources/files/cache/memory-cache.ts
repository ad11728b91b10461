import type { CacheFolder, CacheRange } from '../../../host/cache-folder.ts';

const NO_BYTES = new Uint8Array(0);

/** A file cache that lasts as long as the process. */
export class MemoryCache implements CacheFolder {
  readonly files = new Map<string, Uint8Array>();

  async list(): Promise<string[]> {
    return [...this.files.keys()];
  }

  async read(ranges: readonly CacheRange[]): Promise<Uint8Array[]> {
    return ranges.map(
      ([name, offset = 0, length = Infinity]) => this.files.get(name)?.subarray(offset, offset + length) ?? NO_BYTES
    );
  }

  async write(name: string, bytes: Uint8Array): Promise<void> {
    this.files.set(name, bytes);
  }

  async remove(names: readonly string[]): Promise<void> {
    names.forEach((name) => this.files.delete(name));
  }
}
