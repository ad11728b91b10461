import { QueryError } from '../series/errors.ts';
import { compareCodePoints } from '../series/ordering.ts';
import type { Path } from '../series/path.ts';
import { exactPattern, type Pattern } from '../series/pattern.ts';
import type { Series } from '../series/series.ts';
import type { ChildNode, SeriesInfo, Store, StoreContext } from '../series/store.ts';
import { spanOf, type TimeRange } from '../series/time-range.ts';

/** A store that can be out of reach. */
export interface RemoteStore extends Store {
  /** Whether it held anything under the pattern's first level when it last answered. */
  isKnownToHold(pattern: Pattern): boolean;
  /** A quick look, which fails fast with the reason if the store is out of reach. */
  probe(context: StoreContext): Promise<void>;
}

/** Several stores as one tree. Where two hold the same path, the earlier one is read, and a warning says so. */
export class UnionStore implements Store {
  private readonly stores: readonly Store[];
  private readonly owners = new WeakMap<SeriesInfo, Store>();

  constructor(stores: readonly Store[]) {
    this.stores = stores;
  }

  async match(pattern: Pattern, context: StoreContext): Promise<readonly SeriesInfo[]> {
    const byId = new Map<string, SeriesInfo>();
    const hidden: string[] = [];
    let contributors = 0;
    for (const store of this.stores) {
      if (isRemote(store) && !(await this.mustAsk(store, pattern, context))) {
        continue;
      }
      const found = await store.match(pattern, context);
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
    if (hidden.length > 0) {
      context.notify({ severity: 'warning', text: hiddenSeriesWarning(hidden) });
    }
    const all = [...byId.values()];
    return contributors > 1 ? all.sort((a, b) => compareCodePoints(a.id, b.id)) : all;
  }

  async children(parent: Path, context: StoreContext): Promise<readonly ChildNode[]> {
    const byName = new Map<string, ChildNode>();
    for (const store of this.stores) {
      if (isRemote(store) && !(await this.mustAsk(store, exactPattern(parent), context))) {
        continue;
      }
      for (const { name, type, hasChildren } of await store.children(parent, context)) {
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

  async extent(series: readonly SeriesInfo[], context: StoreContext): Promise<TimeRange | undefined> {
    const extents = [...this.byOwner(series)].map(([store, own]) => store.extent(own, context));
    return spanOf(await Promise.all(extents));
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
   * A remote store that is out of reach may be passed over, with a warning, only for the top of the tree and for a
   * branch that belongs to the other stores. Anywhere else its answer is needed, and its failure is the statement's.
   */
  private async mustAsk(remote: RemoteStore, pattern: Pattern, context: StoreContext): Promise<boolean> {
    if (pattern.length > 1 && (remote.isKnownToHold(pattern) || !(await this.isLocalBranch(pattern, context)))) {
      return true;
    }
    try {
      await remote.probe(context);
      return pattern.length <= 1 || remote.isKnownToHold(pattern);
    } catch (error) {
      if (!(error instanceof QueryError) || error.kind !== 'source') {
        throw error;
      }
      context.notify({ severity: 'warning', text: `Only the demo and files were searched. ${error.message}` });
      return false;
    }
  }

  private async isLocalBranch([, step]: Pattern, context: StoreContext): Promise<boolean> {
    if (step.kind !== 'name' && step.kind !== 'choice') {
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
