import type { CacheFolder } from '../../../host/cache-folder.ts';
import type { Host } from '../../../host/host.ts';
import type { FileState } from '../file-state.ts';
import { isKeyInFolder, manifestName } from './manifest.ts';

/** Longer than a statement that began before the last sweep is likely to run. */
const SWEEP_INTERVAL_MS = 60_000;

interface SweeperSettings {
  readonly host: Pick<Host, 'now'>;
  /** There will be no second sweep. */
  readonly once?: boolean;
  readonly folderNumber?: number;
  owns?(key: string): boolean;
}

/** Removes the cache's files that no data file has referred to at two sweeps in a row. */
export class CacheSweeper {
  private readonly cache: CacheFolder;
  private readonly settings: SweeperSettings;
  private unused = new Set<string>();
  private lastSweep = -Infinity;

  constructor(cache: CacheFolder, settings: SweeperSettings) {
    this.cache = cache;
    this.settings = settings;
  }

  async sweep(files: () => ReadonlyArray<{ readonly key: string; readonly state: FileState }>): Promise<void> {
    const { host, once, owns, folderNumber = 0 } = this.settings;
    if (host.now() - this.lastSweep < SWEEP_INTERVAL_MS) {
      return;
    }
    this.lastSweep = host.now();
    const names = await this.cache.list();
    const used = new Set(
      files().flatMap(({ key, state }) => (state.content?.packs ? [manifestName(key), ...state.content.packs] : []))
    );
    const loading = new Set(files().flatMap(({ key, state }) => (state.progress ? key : [])));
    const unused = names.filter((name) => {
      const [key] = name.split('.');
      return isKeyInFolder(key, folderNumber) && !used.has(name) && !loading.has(key) && (owns?.(key) ?? true);
    });
    await this.cache.remove(unused.filter((name) => once || this.unused.has(name)));
    this.unused = new Set(unused);
  }
}
