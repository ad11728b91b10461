import { QueryError } from '../../diagnostics/errors.ts';
import { groupDigits } from '../../limits/limits.ts';
import { isAtOrUnder, type Path } from '../../paths/path.ts';
import { type Pattern, positionsAfter } from '../../paths/pattern.ts';
import { PathTree } from '../../store/path-tree.ts';
import type { SeriesInfo, StoreContext } from '../../store/store.ts';
import type { FileContent, FileState } from './file-state.ts';
import { MergedSeries, type Part } from './merge.ts';
import { type ImportReport, warningsOf } from './report/report.ts';

const MAX_NOTICES = 6;

const warningsByContent = new WeakMap<FileContent, readonly string[]>();

/** The series of all files at one moment. It never changes, so that a statement sees every file whole, and once. */
export class Snapshot {
  readonly files: readonly FileState[];
  /** The files that are loading, or cannot be read. */
  private readonly pending: readonly FileState[];
  private index: { readonly series: ReadonlyMap<string, MergedSeries>; readonly tree: PathTree } | undefined;
  private doubtful: readonly ImportReport[] | undefined;
  private previous: Snapshot['index'];

  /** What has not changed since the previous snapshot is not merged again. */
  constructor(files: readonly FileState[], previous?: Snapshot) {
    this.files = files;
    this.pending = files.filter(({ content }) => !content);
    this.previous = previous?.index ?? previous?.previous;
  }

  /** A pattern that can reach no file's series needs no index of them. */
  match(pattern: Pattern): readonly SeriesInfo[] {
    const isConcerned = this.index ?? this.files.some(({ content, roots }) => content && mayReach(pattern, roots));
    return isConcerned ? this.indexed().tree.match(pattern) : [];
  }

  tree(): PathTree {
    return this.indexed().tree;
  }

  /** The files that are still loading and that the pattern may reach. */
  loadingFor(pattern: Pattern): FileState[] {
    return this.pending.filter(({ progress, roots }) => progress && mayReach(pattern, roots));
  }

  /** The error for a statement that would get only a part of its data. */
  stillLoading(concerned: readonly FileState[]): StillLoading {
    const furthest = concerned.reduce((first, file) => (shareOf(file) > shareOf(first) ? file : first));
    const left = this.pending.filter((file) => file.progress).length;
    const overall =
      left > 1 ? ` ${groupDigits(this.files.length - left)} of ${groupDigits(this.files.length)} files are done.` : '';
    return new StillLoading(`${furthest.name} is still loading (${Math.floor(100 * shareOf(furthest))}%).${overall}`);
  }

  /** A file that cannot be read hides no other: it is an error only for a pattern that names it and finds nothing else. */
  checkFailures(pattern: Pattern, found: readonly SeriesInfo[], context: StoreContext): void {
    const concerned = this.pending.filter(({ failure, roots }) => failure && mayReach(pattern, roots));
    const failures = concerned.flatMap(({ failure }) => failure ?? []);
    const isNamed = ({ roots }: FileState): boolean =>
      pattern[1]?.kind === 'name' &&
      mayReach(
        pattern,
        roots.filter(({ length }) => length > 1)
      );
    const fatal = concerned.find(
      (file) => file.failure?.kind === 'source' || (found.length === 0 && isNamed(file))
    )?.failure;
    if (fatal) {
      throw fatal;
    }
    const unlisted = found.length === 0 ? this.pending.find(({ name }) => name === '')?.failure : undefined;
    warn(
      [...failures, ...(unlisted ? [unlisted] : [])].map(({ message }) => message),
      context
    );
  }

  /** A guess may have decided the paths and types of these series, so even a list of them tells of its doubt. */
  warnOfDoubts(found: readonly SeriesInfo[], context: StoreContext): void {
    this.doubtful ??= this.files.flatMap(({ content }) =>
      content?.report.guesses.some(({ doubt }) => doubt) ? content.report : []
    );
    const ids = new Set(this.doubtful.length > 0 ? found.map(({ id }) => id) : []);
    const concerned = this.doubtful.filter(({ series }) => series.some(({ id }) => ids.has(id)));
    warn(
      concerned.flatMap(({ name, guesses }) => guesses.flatMap(({ doubt }) => (doubt ? `${name}: ${doubt}` : []))),
      context
    );
  }

  /** Refuses series that are not whole, or not what they were when the statement was planned. */
  seriesOf(infos: readonly SeriesInfo[]): MergedSeries[] {
    const isUnder = (root: Path): boolean => infos.some(({ path }) => isAtOrUnder(path, root));
    const loading = this.pending.filter(({ progress, roots }) => progress && roots.some(isUnder));
    if (loading.length > 0) {
      throw this.stillLoading(loading);
    }
    return infos.map(({ id, type }) => {
      const series = this.indexed().series.get(id);
      if (series?.type !== type) {
        throw new QueryError('source', `The file that holds ${id} changed while the statement ran. Run it again.`);
      }
      return series;
    });
  }

  private indexed(): NonNullable<Snapshot['index']> {
    if (!this.index) {
      const { previous } = this;
      const series = mergeFiles(this.files, previous?.series);
      const hasSameSeries =
        series.size === previous?.series.size &&
        [...series].every(([id, { info }]) => previous.series.get(id)?.info === info);
      this.index = { series, tree: hasSameSeries ? previous.tree : treeOf(series) };
      this.previous = undefined;
    }
    return this.index;
  }
}

/** A statement concerns files that are being imported. */
export class StillLoading extends QueryError {
  readonly progress: string;

  constructor(progress: string) {
    super('source', `${progress} Files load once, in the background: try again shortly.`);
    this.progress = progress;
  }
}

/** Tells what was lost or doubted in the files that the series come from. */
export function warnOfLosses(series: readonly MergedSeries[], context: StoreContext): void {
  const contents = new Set(series.flatMap(({ parts }) => parts.map(({ content }) => content)));
  const ofFiles = [...contents].flatMap((content) => {
    const texts =
      warningsByContent.get(content) ?? warningsOf(content.report).map((text) => `${content.report.name}: ${text}`);
    warningsByContent.set(content, texts);
    return texts;
  });
  warn([...ofFiles, ...series.flatMap(({ warnings }) => warnings)], context);
}

function mergeFiles(
  files: readonly FileState[],
  previous: ReadonlyMap<string, MergedSeries> | undefined
): Map<string, MergedSeries> {
  const partsById = new Map<string, Part[]>();
  for (const content of files.flatMap((file) => file.content ?? [])) {
    for (const series of content.report.series) {
      const parts = partsById.get(series.id) ?? [];
      parts.push({ content, series });
      partsById.set(series.id, parts);
    }
  }
  return new Map(
    [...partsById].map(([id, parts]) => {
      const known = previous?.get(id);
      const isUnchanged =
        known?.parts.length === parts.length && parts.every(({ series }, i) => series === known.parts[i].series);
      return [id, isUnchanged ? known : new MergedSeries(parts, known?.info)];
    })
  );
}

function treeOf(series: ReadonlyMap<string, MergedSeries>): PathTree {
  const tree = new PathTree();
  series.forEach(({ info }) => tree.add(info));
  return tree;
}

/** Whether the pattern can match one of the paths or anything under it. */
function mayReach(pattern: Pattern, roots: readonly Path[]): boolean {
  return roots.some((root) => positionsAfter(pattern, root).length > 0);
}

function shareOf({ progress }: FileState): number {
  return progress ? progress.loaded / Math.max(progress.total, 1) : 1;
}

function warn(texts: readonly string[], context: StoreContext): void {
  texts.slice(0, MAX_NOTICES).forEach((text) => context.notify({ severity: 'warning', text }));
  if (texts.length > MAX_NOTICES) {
    const text = 'The files have more warnings: see their previews in the settings, or "rootline inspect".';
    context.notify({ severity: 'warning', text });
  }
}
