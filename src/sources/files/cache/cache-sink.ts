import type { CacheFolder } from '../../../host/cache-folder.ts';
import type { Host } from '../../../host/host.ts';
import { concatNumbers } from '../../../series/runs.ts';
import type { ImportedSeries, ImportResult, SeriesSink } from '../import-types.ts';
import { MemorySink } from '../memory-sink.ts';
import { type CachedContent, manifestName, packName, readManifest, writeManifest } from './manifest.ts';
import { encodePack } from './pack.ts';
import type { CacheSizes } from './sizes.ts';

/** A pack is left open for a growing log's next rows while it has less than this share of a full one's points. */
const OPEN_SHARE = 1 / 8;

export interface FileCache {
  readonly folder: CacheFolder;
  readonly sizes: CacheSizes;
}

interface WrittenPack {
  readonly name: string;
  readonly table: Float64Array;
}

/** Writes one data file's points to the cache. Nothing refers to its packs until the manifest is written, in one step. */
export class CacheSink implements SeriesSink {
  private readonly key: string;
  private readonly cache: FileCache;
  private readonly host: Host;
  private readonly open = new MemorySink();
  private readonly numbers = new Map<string, number>();
  private sealed: WrittenPack[] = [];

  constructor(key: string, cache: FileCache, host: Host) {
    this.key = key;
    this.cache = cache;
    this.host = host;
  }

  async append(series: readonly ImportedSeries[]): Promise<void> {
    this.open.append(series);
    if (this.open.points >= OPEN_SHARE * this.cache.sizes.packPoints) {
      this.sealed.push(await this.writeOpenPack());
      this.open.restart();
    }
  }

  restart(): void {
    this.open.restart();
    this.numbers.clear();
    this.sealed = [];
  }

  async finish({ report, roots, lastLine }: ImportResult, identity: string): Promise<CachedContent> {
    const packs = this.open.points > 0 ? [...this.sealed, await this.writeOpenPack()] : this.sealed;
    const head = { identity, roots, lastLine, packs: packs.map(({ name }) => name) };
    const table = concatNumbers(packs.map((pack) => pack.table));
    const bytes = writeManifest(head, { report, ids: [...this.numbers.keys()] }, table, this.host);
    await this.cache.folder.write(manifestName(this.key), bytes);
    const content = readManifest(bytes, this.host);
    if (!content) {
      throw new Error('A manifest that has just been written cannot be read.');
    }
    return content;
  }

  private async writeOpenPack(): Promise<WrittenPack> {
    const { numbers, cache } = this;
    const numbered = this.open.series().map(({ info: { id }, series }) => {
      const number = numbers.get(id) ?? numbers.size;
      numbers.set(id, number);
      return [number, series] as const;
    });
    const { bytes, table } = encodePack(numbered, this.sealed.length, cache.sizes, this.host);
    const name = packName(this.key, bytes);
    await cache.folder.write(name, bytes);
    return { name, table };
  }
}
