import { QueryError } from '../../../diagnostics/errors.ts';
import type { FolderEntry } from '../../../host/folder.ts';
import { compareCodePoints } from '../../../series/ordering.ts';
import { isDataFile } from '../file-names.ts';
import { failureOf, type FileState } from '../file-state.ts';
import { sideCarNames } from './side-cars.ts';
import { type Listing, WatchedFile, type WatchSettings } from './watched-file.ts';

const AT_ONCE = 6;
/** About what it costs to read as far as a header. */
const HEADER_BYTES = 256 * 1024;

/** The files of a folder, each kept up to date. */
export class FolderWatch {
  private readonly settings: WatchSettings;
  private readonly accepts: (name: string) => boolean;
  private files = new Map<string, WatchedFile>();
  /** How many all the files keep in memory. */
  private points = 0;
  private listingFailure: QueryError | undefined;
  private background: Promise<void> = Promise.resolve();

  constructor(settings: WatchSettings, accepts = isDataFile) {
    this.settings = { ...settings, otherPoints: (name) => this.points - (this.files.get(name)?.points ?? 0) };
    this.accepts = accepts;
  }

  /** From the oldest name to the newest, so that later files win. While the folder cannot be listed, none is trusted. */
  states(): FileState[] {
    const states = [...this.files.values()].map(({ state }) => state);
    const failure = this.listingFailure;
    return failure ? [{ name: '', roots: states.flatMap(({ roots }) => roots), failure }] : states;
  }

  /** Lists the folder and reads what has changed. Work beyond the folder's `maxWaitBytes` goes on afterwards. */
  async refresh(): Promise<void> {
    const entries = await this.list();
    const names = [...entries.keys()].filter(this.accepts).sort(byAge);
    if (this.listingFailure) {
      return;
    }
    this.files = new Map(names.map((name) => [name, this.files.get(name) ?? new WatchedFile(name, this.settings)]));
    this.points = [...this.files.values()].reduce((sum, { points }) => sum + points, 0);
    const updates = [...entries.values()].flatMap((entry) => {
      const file = this.files.get(entry.name);
      const listing = { entry, sideCars: sideCarNames(entry.name).flatMap((name) => entries.get(name) ?? []) };
      const backlog = file?.backlog(listing);
      return file && backlog !== undefined ? { backlog, run: this.beginUpdate(file, listing) } : [];
    });
    updates.sort((a, b) => b.backlog - a.backlog);

    const patience = this.settings.folder.maxWaitBytes ?? Infinity;
    let spent = 0;
    const work = async (): Promise<void> => {
      for (let update = updates.pop(); update; update = updates.pop()) {
        const { backlog, run } = update;
        if (spent > patience) {
          this.background = this.background.then(() => run());
        } else {
          spent += backlog > patience ? HEADER_BYTES : backlog;
          await new Promise<void>((resolve) => void run(resolve).then(resolve));
        }
      }
    };
    await Promise.all(Array.from({ length: AT_ONCE }, work));
  }

  private beginUpdate(file: WatchedFile, listing: Listing): (onLong?: () => void) => Promise<void> {
    const run = file.beginUpdate(listing);
    return async (onLong) => {
      const before = file.points;
      await run(onLong);
      this.points += file.points - before;
    };
  }

  private async list(): Promise<Map<string, FolderEntry>> {
    try {
      const entries = await this.settings.folder.list();
      this.listingFailure = undefined;
      return new Map(entries.map((entry) => [entry.name, entry]));
    } catch (error) {
      const failure = failureOf('The data folder', error);
      this.listingFailure = new QueryError('source', failure.message);
      return new Map();
    }
  }
}

/** By name, but a rotated `log.csv.2` is older than `log.csv.1`, and that than `log.csv`. */
function byAge(a: string, b: string): number {
  const [first, second] = [a, b].map((name) => /^(.*?)(?:\.(\d{1,3}))?(?:\.gz)?$/s.exec(name) ?? [name, name]);
  return compareCodePoints(first[1], second[1]) || Number(second[2] ?? 0) - Number(first[2] ?? 0);
}
