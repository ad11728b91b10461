import { getDataSourceSrv, locationService } from '@grafana/runtime';
import { sceneGraph, type SceneQueryRunner } from '@grafana/scenes';
import type { DataQuery } from '@grafana/schema';

/** Explore keeps its queries in the address: `?queries=<JSON>`, or `?sql=<text>` for short. */
export function queriesInAddress(): DataQuery[] | undefined {
  const search = locationService.getSearch();
  const [queries, sql] = [search.get('queries'), search.get('sql')];
  return queries ? JSON.parse(queries) : sql === null ? undefined : [{ refId: 'A', sql } as DataQuery];
}

export function keepInAddress(queries: DataQuery[]): void {
  locationService.partial({ queries: JSON.stringify(queries), sql: null }, true);
}

/** Leads to a panel's queries, with its variables filled in. */
export async function explorePath(runner: SceneQueryRunner): Promise<string> {
  const { queries, datasource, data } = runner.state;
  const { scopedVars = {}, filters } = data?.request ?? {};
  const filled = (await getDataSourceSrv().get(datasource)).interpolateVariablesInQueries?.(
    queries,
    scopedVars,
    filters
  );
  const { from, to } = sceneGraph.getTimeRange(runner).state;
  return `/explore?${new URLSearchParams({ queries: JSON.stringify(filled ?? queries), from, to })}`;
}
