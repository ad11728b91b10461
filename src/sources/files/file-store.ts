import { QueryError } from '../../diagnostics/errors.ts';
import type { Host } from '../../host/host.ts';
import { MAX_SUMMARY_WINDOWS, type Windows } from '../../kernels/summaries.ts';
import type { Budget } from '../../limits/budget.ts';
import { DEFAULT_LIMITS, type Limits } from '../../limits/limits.ts';
import type { Path } from '../../paths/path.ts';
import type { Pattern } from '../../paths/pattern.ts';
import type { Series } from '../../series/series.ts';
import type { ChildNode, SeriesInfo, Store, StoreContext } from '../../store/store.ts';
import { ALL_TIME, type TimeRange } from '../../time/time-range.ts';
import type { FileCache } from './cache/cache-sink.ts';
import { MemoryCache } from './cache/memory-cache.ts';
import type { Conflict } from './cache/overlaps.ts';
import { partitionSegments } from './cache/partition.ts';
import { type ReadContext, readSegments } from './cache/read-segments.ts';
import { DamagedPack, estimatePoints, isCached, ROW, segmentsIn } from './cache/segment.ts';
import { DEFAULT_SIZES } from './cache/sizes.ts';
import { extentOfSegments, summarizeSegments } from './cache/summarize-segments.ts';
import { bytesLeft, type Catalog, type FileState } from './file-state.ts';
import { listOf } from './formats/reports.ts';
import { bytesOf, type InlineFile } from './inline-file.ts';
import { importBytes } from './memory-sink.ts';
import type { MergedSeries } from './merge.ts';
import { counted } from './report/report-text.ts';
import { Snapshot, warnOfLosses } from './snapshot.ts';

/** A statement waits for files that are loading only if no more than this is left to read. */
const MAX_AWAITED_BYTES = 128 * 1024 * 1024;
/** With fewer points than this share of a block in each window, reading them costs no more than summarising. */
const MIN_BLOCKS_PER_WINDOW = 1 / 16;
const MAX_REPAIRS = 20;

export interface FileStoreOptions {
  readonly files?: readonly InlineFile[];
  readonly limits?: Limits;
  /** Of times that carry no offset, in files that name no zone. By default it is UTC. */
  readonly zone?: string;
  /** Further files, which are looked at again for each statement. Later ones win. */
  readonly catalogs?: readonly Catalog[];
  /** Where the catalogs keep their points. */
  readonly cache?: FileCache;
}

/** One statement's view of the files. */
interface View {
  snapshot: Snapshot;
  /** The series whose warnings the statement has had. */
  readonly warned: Set<MergedSeries>;
}

/** The series of the files in the settings and in folders. */
export class FileStore implements Store {
  private readonly host: Host;
  private readonly options: FileStoreOptions;
  private readonly cache: FileCache;
  private inline: Promise<FileState[]> | undefined;
  private latest: { readonly lists: ReadonlyArray<readonly FileState[]>; readonly snapshot: Snapshot } | undefined;
  private readonly views = new WeakMap<Budget, Promise<View>>();

  constructor(host: Host, options: FileStoreOptions = {}) {
    this.host = host;
    this.options = options;
    this.cache = options.cache ?? { folder: new MemoryCache(), sizes: DEFAULT_SIZES };
  }

  async match(pattern: Pattern, context: StoreContext): Promise<readonly SeriesInfo[]> {
    const view = await this.viewFor(context);
    if (view.snapshot.loadingFor(pattern).length > 0 && bytesLeft(view.snapshot.files) <= MAX_AWAITED_BYTES) {
      view.snapshot = await this.takeSnapshot((catalog) => catalog.settle());
    }
    const { snapshot } = view;
    const loading = snapshot.loadingFor(pattern);
    if (loading.length > 0) {
      throw snapshot.stillLoading(loading);
    }
    const found = snapshot.match(pattern);
    snapshot.checkFailures(pattern, found, context);
    snapshot.warnOfDoubts(found, context);
    return found;
  }

  async children(parent: Path, context: StoreContext): Promise<readonly ChildNode[]> {
    return (await this.viewFor(context)).snapshot.tree().children(parent);
  }

  read(infos: readonly SeriesInfo[], range: TimeRange, context: StoreContext): Promise<readonly Series[]> {
    return this.withSeries(infos, context, (series) => readSegments(series, range, this.readContext(context)));
  }

  extent(infos: readonly SeriesInfo[], context: StoreContext, within = ALL_TIME): Promise<TimeRange | undefined> {
    const extentOf = (series: readonly MergedSeries[]): Promise<TimeRange | undefined> =>
      extentOfSegments(
        series.flatMap(({ segments }) => segments),
        within,
        this.cache.folder
      );
    return this.withSeries(infos, context, extentOf, false);
  }

  partition(infos: readonly SeriesInfo[], range: TimeRange, context: StoreContext): Promise<readonly TimeRange[]> {
    return this.withSeries(infos, context, async (series) =>
      partitionSegments(
        [...new Set(series)].flatMap(({ segments }) => segments).filter(isCached),
        range,
        this.cache.sizes.partPoints
      )
    );
  }

  summarize(info: SeriesInfo, windows: Windows, context: StoreContext): Promise<Float64Array | undefined> {
    const { starts, ends } = windows;
    const range = { start: starts[0], end: ends[ends.length - 1] };
    const { blockPoints, partPoints } = this.cache.sizes;
    return this.withSeries([info], context, async ([series]) => {
      const segments = segmentsIn(series.segments, range);
      // Summaries hold doubles, so they cannot stand for texts or for the largest integers.
      const isPlain = segments.every((segment) =>
        isCached(segment) ? segment.row[ROW.extraLength] === 0 : !segment.points.exact
      );
      const isDense =
        estimatePoints(segments.filter(isCached), range) >= MIN_BLOCKS_PER_WINDOW * blockPoints * starts.length;
      if (!isPlain || !isDense || series.type === 'TEXT' || starts.length > MAX_SUMMARY_WINDOWS) {
        return undefined;
      }
      const checkpoint = (): void => context.budget.checkpoint();
      return summarizeSegments(series, windows, {
        ...this.readContext(context),
        reserve: undefined,
        partPoints,
        checkpoint,
      });
    });
  }

  /** How each file stands, after reading what has changed. Loading belongs to no statement, and outlasts any. */
  async files(): Promise<readonly FileState[]> {
    return (await this.takeSnapshot((catalog) => catalog.refresh())).files;
  }

  /** Those of the series that a folder's files have, and not only the files of the settings. */
  async inFolder(infos: readonly SeriesInfo[], context: StoreContext): Promise<SeriesInfo[]> {
    const series = (await this.viewFor(context)).snapshot.seriesOf(infos);
    return series.filter(({ parts }) => parts.some(({ content }) => content.manifest)).map(({ info }) => info);
  }

  /** Runs work on the series, and again after each damaged file has been imported anew. */
  private async withSeries<T>(
    infos: readonly SeriesInfo[],
    context: StoreContext,
    work: (series: readonly MergedSeries[]) => Promise<T>,
    warns = true
  ): Promise<T> {
    const view = await this.viewFor(context);
    for (let repairs = 0; ; repairs++) {
      const series = view.snapshot.seriesOf(infos);
      const unwarned = warns ? series.filter((one) => !view.warned.has(one)) : [];
      unwarned.forEach((one) => view.warned.add(one));
      warnOfLosses(unwarned, context);
      try {
        return await work(series);
      } catch (error) {
        if (!(error instanceof DamagedPack)) {
          throw error;
        }
        view.snapshot = await this.takeSnapshot((catalog) => catalog.repair(error.file, error.pack));
        if (repairs === MAX_REPAIRS) {
          throw new QueryError(
            'source',
            `${error.message} It is being made again: try again shortly. If this stays, check the disk that holds the cache.`
          );
        }
      }
    }
  }

  private readContext(context: StoreContext): ReadContext<MergedSeries> {
    return {
      cache: this.cache.folder,
      host: this.host,
      reserve: (points) => context.budget.reservePoints(Math.ceil(points)),
      onConflict: ({ info }, conflict) =>
        context.notify({
          severity: 'warning',
          topic: `conflict in ${info.id}`,
          text: describeConflict(info, conflict),
        }),
    };
  }

  private viewFor({ budget }: StoreContext): Promise<View> {
    const view =
      this.views.get(budget) ??
      this.takeSnapshot((catalog) => catalog.refresh()).then((snapshot) => ({
        snapshot,
        warned: new Set<MergedSeries>(),
      }));
    this.views.set(budget, view);
    return view;
  }

  private async takeSnapshot(statesOf: (catalog: Catalog) => Promise<readonly FileState[]>): Promise<Snapshot> {
    const { host } = this;
    const { files, catalogs = [], limits = DEFAULT_LIMITS, zone } = this.options;
    this.inline ??= Promise.all(
      (files ?? []).map((file) =>
        importBytes(file.name, () => bytesOf(file, host), file.options ?? {}, { host, limits, zone })
      )
    );
    const lists = await Promise.all([this.inline, ...catalogs.map(statesOf)]);
    const { latest } = this;
    if (!latest || lists.some((list, index) => list !== latest.lists[index])) {
      this.latest = { lists, snapshot: new Snapshot(lists.flat(), latest?.snapshot) };
      return this.latest.snapshot;
    }
    return latest.snapshot;
  }
}

function describeConflict({ id }: SeriesInfo, { files, repeatedTimes }: Conflict): string {
  return `${id} has ${counted(repeatedTimes, 'repeated time')} across ${listOf(files)}. The later file wins.`;
}
