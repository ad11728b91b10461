import { EventBusSrv } from '@grafana/data';
import { initPluginTranslations } from '@grafana/i18n';
import {
  getBackendSrv,
  setAppEvents,
  setBackendSrv,
  setDataSourceSrv,
  setRunRequest,
  setTemplateSrv,
} from '@grafana/runtime';
import type { DashboardEntry, Site } from '../../contract.ts';
import { registerPanels } from '../panels/register.ts';
import { BACKEND_SERVICE } from './backend-service.ts';
import { DataSourceService } from './data-source-service.ts';
import { loadPlugin, type LoadedPlugin } from './load-plugin.ts';
import { runRequest } from './run-request.ts';
import { TEMPLATE_SERVICE } from './template-service.ts';

export interface Host {
  readonly plugin: LoadedPlugin;
  readonly dataSources: DataSourceService;
  /** As they were when the page was loaded. */
  readonly dashboards: readonly DashboardEntry[];
  readonly openOn?: string;
}

/** Puts in place the services that Grafana's own page gives to Scenes and to plugins. */
export async function startHost(): Promise<Host> {
  await initPluginTranslations('playground');
  setAppEvents(new EventBusSrv());
  setBackendSrv(BACKEND_SERVICE);
  setTemplateSrv(TEMPLATE_SERVICE);
  setRunRequest(runRequest);
  registerPanels();

  const site = await getBackendSrv().get<Site>('/api/playground/site');
  if (site.isWatching) {
    new EventSource('/api/playground/reloads').addEventListener('message', () => location.reload());
  }
  const plugin = await loadPlugin(site.plugin);
  const dataSources = new DataSourceService(plugin, site.dataSources);
  setDataSourceSrv(dataSources);
  return { plugin, dataSources, dashboards: site.dashboards, openOn: site.openOn };
}
