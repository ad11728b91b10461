import {
  type AdHocVariableFilter,
  CoreApp,
  type DataQueryRequest,
  type DataQueryResponse,
  type DataSourceGetTagValuesOptions,
  type DataSourceInstanceSettings,
  getDefaultTimeRange,
  type MetricFindValue,
  type ScopedVars,
  type TestDataSourceResponse,
} from '@grafana/data';
import { config, DataSourceWithBackend, isExpressionReference } from '@grafana/runtime';
import type { DataQuery } from '@grafana/schema';
import type { Observable } from 'rxjs';
import type { Dashboard } from '../dashboards/model.ts';
import { isApacheQuery, migrateQuery } from '../query/migration.ts';
import { QUERY_VERSION, type SavedQuery } from '../query/saved-query.ts';
import { queryLocally, type Target } from './local-query.ts';
import { type RootlineQuery, type RootlineSettings, zoneOf } from './query.ts';
import { sharedEngine } from './engine/shared-engine.ts';
import { dashboardZone, fillQuery } from './variables/fill-query.ts';
import { VariableSupport } from './variables/variable-support.ts';
import { EngineClient } from './engine/engine-client.ts';
import { pageMethods } from './engine/page-methods.ts';
import { receiveLongColumns } from '../worker/protocol/frame-slices.ts';

const DEFAULT_ANNOTATION = 'select pressure from root.plant.pump* where pressure > 6 align by device';

export class RootlineDataSource extends DataSourceWithBackend<RootlineQuery, RootlineSettings> {
  readonly settings: RootlineSettings;
  readonly hasBackend: boolean;
  readonly engine: EngineClient;

  constructor(instanceSettings: DataSourceInstanceSettings<RootlineSettings>) {
    super(instanceSettings);
    this.settings = instanceSettings.jsonData;
    this.hasBackend = instanceSettings.meta.backend === true;
    this.engine = sharedEngine(this.uid, { settings: this.settings, hasBackend: this.hasBackend });
    this.variables = new VariableSupport(this);
    const sql = this.settings.demo === false ? '' : DEFAULT_ANNOTATION;
    const firstAnnotation = { refId: 'Anno', version: QUERY_VERSION, sql };
    this.annotations = {
      // Grafana would show a default query in the editor, but neither run nor save it.
      prepareAnnotation: (annotation) => (annotation.target ? annotation : { ...annotation, target: firstAnnotation }),
      prepareQuery: ({ target }) => target && { ...target, queryType: 'annotations' },
    };
  }

  /** None for a rule, whose editor shows the default in place of a query of Apache's plugin, and never saves it. */
  override getDefaultQuery(app?: CoreApp): Partial<SavedQuery> {
    if (app === CoreApp.UnifiedAlerting) {
      return {};
    }
    const sql =
      this.settings.demo === false ? 'select * from root.** slimit 5' : 'select temperature from root.plant.pump*';
    return { version: QUERY_VERSION, sql };
  }

  override getQueryDisplayText(query: RootlineQuery): string {
    return migrateQuery(query).sql;
  }

  /** Called when a panel is switched to this data source. Expressions stay, and so do the names that they refer to. */
  override async importQueries(queries: DataQuery[]): Promise<RootlineQuery[]> {
    return queries.map((query) => {
      const { refId, hide, datasource } = query;
      if (isExpressionReference(datasource)) {
        return query as RootlineQuery;
      }
      const isUnderstood = datasource?.type === this.type || isApacheQuery(query);
      return { ...migrateQuery(isUnderstood ? query : this.getDefaultQuery()), refId, hide };
    });
  }

  override filterQuery(query: RootlineQuery): boolean {
    return isExpressionReference(query.datasource) || migrateQuery(query).sql.trim() !== '';
  }

  /** Panels run in the browser. Only a public dashboard, and a request with expressions, need the backend. */
  override query(request: DataQueryRequest<RootlineQuery>): Observable<DataQueryResponse> {
    if (config.publicDashboardAccessToken || request.targets.some((it) => isExpressionReference(it.datasource))) {
      return super.query(request);
    }
    const shown = request.targets.filter((query) => !query.hide && this.filterQuery(query));
    return queryLocally(
      request,
      shown.map((query) => this.target(query, request))
    );
  }

  /** For a query that leaves its dashboard: to the backend, to Explore or into an alert rule. */
  override applyTemplateVariables(
    stored: RootlineQuery,
    scopedVars: ScopedVars,
    filters?: AdHocVariableFilter[]
  ): RootlineQuery {
    const { query } = fillQuery(stored, scopedVars, filters);
    const zone = query.zone || dashboardZone(scopedVars);
    return { ...stored, ...query, ...(zone && { zone: zoneOf(zone) }) };
  }

  override async getTagKeys(): Promise<MetricFindValue[]> {
    return (await this.engine.call('filterKeys', undefined)).map((text) => ({ text }));
  }

  override async getTagValues({ key, timeRange }: DataSourceGetTagValuesOptions): Promise<MetricFindValue[]> {
    const { from, to } = timeRange ?? getDefaultTimeRange();
    const range = { start: from.valueOf(), end: to.valueOf() + 1 };
    return (await this.engine.call('filterValues', { key, range })).map((text) => ({ text }));
  }

  /** Panels need the engine in this browser, and alert rules the one in the backend, so both are asked. */
  override async testDatasource(): Promise<TestDataSourceResponse> {
    const { ok, message } = await this.engine.call('health', undefined);
    if (!ok) {
      throw Object.assign(new Error(message), { status: 'error' });
    }
    return this.hasBackend ? super.testDatasource() : { status: 'success', message };
  }

  /** A dashboard of all the files in the data folder. Grafana does not call this; the playground opens on it. */
  async dashboardOfFolder(name: string): Promise<Dashboard> {
    const config = { settings: { demo: false, limits: this.settings.limits }, hasBackend: this.hasBackend };
    const engine = new EngineClient(config, pageMethods(this.uid));
    try {
      return await engine.call('generateDashboard', { name, dataSourceUid: this.uid, zone: 'UTC' });
    } finally {
      engine.release();
    }
  }

  private target(stored: RootlineQuery, { scopedVars, filters }: DataQueryRequest): Target {
    const { refId, queryType } = stored;
    const { query, problem } = fillQuery(stored, scopedVars, filters);
    const handler = queryType === 'annotations' || queryType === 'variableValues' ? queryType : 'query';
    return {
      refId,
      live: handler === 'query' && query.live === true,
      ask: (request, signal) =>
        problem
          ? Promise.reject(problem)
          : receiveLongColumns((onProgress) =>
              this.engine.call(handler, { ...request, query }, { signal, onProgress })
            ),
    };
  }
}
