// Grafana's own pages and HTTP routes, which the playground imitates.

import { type BackendSrvRequest, getBackendSrv, isFetchError, locationService } from '@grafana/runtime';
import { lastValueFrom } from 'rxjs';
import type { Dashboard } from '../dashboards/model.ts';
import { QUERY_VERSION } from '../query/saved-query.ts';
import { SECOND } from '../time/calendar.ts';
import type { TimeRange } from '../time/time-range.ts';

/** A failure is an Error with the server's message. Grafana shows no pop-up for it, since the caller says what failed. */
export async function requestFromGrafana<Reply>(request: BackendSrvRequest): Promise<Reply> {
  try {
    const reply = getBackendSrv().fetch<Reply>({ ...request, showErrorAlert: false, showSuccessAlert: false });
    return (await lastValueFrom(reply)).data;
  } catch (error) {
    if (!isFetchError(error)) {
      throw new Error('Grafana did not answer.');
    }
    throw new Error(error.data?.message ?? `Grafana answered with status ${error.status}.`);
  }
}

export async function dashboardExists(uid: string): Promise<boolean> {
  const found = await requestFromGrafana<unknown[]>({ url: '/api/search', params: { dashboardUIDs: uid } });
  return found.length > 0;
}

export async function saveDashboard(dashboard: Dashboard, { overwrite }: { overwrite: boolean }): Promise<void> {
  await requestFromGrafana({ method: 'POST', url: '/api/dashboards/db', data: { dashboard, overwrite } });
}

export function openDashboard(uid: string): void {
  locationService.push(`/d/${uid}`);
}

/** Grafana's range includes both its ends, and must have a length. */
function rangeInAddress({ start, end }: TimeRange): { from: string; to: string } {
  const margin = end - start === 1 ? SECOND : 0;
  return { from: String(start - margin), to: String(end - 1 + margin) };
}

export function openExplore(datasource: { uid: string; type: string }, sql: string, range: TimeRange): void {
  const queries = [{ refId: 'A', datasource, version: QUERY_VERSION, sql }];
  const panes = { a: { datasource: datasource.uid, queries, range: rangeInAddress(range) } };
  locationService.push(`/explore?${new URLSearchParams({ schemaVersion: '1', panes: JSON.stringify(panes) })}`);
}

/** Grafana gives a query editor no way to set the time range, but dashboards and Explore both follow their address. */
export function moveTimeRange(range: TimeRange, dataSourceUid: string): void {
  const text = locationService.getSearch().get('panes');
  if (text === null) {
    locationService.partial(rangeInAddress(range));
    return;
  }
  const panes = Object.entries<{ datasource?: string }>(JSON.parse(text));
  const hasOwnPane = panes.some(([, { datasource }]) => datasource === dataSourceUid);
  const moved = panes.map(([id, pane]) => {
    const isOurs = !hasOwnPane || pane.datasource === dataSourceUid;
    return [id, isOurs ? { ...pane, range: rangeInAddress(range) } : pane];
  });
  locationService.partial({ panes: JSON.stringify(Object.fromEntries(moved)) });
}
