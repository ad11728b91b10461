import type { Budget } from '../../limits/budget.ts';
import type { Host } from '../../host/host.ts';
import { DEFAULT_LIMITS, type Limits } from '../../limits/limits.ts';
import type { Path } from '../../paths/path.ts';
import type { Pattern } from '../../paths/pattern.ts';
import type { Series } from '../../series/series.ts';
import type { ChildNode, SeriesInfo, Store, StoreContext } from '../../store/store.ts';
import type { TimeRange } from '../../time/time-range.ts';
import { readWholeFile } from './file-reader.ts';
import type { FileState } from './file-state.ts';
import { FolderWatch } from './folder/folder-watch.ts';
import type { ImportEnvironment } from './import-context.ts';
import { bytesOf, type InlineFile } from './inline-file.ts';
import { Snapshot } from './snapshot.ts';

export interface FileStoreOptions {
  readonly files?: readonly InlineFile[];
  readonly limits?: Limits;
  /** Of times that carry no offset, in files that name no zone. By default it is UTC. */
  readonly zone?: string;
  /** Files that the caller has read. */
  readonly loaded?: readonly FileState[];
}

/** The series of the inline files and of the host's folder, which is looked at again for each statement. */
export class FileStore implements Store {
  private readonly environment: ImportEnvironment;
  private readonly options: FileStoreOptions;
  private readonly watch: FolderWatch | undefined;
  private inline: Promise<FileState[]> | undefined;
  private latest: Snapshot | undefined;
  private refreshing: Promise<Snapshot> | undefined;
  private readonly byStatement = new WeakMap<Budget, Promise<Snapshot>>();

  constructor(host: Host, options: FileStoreOptions = {}) {
    this.environment = { host, limits: options.limits ?? DEFAULT_LIMITS, zone: options.zone };
    this.options = options;
    this.watch = host.folder && new FolderWatch({ ...this.environment, folder: host.folder });
  }

  async match(pattern: Pattern, context: StoreContext): Promise<readonly SeriesInfo[]> {
    const snapshot = await this.snapshotFor(context);
    const found = await snapshot.store.match(pattern);
    snapshot.checkPattern(pattern, found, context);
    return found;
  }

  async children(parent: Path, context: StoreContext): Promise<readonly ChildNode[]> {
    return (await this.snapshotFor(context)).store.children(parent);
  }

  async read(series: readonly SeriesInfo[], range: TimeRange, context: StoreContext): Promise<readonly Series[]> {
    const snapshot = await this.snapshotFor(context);
    snapshot.checkSeries(series, context);
    return snapshot.store.read(series, range);
  }

  async extent(series: readonly SeriesInfo[], context: StoreContext, within?: TimeRange): Promise<TimeRange | undefined> {
    return (await this.snapshotFor(context)).store.extent(series, context, within);
  }

  /** How each file stands, after reading what has changed. Loading belongs to no statement, and outlasts any. */
  async files(): Promise<readonly FileState[]> {
    return (await this.refresh()).files;
  }

  private snapshotFor({ budget }: StoreContext): Promise<Snapshot> {
    const snapshot = this.byStatement.get(budget) ?? this.refresh();
    this.byStatement.set(budget, snapshot);
    return snapshot;
  }

  private refresh(): Promise<Snapshot> {
    return (this.refreshing ??= this.takeSnapshot().finally(() => (this.refreshing = undefined)));
  }

  private async takeSnapshot(): Promise<Snapshot> {
    const { files, loaded = [] } = this.options;
    this.inline ??= Promise.all(
      (files ?? []).map((file) => readWholeFile(file.name, () => bytesOf(file), file.options ?? {}, this.environment))
    );
    const inline = await this.inline;
    await this.watch?.refresh();
    return (this.latest = new Snapshot([...loaded, ...inline, ...(this.watch?.states() ?? [])], this.latest));
  }
}
