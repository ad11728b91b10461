import { QueryError } from '../../diagnostics/errors.ts';
import type { Host } from '../../host/host.ts';
import type { Cancellation } from '../../limits/budget.ts';
import type { Path } from '../../paths/path.ts';
import type { Pattern } from '../../paths/pattern.ts';
import type { Series } from '../../series/series.ts';
import { concatenate } from '../../series/series-builder.ts';
import type { ChildNode, SeriesInfo, Store, StoreContext } from '../../store/store.ts';
import type { TimeRange } from '../../time/time-range.ts';
import type { FolderMethod, FolderMethods, FolderReply } from './protocol.ts';
import { fromBytes, toJson } from './wire.ts';

/** Posts a request to the backend. It gives nothing if the server has no data folder. */
export type FolderTransport = (json: string, cancellation?: Cancellation) => Promise<Uint8Array | undefined>;

/** The backend's data folder, as a browser sees it. No file is downloaded, only the points that are asked for. */
export class RemoteFolder implements Store {
  private readonly transport: FolderTransport;
  private readonly host: Host;
  private readonly own = new WeakSet<SeriesInfo>();
  /** Naming a folder takes a restart of Grafana, so a server that has none is not asked again. */
  private exists = true;

  constructor(transport: FolderTransport, host: Host) {
    this.transport = transport;
    this.host = host;
  }

  /** The series must be the very record that `match` gave. */
  holds(series: SeriesInfo): boolean {
    return this.own.has(series);
  }

  async match(pattern: Pattern, context: StoreContext): Promise<readonly SeriesInfo[]> {
    const found = (await this.call('match', { pattern }, context)) ?? [];
    found.forEach((info) => this.own.add(info));
    return found;
  }

  async children(parent: Path, context: StoreContext): Promise<readonly ChildNode[]> {
    return (await this.call('children', { parent }, context)) ?? [];
  }

  extent(series: readonly SeriesInfo[], context: StoreContext, within?: TimeRange): Promise<TimeRange | undefined> {
    return this.call('extent', { series, within }, context);
  }

  /** A long range comes in parts, so that the backend never holds it whole. */
  async read(series: readonly SeriesInfo[], range: TimeRange, context: StoreContext): Promise<readonly Series[]> {
    const parts: Array<readonly Series[]> = [];
    for (const part of (await this.call('partition', { series, range }, context)) ?? []) {
      const points = (await this.call('read', { series, range: part }, context)) ?? [];
      context.budget.reservePoints(points.reduce((sum, { times }) => sum + times.length, 0));
      context.budget.checkpoint();
      parts.push(points);
    }
    return series.map(({ type }, index) =>
      concatenate(
        type,
        parts.map((points) => points[index])
      )
    );
  }

  /** Gives nothing if the server has no data folder. */
  async call<M extends FolderMethod>(
    method: M,
    request: Parameters<FolderMethods[M]>[0],
    context?: Pick<StoreContext, 'budget' | 'notify'>
  ): Promise<ReturnType<FolderMethods[M]> | undefined> {
    const bytes = this.exists
      ? await this.transport(toJson({ ...request, method }), context?.budget.cancellation)
      : undefined;
    this.exists = bytes !== undefined;
    const reply = bytes && fromBytes<FolderReply<ReturnType<FolderMethods[M]>>>(bytes, this.host);
    if (bytes && !reply) {
      throw new QueryError('source', "The backend's reply was cut or changed on its way. Try again.");
    }
    reply?.notices.forEach((notice) => context?.notify(notice));
    if (reply?.error) {
      throw new QueryError(reply.error.kind, reply.error.message, reply.error);
    }
    return reply?.result;
  }
}
