import { type DashboardRequest, generateDashboard } from '../dashboards/generate.ts';
import { commonPrefix } from '../dashboards/lists.ts';
import type { Dashboard } from '../dashboards/model.ts';
import type { QueryContext } from '../engine/context.ts';
import { parsePath } from '../paths/path.ts';
import { EVERYTHING, exactPattern } from '../paths/pattern.ts';
import type { SeriesInfo } from '../store/store.ts';
import type { CallContext } from './call-context.ts';

export interface GeneratorRequest extends Pick<DashboardRequest, 'name' | 'dataSourceUid' | 'zone'> {
  /** The paths of the series, in the order of their panels. By default, every series of the tree. */
  readonly ids?: readonly string[];
}

export const GENERATOR_HANDLERS = {
  async generateDashboard(
    { ids, ...request }: GeneratorRequest,
    { session, cancellation }: CallContext
  ): Promise<Dashboard> {
    const context = session.createContext({ cancellation });
    const series = await (ids ? seriesWithIds(ids, context) : context.store.match(EVERYTHING, context));
    return generateDashboard({ ...request, series, followsGrowth: true }, session, cancellation);
  },
};

async function seriesWithIds(ids: readonly string[], context: QueryContext): Promise<SeriesInfo[]> {
  const prefix = commonPrefix(ids.map((id) => parsePath(id)?.slice(0, -1) ?? ['root']));
  const candidates = await context.store.match([...exactPattern(prefix), { kind: 'deep' }], context);
  const byId = new Map(candidates.map((info) => [info.id, info]));
  return ids.flatMap((id) => byId.get(id) ?? []);
}
