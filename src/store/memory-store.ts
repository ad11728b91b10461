import type { Path } from '../paths/path.ts';
import { PathTree } from './path-tree.ts';
import type { Pattern } from '../paths/pattern.ts';
import { emptySeries, type Series, sliceTime, withSummary } from '../series/series.ts';
import type { ChildNode, SeriesInfo, Store, StoreContext } from './store.ts';
import { ALL_TIME, extentOf, spanOf, type TimeRange } from '../time/time-range.ts';

export interface StoredSeries {
  readonly info: SeriesInfo;
  readonly series: Series;
}

/** Series that are already in memory. Reading one is a view, not a copy. */
export class MemoryStore implements Store {
  private readonly tree = new PathTree();
  private readonly byId = new Map<string, Series>();

  constructor(stored: Iterable<StoredSeries>) {
    for (const { info, series } of stored) {
      this.tree.add(info);
      this.byId.set(info.id, series.summary ? series : withSummary(series));
    }
  }

  async match(pattern: Pattern): Promise<readonly SeriesInfo[]> {
    return this.tree.match(pattern);
  }

  async children(parent: Path): Promise<readonly ChildNode[]> {
    return this.tree.children(parent);
  }

  async read(series: readonly SeriesInfo[], range: TimeRange): Promise<readonly Series[]> {
    return series.map((info) => sliceTime(this.whole(info), range));
  }

  async extent(series: readonly SeriesInfo[], _?: StoreContext, within = ALL_TIME): Promise<TimeRange | undefined> {
    return spanOf(series.map((info) => extentOf(sliceTime(this.whole(info), within).times)));
  }

  private whole({ id, type }: SeriesInfo): Series {
    return this.byId.get(id) ?? emptySeries(type);
  }
}
