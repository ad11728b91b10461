import { QueryError } from '../../diagnostics/errors.ts';
import { MemoryStore } from '../../store/memory-store.ts';
import type { Path } from '../../paths/path.ts';
import { advancePattern, type Pattern } from '../../paths/pattern.ts';
import type { SeriesInfo, StoreContext } from '../../store/store.ts';
import type { FileProgress, FileState } from './file-state.ts';
import { type MergedSeries, mergeParts, type Part } from './merge.ts';
import { SharedTimes } from './points/shared-times.ts';
import { warningsOf } from './report/report.ts';

const MAX_NOTICES = 6;

/** The series of all files at one moment. It never changes, so that a statement sees every file whole, and once. */
export class Snapshot {
  readonly files: readonly FileState[];
  readonly store: MemoryStore;
  private readonly merged: ReadonlyMap<string, MergedSeries>;

  /** What has not changed since the previous snapshot is not merged again. */
  constructor(files: readonly FileState[], previous?: Snapshot) {
    const imports = (states: readonly FileState[]): unknown[] => states.flatMap(({ imported }) => imported ?? []);
    const isUnchanged = previous && areSame(imports(files), imports(previous.files));
    this.files = files;
    this.merged = isUnchanged ? previous.merged : mergeFiles(files, previous?.merged);
    this.store = isUnchanged ? previous.store : new MemoryStore(this.merged.values());
  }

  /**
   * Refuses a pattern whose answer would be partial because a file is still loading. A file that cannot be read
   * hides no other: it is an error only for a pattern that names it and finds nothing else.
   */
  checkPattern(pattern: Pattern, found: readonly SeriesInfo[], context: StoreContext): void {
    const concerned = this.files.filter(
      ({ imported, roots }) => !imported && roots.some((root) => mayReach(pattern, root))
    );
    const loading = concerned.find(({ progress }) => progress)?.progress;
    if (loading) {
      throw stillLoading(loading);
    }
    const failures = concerned.flatMap(({ failure }) => failure ?? []);
    const fatal = failures.find(({ kind }) => kind === 'source' || (found.length === 0 && pattern[1]?.kind === 'name'));
    if (fatal) {
      throw fatal;
    }
    const unlisted = this.files.find(({ name }) => name === '')?.failure;
    warn(
      [...failures, ...(unlisted && found.length === 0 ? [unlisted] : [])].map(({ message }) => message),
      context
    );
  }

  /** Tells what was lost or doubted in the files that the series come from, and refuses series that are not whole. */
  checkSeries(series: readonly SeriesInfo[], context: StoreContext): void {
    for (const { progress, roots } of this.files) {
      if (
        progress &&
        series.some(({ path }) => roots.some((root) => root.every((name, level) => path[level] === name)))
      ) {
        throw stillLoading(progress);
      }
    }
    const changed = series.find(({ id, type }) => this.merged.get(id)?.info.type !== type);
    if (changed) {
      throw new QueryError(
        'source',
        `The file that holds ${changed.id} changed while the statement ran. Run it again.`
      );
    }
    const merged = series.flatMap(({ id }) => this.merged.get(id) ?? []);
    const names = new Set(merged.flatMap(({ parts }) => parts.map(({ file }) => file)));
    const ofFiles = this.files.flatMap(({ name, imported }) =>
      imported && names.has(name) ? warningsOf(imported.report).map((text) => `${name}: ${text}`) : []
    );
    warn([...ofFiles, ...merged.flatMap(({ warnings }) => warnings)], context);
  }
}

function mergeFiles(
  files: readonly FileState[],
  previous: ReadonlyMap<string, MergedSeries> | undefined
): Map<string, MergedSeries> {
  const partsById = new Map<string, Part[]>();
  for (const { name, imported } of files) {
    for (const { info, series } of imported?.series ?? []) {
      const parts = partsById.get(info.id) ?? [];
      parts.push({ info, series, file: name });
      partsById.set(info.id, parts);
    }
  }
  const shared = new SharedTimes();
  const seriesOf = (parts: readonly Part[]): unknown[] => parts.map(({ series }) => series);
  return new Map(
    [...partsById].map(([id, parts]) => {
      const known = previous?.get(id);
      return [id, known && areSame(seriesOf(known.parts), seriesOf(parts)) ? known : mergeParts(parts, shared)];
    })
  );
}

function areSame(a: readonly unknown[], b: readonly unknown[]): boolean {
  return a.length === b.length && a.every((item, i) => item === b[i]);
}

/** Whether the pattern can match the path or anything under it. */
function mayReach(pattern: Pattern, root: Path): boolean {
  return root.reduce((positions, name) => advancePattern(pattern, positions, name), [0]).length > 0;
}

function stillLoading({ name, loaded, total }: FileProgress): QueryError {
  const percent = Math.floor((100 * loaded) / Math.max(total, 1));
  return new QueryError(
    'source',
    `${name} is still loading (${percent}%). It loads once, in the background: try again shortly.`
  );
}

function warn(texts: readonly string[], context: StoreContext): void {
  const more = texts.length - MAX_NOTICES;
  const rest =
    more > 0
      ? [`The files have ${more} more warnings: see their previews in the settings, or "rootline inspect".`]
      : [];
  [...texts.slice(0, MAX_NOTICES), ...rest].forEach((text) => context.notify({ severity: 'warning', text }));
}
