import { QueryError } from '../diagnostics/errors.ts';
import type { Windows } from '../kernels/summaries.ts';
import { compareCodePoints } from '../series/ordering.ts';
import type { Path } from '../paths/path.ts';
import { exactPattern, type Pattern } from '../paths/pattern.ts';
import type { Series } from '../series/series.ts';
import type { ChildNode, SeriesInfo, Store, StoreContext } from '../store/store.ts';
import { spanOf, type TimeRange } from '../time/time-range.ts';

/** A store that can be out of reach. */
export interface RemoteStore extends Store {
  /** Whether it held anything under the pattern's first level when it last answered. */
  isKnownToHold(pattern: Pattern): boolean;
  /** Brings `isKnownToHold` up to date, or fails soon with the reason why the store is out of reach. */
  probe(context: StoreContext): Promise<void>;
}

/** Several stores as one tree. Where two hold the same path, the earlier one is read, and a warning says so. */
export class UnionStore implements Store {
  private readonly stores: readonly Store[];
  private readonly owners = new WeakMap<SeriesInfo, Store>();

  private readonly warnsOfHidden: boolean;

  constructor(stores: readonly Store[], { warnsOfHidden = true } = {}) {
    this.stores = stores;
    this.warnsOfHidden = warnsOfHidden;
  }

  async match(pattern: Pattern, context: StoreContext): Promise<readonly SeriesInfo[]> {
    const byId = new Map<string, SeriesInfo>();
    const hidden: string[] = [];
    let contributors = 0;
    for (const store of this.stores) {
      const isSettled = byId.size > 0 && pattern.every(({ kind }) => kind === 'name');
      const found = await this.consult(store, { pattern, isSettled }, context, () => store.match(pattern, context));
      contributors += Number(found.length > 0);
      for (const info of found) {
        if (byId.has(info.id)) {
          hidden.push(info.id);
        } else {
          byId.set(info.id, info);
          this.owners.set(info, store);
        }
      }
    }
    if (hidden.length > 0 && this.warnsOfHidden) {
      context.notify({ severity: 'warning', text: hiddenSeriesWarning(hidden) });
    }
    const all = [...byId.values()];
    return contributors > 1 ? all.sort((a, b) => compareCodePoints(a.id, b.id)) : all;
  }

  async children(parent: Path, context: StoreContext): Promise<readonly ChildNode[]> {
    const byName = new Map<string, ChildNode>();
    const search = { pattern: exactPattern(parent), isSettled: parent.length <= 1 };
    for (const store of this.stores) {
      const found = await this.consult(store, search, context, () => store.children(parent, context));
      for (const { name, type, hasChildren } of found) {
        const earlier = byName.get(name);
        byName.set(name, { name, type: earlier?.type ?? type, hasChildren: earlier?.hasChildren || hasChildren });
      }
    }
    return [...byName.values()].sort((a, b) => compareCodePoints(a.name, b.name));
  }

  async read(series: readonly SeriesInfo[], range: TimeRange, context: StoreContext): Promise<readonly Series[]> {
    const points = new Map<SeriesInfo, Series>();
    for (const [store, own] of this.byOwner(series)) {
      (await store.read(own, range, context)).forEach((read, i) => points.set(own[i], read));
    }
    return series.flatMap((info) => points.get(info) ?? []);
  }

  async extent(
    series: readonly SeriesInfo[],
    context: StoreContext,
    within?: TimeRange
  ): Promise<TimeRange | undefined> {
    const extents = [...this.byOwner(series)].map(([store, own]) => store.extent(own, context, within));
    return spanOf(await Promise.all(extents));
  }

  /** Cuts the range wherever one of the stores does. */
  async partition(series: readonly SeriesInfo[], range: TimeRange, context: StoreContext): Promise<TimeRange[]> {
    const cuts = new Set([range.start]);
    for (const [store, own] of this.byOwner(series)) {
      (await store.partition?.(own, range, context))?.forEach(({ start }) => cuts.add(start));
    }
    const starts = [...cuts].sort((a, b) => a - b);
    return starts.map((start, index) => ({ start, end: starts[index + 1] ?? range.end }));
  }

  async summarize(series: SeriesInfo, windows: Windows, context: StoreContext): Promise<Float64Array | undefined> {
    return this.ownerOf(series).summarize?.(series, windows, context);
  }

  /** The store that a series came from. It must be the very record that `match` returned. */
  ownerOf(info: SeriesInfo): Store {
    const owner = this.owners.get(info);
    if (!owner) {
      throw new Error(`${info.id} did not come from this store.`);
    }
    return owner;
  }

  private byOwner(series: readonly SeriesInfo[]): Map<Store, SeriesInfo[]> {
    const groups = new Map<Store, SeriesInfo[]>();
    for (const info of series) {
      const owner = this.ownerOf(info);
      const group = groups.get(owner) ?? [];
      groups.set(owner, group);
      group.push(info);
    }
    return groups;
  }

  /**
   * A remote store that is out of reach is passed over, with a warning, if the search is settled without it or lies in
   * a branch that only the other stores are known to have. Otherwise its failure is the statement's.
   */
  private async consult<Found>(
    store: Store,
    { pattern, isSettled }: { pattern: Pattern; isSettled: boolean },
    context: StoreContext,
    ask: () => Promise<readonly Found[]>
  ): Promise<readonly Found[]> {
    if (!isRemote(store)) {
      return ask();
    }
    const isSpare = isSettled || (await this.isLocalBranch(pattern, context));
    if (!isSpare) {
      return ask();
    }
    try {
      await store.probe(context);
      return store.isKnownToHold(pattern) ? await ask() : [];
    } catch (error) {
      if (!(error instanceof QueryError && error.kind === 'source') || (!isSettled && store.isKnownToHold(pattern))) {
        throw error;
      }
      context.notify({ severity: 'warning', text: `Only the demo and files were searched. ${error.message}` });
      return [];
    }
  }

  private async isLocalBranch(pattern: Pattern, context: StoreContext): Promise<boolean> {
    const step = pattern.at(1);
    if (step?.kind !== 'name' && step?.kind !== 'choice') {
      return false;
    }
    const branches = new Set<string>();
    for (const store of this.stores.filter((other) => !isRemote(other))) {
      (await store.children(['root'], context)).forEach(({ name }) => branches.add(name));
    }
    return (step.kind === 'name' ? [step.name] : step.names).every((name) => branches.has(name));
  }
}

function isRemote(store: Store): store is RemoteStore {
  return 'probe' in store;
}

function hiddenSeriesWarning(ids: readonly string[]): string {
  const subject = ids.length === 1 ? `${ids[0]} exists` : `${ids[0]} and ${ids.length - 1} more exist`;
  return (
    `${subject} in more than one source. Files are read before the demo, and both before the IoTDB server. ` +
    'To see the hidden points, turn off the demo or give the file other paths.'
  );
}
