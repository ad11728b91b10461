import type {
  DataQueryRequest,
  DataQueryResponse,
  DataSourceInstanceSettings,
  TestDataSourceResponse,
} from '@grafana/data';
import { config, DataSourceWithBackend, isExpressionReference } from '@grafana/runtime';
import type { Observable } from 'rxjs';
import { migrateQuery } from '../query/migration.ts';
import { QUERY_VERSION } from '../query/saved-query.ts';
import type { Settings } from '../query/settings.ts';
import { queryLocally, type Target } from './local-query.ts';
import type { RootlineQuery } from './query.ts';
import { sharedEngine } from './shared-engine.ts';
import type { EngineClient } from './worker/engine-client.ts';
import { receiveLongColumns } from './worker/frame-slices.ts';

export class RootlineDataSource extends DataSourceWithBackend<RootlineQuery, Settings> {
  readonly settings: Settings;
  readonly hasBackend: boolean;
  readonly engine: EngineClient;

  constructor(instanceSettings: DataSourceInstanceSettings<Settings>) {
    super(instanceSettings);
    this.settings = instanceSettings.jsonData;
    this.hasBackend = instanceSettings.meta.backend === true;
    this.engine = sharedEngine(this.uid, { settings: this.settings, hasBackend: this.hasBackend });
  }

  override getDefaultQuery(): Partial<RootlineQuery> {
    const sql =
      this.settings.demo === false ? 'select last * from root.**' : 'select temperature from root.plant.pump*';
    return { version: QUERY_VERSION, sql };
  }

  override filterQuery(query: RootlineQuery): boolean {
    return migrateQuery(query).sql.trim() !== '';
  }

  /** Panels run in the browser. Only a public dashboard, and a request with expressions, need the backend. */
  override query(request: DataQueryRequest<RootlineQuery>): Observable<DataQueryResponse> {
    if (config.publicDashboardAccessToken || request.targets.some((it) => isExpressionReference(it.datasource))) {
      return super.query(request);
    }
    const shown = request.targets.filter((query) => !query.hide && this.filterQuery(query));
    return queryLocally(
      request,
      shown.map((query) => this.target(query))
    );
  }

  override async testDatasource(): Promise<TestDataSourceResponse> {
    const { ok, message } = await this.engine.call('health', undefined);
    if (!ok) {
      throw Object.assign(new Error(message), { status: 'error' });
    }
    return this.hasBackend ? super.testDatasource() : { status: 'success', message };
  }

  private target(stored: RootlineQuery): Target {
    const query = migrateQuery(stored);
    return {
      refId: stored.refId,
      live: query.live === true,
      ask: (request, signal) =>
        receiveLongColumns((onProgress) => this.engine.call('query', { ...request, query }, { signal, onProgress })),
    };
  }
}
