import type { Budget } from '../limits/budget.ts';
import type { Path } from '../paths/path.ts';
import type { Pattern } from '../paths/pattern.ts';
import type { Series } from '../series/series.ts';
import type { ChildNode, SeriesInfo, Store, StoreContext } from '../store/store.ts';
import type { TimeRange } from '../time/time-range.ts';
import type { Bridge } from './bridge.ts';
import type { Answer, Asked, Question } from './file-keeper.ts';
import { ask } from './host.ts';
import { resultOf } from './outcome.ts';
import { type PackedSeries, unpackSeries } from './packed-series.ts';

/** The files as a pooled runtime sees them. Another runtime has parsed them, and a read is a view of its arrays. */
export class KeptFiles implements Store {
  private readonly bridge: Bridge;
  private statement: { readonly budget: Budget; readonly id: number } | undefined;

  constructor(bridge: Bridge) {
    this.bridge = bridge;
  }

  async match(pattern: Pattern, context: StoreContext): Promise<readonly SeriesInfo[]> {
    return (await this.askKeeper<SeriesInfo[]>({ method: 'match', pattern }, context)).result;
  }

  async children(parent: Path, context: StoreContext): Promise<readonly ChildNode[]> {
    return (await this.askKeeper<ChildNode[]>({ method: 'children', parent }, context)).result;
  }

  async read(series: readonly SeriesInfo[], range: TimeRange, context: StoreContext): Promise<readonly Series[]> {
    const question: Question = { method: 'read', series, start: String(range.start), end: String(range.end) };
    const { result, buffers } = await this.askKeeper<PackedSeries[]>(question, context);
    return unpackSeries(result, buffers);
  }

  async extent(series: readonly SeriesInfo[], context: StoreContext): Promise<TimeRange | undefined> {
    return (await this.askKeeper<TimeRange | null>({ method: 'extent', series }, context)).result ?? undefined;
  }

  private async askKeeper<T>(
    question: Question,
    context: StoreContext
  ): Promise<{ result: T; buffers: readonly ArrayBuffer[] }> {
    if (this.statement?.budget !== context.budget) {
      this.statement = { budget: context.budget, id: Math.random() };
    }
    const asked: Asked = { ...question, statement: this.statement.id };
    const { value, buffers } = await ask<Answer<T>>(this.bridge, 'askKeeper', asked);
    value.notices.forEach((notice) => context.notify(notice));
    return { result: resultOf(value.outcome), buffers };
  }
}
