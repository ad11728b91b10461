import type { Folder, FolderEntry } from '../../../host/folder.ts';
import type { Path } from '../../../paths/path.ts';
import { prefixOf } from '../file-names.ts';
import { type ByteSource, FileReader } from '../file-reader.ts';
import { failureOf, type FileState } from '../file-state.ts';
import type { ImportEnvironment } from '../import-context.ts';
import type { ImportOptions } from '../import-options.ts';
import type { LastLine } from '../importer.ts';
import { readSideCars } from './side-cars.ts';

/** A file that has not changed for this long is probably finished, even without a last line end. */
const QUIET_MS = 60_000;
/** A host that cannot wait for a long load also cannot have its other work held up by one. */
const IMPATIENT_STEP_BYTES = 64 * 1024;
const USUAL_PACKING = 8;
const ANYWHERE: readonly Path[] = [['root']];

export interface WatchSettings extends ImportEnvironment {
  readonly folder: Folder;
  /** They outrank the side-cars. */
  readonly overrides?: ImportOptions;
  /** Whether the files are read only once, so that no last line is worth waiting for. */
  readonly once?: boolean;
}

/** A file and its side-cars, as the folder lists them. */
export interface Listing {
  readonly entry: FolderEntry;
  readonly sideCars: readonly FolderEntry[];
}

/** One file of the folder, kept up to date. */
export class WatchedFile {
  state: FileState;
  /** How many it keeps in memory, as of its last update. */
  points = 0;
  private readonly settings: WatchSettings;
  private reader: FileReader | undefined;
  private prefix: Path;
  private listing: Listing | undefined;
  /** Whether it has been seen to grow in a way that does not leave its last line open on purpose. */
  private isLive = false;
  private lastLine: LastLine = 'take';

  constructor(name: string, settings: WatchSettings) {
    this.settings = settings;
    this.prefix = prefixOf(name);
    this.state = { name, roots: [] };
  }

  /** About how many bytes an update would parse, or nothing if none is needed or one is under way. */
  backlog(listing: Listing): number | undefined {
    const { progress, failure, imported } = this.state;
    const mayTakeLine = imported?.lastLine === 'waiting' && this.lastLineFor(listing.entry) !== this.lastLine;
    const isCurrent =
      JSON.stringify(listing) === JSON.stringify(this.listing) && failure?.kind !== 'source' && !mayTakeLine;
    const { name, size } = listing.entry;
    const bytes = /\.gz$/i.test(name) ? size * USUAL_PACKING : Math.abs(size - (this.listing?.entry.size ?? 0));
    return progress || isCurrent ? undefined : bytes;
  }

  /**
   * Marks the file as loading, and returns the work that brings it up to date. That work calls `onLong` once it knows
   * which paths the file holds, if more is then left to parse than the host will wait for.
   */
  beginUpdate(listing: Listing): (onLong?: () => void) => Promise<void> {
    const wasOpenEnded = this.state.imported?.lastLine === 'unended';
    const { name, size } = listing.entry;
    this.showProgress(listing.entry, 0);
    return async (onLong) => {
      try {
        const source: ByteSource = { size, read: (offset, length) => this.settings.folder.read(name, offset, length) };
        const reader = await this.readerFor(listing, source, wasOpenEnded);
        const { maxWaitBytes = Infinity } = this.settings.folder;
        const imported = await reader.read(source, {
          lastLine: (this.lastLine = this.lastLineFor(listing.entry)),
          stepBytes: maxWaitBytes === Infinity ? undefined : IMPATIENT_STEP_BYTES,
          onProgress: (loaded, unpackedSize) => {
            this.showProgress(listing.entry, loaded);
            const done = (unpackedSize * loaded) / size;
            if (unpackedSize - done > maxWaitBytes && (reader.roots || done > maxWaitBytes)) {
              onLong?.();
            }
          },
        });
        this.state = { name, roots: reader.roots ?? [], imported };
      } catch (error) {
        this.state = { name, roots: [this.prefix, ...(this.reader?.roots ?? [])], failure: failureOf(name, error) };
      }
      this.points = this.state.imported?.report.series.reduce((sum, { points }) => sum + points, 0) ?? 0;
      this.listing = listing;
    };
  }

  private showProgress({ name, size }: FolderEntry, loaded: number): void {
    this.state = { name, roots: this.reader?.roots ?? ANYWHERE, progress: { name, loaded, total: size } };
  }

  /** The reader, rewound unless the file has only grown. */
  private async readerFor(
    { entry, sideCars }: Listing,
    source: ByteSource,
    wasOpenEnded: boolean
  ): Promise<FileReader> {
    const { folder, host, overrides } = this.settings;
    const before = this.listing;
    const hasGrown = before !== undefined && entry.size > before.entry.size;
    const mayBeSame =
      entry.identity === before?.entry.identity && (hasGrown || entry.modified === before?.entry.modified);
    if (this.reader && JSON.stringify(sideCars) === JSON.stringify(before?.sideCars)) {
      const isSame = mayBeSame && (await this.reader.beginsAsBefore(source));
      this.isLive = isSame && (this.isLive || (hasGrown && !wasOpenEnded));
      if (!isSame) {
        this.reader.forget();
      }
      return this.reader;
    }
    this.reader = undefined;
    const options = { ...(await readSideCars(sideCars, folder, host)), ...overrides };
    this.prefix = prefixOf(entry.name, options.prefix);
    return (this.reader = new FileReader(entry.name, options, this.settings));
  }

  private lastLineFor({ modified }: FolderEntry): LastLine {
    const isQuiet = this.settings.once || this.settings.host.now() - modified > QUIET_MS;
    return this.isLive ? (isQuiet ? 'take if it looks whole' : 'wait') : isQuiet ? 'take' : 'take if it looks whole';
  }
}
