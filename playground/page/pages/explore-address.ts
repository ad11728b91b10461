// Explore keeps its state in the address, as Grafana does: `?schemaVersion=1&panes={"a":{"queries":…,"range":…}}`.
// The playground also reads two short forms, `?queries=<JSON>` and `?sql=<text>`, each with `from` and `to`.

import { getDataSourceSrv, locationService } from '@grafana/runtime';
import { sceneGraph, type SceneQueryRunner } from '@grafana/scenes';
import type { DataQuery } from '@grafana/schema';

const LAST_PANE_KEY = 'explore.lastPane';

export interface Pane {
  readonly datasource?: string;
  readonly queries?: DataQuery[];
  /** Epoch milliseconds, or relative times such as `now-6h`. */
  readonly range?: { readonly from: string; readonly to: string };
}

export function paneInAddress(): Pane | undefined {
  const { panes, queries, sql, from, to } = Object.fromEntries(locationService.getSearch());
  const range = from && to ? { from, to } : undefined;
  if (panes) {
    return Object.values<Pane>(JSON.parse(panes))[0];
  }
  if (sql !== undefined) {
    return { queries: [{ refId: 'A', sql } as DataQuery], range };
  }
  return queries || range ? { queries: queries ? JSON.parse(queries) : undefined, range } : undefined;
}

export function keepInAddress(pane: Pane): void {
  locationService.partial({ ...parametersOf(pane), queries: null, sql: null, from: null, to: null }, true);
}

/** What Explore held when it was last left in this tab, whether or not it had been run. */
export function lastPane(): Pane | undefined {
  return JSON.parse(sessionStorage.getItem(LAST_PANE_KEY) ?? 'null') ?? undefined;
}

export function rememberPane(pane: Pane): void {
  sessionStorage.setItem(LAST_PANE_KEY, JSON.stringify(pane));
}

export function explorePath(pane: Pane): string {
  return `/explore?${new URLSearchParams(parametersOf(pane))}`;
}

/** A panel's queries, with its variables filled in. */
export async function paneOfPanel(runner: SceneQueryRunner): Promise<Pane> {
  const { queries, datasource, data } = runner.state;
  const { scopedVars = {}, filters } = data?.request ?? {};
  const source = await getDataSourceSrv().get(datasource);
  const filled = source.interpolateVariablesInQueries?.(queries, scopedVars, filters) ?? queries;
  return { datasource: source.uid, queries: filled, range: addressRange(sceneGraph.getTimeRange(runner).state) };
}

/** Scenes holds an absolute time as ISO text, and the address holds it as milliseconds. */
export function addressRange({ from, to }: { from: string; to: string }): NonNullable<Pane['range']> {
  const convert = (time: string): string => (time.startsWith('now') ? time : String(Date.parse(time)));
  return { from: convert(from), to: convert(to) };
}

export function sceneRange({ from, to }: NonNullable<Pane['range']>): { from: string; to: string } {
  const convert = (time: string): string => (/^-?\d+$/.test(time) ? new Date(Number(time)).toISOString() : time);
  return { from: convert(from), to: convert(to) };
}

function parametersOf(pane: Pane): Record<string, string> {
  return { schemaVersion: '1', panes: JSON.stringify({ a: pane }) };
}
