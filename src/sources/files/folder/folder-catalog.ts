import { QueryError } from '../../../diagnostics/errors.ts';
import type { FolderEntry } from '../../../host/folder.ts';
import { compareCodePoints } from '../../../series/ordering.ts';
import { CacheSweeper } from '../cache/sweeper.ts';
import { companionNames, isDataFile } from '../file-names.ts';
import { type Catalog, failureOf, type FileState } from '../file-state.ts';
import type { ImportOptions } from '../import-options.ts';
import { readSideCars, sideCarNames } from './side-cars.ts';
import { type ImportJob, type Listing, WatchedFile, type WatchSettings } from './watched-file.ts';

const FILES_PREPARED_AT_ONCE = 32;

export interface CatalogSettings extends WatchSettings {
  /** By default every data file. */
  accepts?(name: string): boolean;
  /** Says by its cache key whether a file is this catalog's, where several share a folder. */
  owns?(key: string): boolean;
  /** `refresh` waits for no more parsing than this. By default it waits for all. */
  readonly maxWaitBytes?: number;
  /** Resolves when `settle` has waited long enough. */
  patience?(): Promise<void>;
}

/** The files of a folder, each imported and kept up to date. */
export class FolderCatalog implements Catalog {
  private readonly settings: CatalogSettings;
  private readonly sweeper: CacheSweeper | undefined;
  /** From the oldest name to the newest. Those of other catalogs have no entry. */
  private files = new Map<string, WatchedFile>();
  private readonly foreign = new Set<string>();
  private entries: readonly FolderEntry[] | undefined;
  private listingFailure: FileState | undefined;
  private latest: readonly FileState[] = [];
  private refreshing: Promise<void> | undefined;
  private background: Promise<void> = Promise.resolve();

  constructor(settings: CatalogSettings) {
    this.settings = settings;
    this.sweeper = settings.cache && new CacheSweeper(settings.cache.folder, settings);
  }

  /** While the folder cannot be listed, no file is trusted. */
  states(): readonly FileState[] {
    const states = this.listingFailure ? [this.listingFailure] : [...this.files.values()].map(({ state }) => state);
    const isUnchanged = states.length === this.latest.length && states.every((state, i) => state === this.latest[i]);
    this.latest = isUnchanged ? this.latest : states;
    return this.latest;
  }

  async refresh(): Promise<readonly FileState[]> {
    const isFrozen = this.settings.once && this.entries;
    if (!isFrozen || this.refreshing) {
      await this.update();
    }
    return this.states();
  }

  async settle(): Promise<readonly FileState[]> {
    const { patience } = this.settings;
    await Promise.race([Promise.all([this.background, this.refreshing]), ...(patience ? [patience()] : [])]);
    return this.states();
  }

  async repair(name: string, pack: string): Promise<readonly FileState[]> {
    const file = this.files.get(name);
    await this.refreshing;
    if (file?.state.content?.packs?.includes(pack)) {
      file.discard();
      await this.update();
    }
    return this.settle();
  }

  private update(): Promise<void> {
    this.refreshing ??= this.importChanges().finally(() => {
      this.refreshing = undefined;
    });
    return this.refreshing;
  }

  private async importChanges(): Promise<void> {
    const entries = await this.list();
    if (!entries) {
      return;
    }
    if (entries !== this.entries || [...this.files.values()].some(({ isUnsettled }) => isUnsettled)) {
      const byName = new Map(entries.map((entry) => [entry.name, entry]));
      this.watch([...byName.keys()].filter(this.settings.accepts ?? isDataFile));
      await this.runJobs(await this.prepareJobs(byName));
      // A file that changed while it was loading must be looked at again.
      this.entries = this.states().some(({ progress }) => progress) ? undefined : entries;
    }
    await this.sweeper?.sweep(() => [...this.files.values()]);
  }

  private watch(names: readonly string[]): void {
    const { files, foreign, settings } = this;
    const own = names.filter((name) => !foreign.has(name));
    if (own.length === files.size && own.every((name) => files.has(name))) {
      return;
    }
    this.files = new Map();
    for (const name of sortedByAge(own, (one) => one)) {
      const file = files.get(name) ?? new WatchedFile(name, settings);
      if (settings.owns?.(file.key) ?? true) {
        this.files.set(name, file);
      } else {
        foreign.add(name);
      }
    }
  }

  private async prepareJobs(entries: ReadonlyMap<string, FolderEntry>): Promise<ImportJob[]> {
    const { folder, host } = this.settings;
    const optionsBySideCars = new Map<string, Promise<ImportOptions>>();
    const optionsOf = ({ sideCars }: Listing): Promise<ImportOptions> => {
      const key = sideCars.map(({ name }) => name).join('\n');
      const options = optionsBySideCars.get(key) ?? readSideCars(sideCars, folder, host);
      optionsBySideCars.set(key, options);
      return options;
    };
    const present = (names: readonly string[]): FolderEntry[] => names.flatMap((name) => entries.get(name) ?? []);
    const due = [...this.files].flatMap(([name, file]) => {
      const listing = {
        entry: present([name])[0],
        sideCars: present(sideCarNames(name)),
        companions: present(companionNames(name)),
      };
      return file.isDue(listing) ? { file, listing } : [];
    });
    const jobs: Array<ImportJob | undefined> = [];
    for (let first = 0; first < due.length; first += FILES_PREPARED_AT_ONCE) {
      const some = due.slice(first, first + FILES_PREPARED_AT_ONCE);
      jobs.push(
        ...(await Promise.all(some.map(({ file, listing }) => file.prepare(listing, () => optionsOf(listing)))))
      );
    }
    return jobs.filter((job) => job !== undefined);
  }

  /** The smallest go first, so that a row which is appended to a log never waits for a long import. */
  private async runJobs(jobs: ImportJob[]): Promise<void> {
    let remaining = this.settings.maxWaitBytes ?? Infinity;
    for (const { backlog, run } of jobs.sort((a, b) => a.backlog - b.backlog)) {
      remaining -= backlog;
      if (remaining >= 0) {
        await run();
      } else {
        this.background = this.background.then(run);
      }
    }
  }

  private async list(): Promise<readonly FolderEntry[] | undefined> {
    try {
      const entries = await this.settings.folder.list();
      this.listingFailure = undefined;
      return entries;
    } catch (error) {
      const failure = new QueryError('source', failureOf('The data folder', error).message);
      this.listingFailure = { name: '', roots: [...this.files.values()].flatMap(({ state }) => state.roots), failure };
      return undefined;
    }
  }
}

/** By name, but a rotated `log.csv.2` is older than `log.csv.1`, and that than `log.csv`. Later files win. */
export function sortedByAge<T>(items: readonly T[], nameOf: (item: T) => string): T[] {
  return items
    .map((item) => {
      const [, stem = '', rotation = '0'] = /^(.*?)(?:\.(\d{1,3}))?(?:\.gz)?$/s.exec(nameOf(item)) ?? [];
      return { item, stem, age: Number(rotation) };
    })
    .sort((a, b) => compareCodePoints(a.stem, b.stem) || b.age - a.age)
    .map(({ item }) => item);
}
