import type { Folder, FolderEntry } from '../../../host/folder.ts';
import type { Path } from '../../../paths/path.ts';
import { readRange } from '../bytes/byte-stream.ts';
import { CacheSink, type FileCache } from '../cache/cache-sink.ts';
import { cacheKeyOf, manifestName, readManifest } from '../cache/manifest.ts';
import { prefixOf } from '../file-names.ts';
import { failureOf, type FileState } from '../file-state.ts';
import type { ImportEnvironment } from '../import-context.ts';
import { checkFileSize, IMPORTER_VERSION, importFile, rootsOfFile } from '../import-file.ts';
import type { ImportOptions } from '../import-options.ts';
import type { ByteSource, Continuation, FileToImport, ImportResult, LastLine } from '../import-types.ts';
import { MemorySink } from '../memory-sink.ts';

/** A file that has not changed for this long is probably finished, even without a last line end. */
const QUIET_MS = 60_000;
/** The state of an import is kept for the rows to come, unless the file has not changed for this long. */
const FINISHED_MS = 26 * 3_600_000;
const USUAL_PACKING = 8;

export interface WatchSettings extends ImportEnvironment {
  readonly folder: Folder;
  /** Without one, the points stay in memory. */
  readonly cache?: FileCache;
  /** They outrank the side-cars. */
  readonly overrides?: ImportOptions;
  /** Whether the files are read only once, so that no last line is worth waiting for. */
  readonly once?: boolean;
  /** Where several folders share a cache, this one's number among them. */
  readonly folderNumber?: number;
  onProgress?(): void;
}

/** A file and those that belong to it, as the folder lists them. */
export interface Listing {
  readonly entry: FolderEntry;
  readonly sideCars: readonly FolderEntry[];
  readonly companions: readonly FolderEntry[];
}

/** An import that is due. It never rejects. */
export interface ImportJob {
  /** About how many bytes it has to parse. */
  readonly backlog: number;
  run(): Promise<void>;
}

/** An import that can go on when its file grows. */
interface OpenImport {
  readonly sink: CacheSink | MemorySink;
  readonly continuation: Continuation;
  readonly options: string;
}

/** One file of the folder, kept up to date. */
export class WatchedFile {
  state: FileState;
  readonly key: string;
  private readonly settings: WatchSettings;
  private listing: Listing | undefined;
  private open: OpenImport | undefined;
  /** Whether it has been seen to grow in a way that does not leave its last line open on purpose. */
  private isLive = false;
  private lastLine: { policy?: LastLine; outcome: ImportResult['lastLine'] } = { outcome: 'ended' };
  private trustsCache = true;

  constructor(name: string, settings: WatchSettings) {
    this.settings = settings;
    this.key = cacheKeyOf(name, settings.folderNumber ?? 0, settings.host);
    this.state = { name, roots: [] };
  }

  /** Whether it may be out of date even though its listing is the same. */
  get isUnsettled(): boolean {
    return !this.listing || this.state.failure?.kind === 'source' || this.lastLine.outcome === 'waiting';
  }

  isDue(listing: Listing): boolean {
    const { progress, failure } = this.state;
    const mayTakeLine = this.lastLine.outcome === 'waiting' && this.policyFor(listing.entry) !== this.lastLine.policy;
    const isListedAsBefore = this.listing !== undefined && areSameListings(listing, this.listing);
    if (this.settings.host.now() - listing.entry.modified > FINISHED_MS && !progress) {
      this.open = undefined;
    }
    return !progress && (!isListedAsBefore || failure?.kind === 'source' || mayTakeLine);
  }

  /** Makes the next update import the file from its start. */
  discard(): void {
    this.listing = undefined;
    this.open = undefined;
    this.trustsCache = false;
  }

  /** Takes the file from the cache, or else marks it as loading and gives the import that is needed. */
  async prepare(listing: Listing, readOptions: () => Promise<ImportOptions>): Promise<ImportJob | undefined> {
    const { name, size } = listing.entry;
    const before = this.listing?.entry;
    this.listing = listing;
    let roots: readonly Path[] = [prefixOf(name)];
    try {
      const file = this.describe(listing, { ...(await readOptions()), ...this.settings.overrides });
      roots = [prefixOf(name, file.options.prefix)];
      checkFileSize(size, this.settings);
      const hasGrown = await this.hasOnlyGrown(file, listing.entry, before);
      this.open = hasGrown ? this.open : undefined;
      const isLonger = before !== undefined && before.identity === listing.entry.identity && size > before.size;
      this.isLive = (hasGrown && this.isLive) || (isLonger && this.lastLine.outcome !== 'unended');
      if (!hasGrown && (await this.takeFromCache(file, listing))) {
        return undefined;
      }
      roots = hasGrown ? this.state.roots : await rootsOfFile(file, this.settings);
      const loaded = hasGrown ? (before?.size ?? 0) : 0;
      this.state = { name, roots, progress: { loaded, total: size } };
      const backlog = /\.(?:gz|zip|xlsx|parquet|tsfile)$/i.test(name) ? size * USUAL_PACKING : size - loaded;
      return {
        backlog,
        run: () =>
          this.load(file, listing).catch((error) => this.fail([prefixOf(name, file.options.prefix), ...roots], error)),
      };
    } catch (error) {
      this.fail(roots, error);
      return undefined;
    }
  }

  private describe({ entry, companions }: Listing, options: ImportOptions): FileToImport {
    const sourceOf = ({ name, size }: FolderEntry): ByteSource => ({
      size,
      read: (offset, length) => this.settings.folder.read(name, offset, length),
    });
    return {
      name: entry.name,
      source: sourceOf(entry),
      options,
      async companion(name) {
        const found = companions.find((companion) => companion.name === name);
        return found && readRange(sourceOf(found), 0, found.size);
      },
    };
  }

  private async hasOnlyGrown(
    file: FileToImport,
    entry: FolderEntry,
    before: FolderEntry | undefined
  ): Promise<boolean> {
    const { open } = this;
    if (!open || !before || open.options !== JSON.stringify(file.options) || entry.identity !== before.identity) {
      return false;
    }
    const isUnchanged = entry.size === before.size && entry.modified === before.modified;
    return (entry.size > before.size || isUnchanged) && open.continuation.beginsAsBefore(file.source);
  }

  private async takeFromCache(file: FileToImport, listing: Listing): Promise<boolean> {
    const { cache, host } = this.settings;
    const [bytes] = cache && this.trustsCache ? await cache.folder.read([[manifestName(this.key)]]) : [];
    const content = bytes && readManifest(bytes, host);
    // What becomes of a last line that is waiting depends on the time, too.
    if (content?.identity !== this.identityOf(file, listing) || content.lastLine === 'waiting') {
      return false;
    }
    this.state = { name: file.name, roots: content.roots, content };
    this.lastLine = { outcome: content.lastLine };
    return true;
  }

  private async load(file: FileToImport, listing: Listing): Promise<void> {
    const { settings, open } = this;
    const { cache, host } = settings;
    const { name, source } = file;
    // Another server may have imported it while this job waited.
    if (!open && (await this.takeFromCache(file, listing))) {
      return;
    }
    const sink = open?.sink ?? (cache ? new CacheSink(this.key, cache, host) : new MemorySink());
    const policy = this.policyFor(listing.entry);
    const onProgress = ({ loaded }: { loaded: number }): void => {
      this.state = { ...this.state, progress: { loaded, total: source.size } };
      settings.onProgress?.();
    };
    const request = {
      sink,
      lastLine: policy,
      deliveryPoints: cache?.sizes.packPoints,
      stepBytes: cache?.sizes.stepBytes,
      onProgress,
    };
    const result = await (open ? open.continuation.resume(source, request) : importFile(file, settings, request));
    const content = await sink.finish(result, this.identityOf(file, listing));
    const { continuation, roots, lastLine } = result;
    const mayGrow = !settings.once && host.now() - listing.entry.modified <= FINISHED_MS;
    this.open = continuation && mayGrow ? { sink, continuation, options: JSON.stringify(file.options) } : undefined;
    this.lastLine = { policy, outcome: lastLine };
    this.trustsCache = true;
    this.state = { name, roots, content };
  }

  private fail(roots: readonly Path[], error: unknown): void {
    const { name } = this.state;
    this.open = undefined;
    this.lastLine = { outcome: 'ended' };
    this.state = { name, roots, failure: failureOf(name, error) };
  }

  private identityOf({ options }: FileToImport, { entry, companions }: Listing): string {
    const files = [entry, ...companions].map(({ name, size, modified, identity }) => [name, size, modified, identity]);
    return JSON.stringify([IMPORTER_VERSION, files, options, this.settings.zone]);
  }

  private policyFor({ modified }: FolderEntry): LastLine {
    const isQuiet = this.settings.once || this.settings.host.now() - modified > QUIET_MS;
    if (this.isLive) {
      return isQuiet ? 'take if it looks whole' : 'wait';
    }
    return isQuiet ? 'take' : 'take if it looks whole';
  }
}

function areSameListings(a: Listing, b: Listing): boolean {
  const areSame = (first: FolderEntry, second: FolderEntry): boolean =>
    first.size === second.size &&
    first.modified === second.modified &&
    first.identity === second.identity &&
    first.name === second.name;
  const areAllSame = (first: readonly FolderEntry[], second: readonly FolderEntry[]): boolean =>
    first.length === second.length && first.every((entry, index) => areSame(entry, second[index]));
  return areSame(a.entry, b.entry) && areAllSame(a.sideCars, b.sideCars) && areAllSame(a.companions, b.companions);
}
