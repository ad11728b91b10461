import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { executableName, PLUGIN_HOST } from '../../../scripts/targets.ts';
import type { EvaluatedRule } from '../../contract.ts';
import type { DataSources } from '../data-sources.ts';
import { type Exchange, HttpError, readJson, type Route, sendJson } from '../http.ts';
import { evaluateRule, readRules } from './alert-rules.ts';
import { type Caller, PluginHost } from './plugin-host.ts';
import { parseTime } from './queries.ts';
import { answerQueries } from './query-route.ts';

export interface BackendOptions {
  /** The built plugin. */
  readonly dist: string;
  readonly provisioning: string;
  /** Holds the saved settings, and the administrator's `files` and `functions` folders. */
  readonly dataFolder: string;
  /** The user's own file or folder, which then takes the place of `files`. */
  readonly filesPath?: string;
  /** Holds the file cache. By default it is `cache` in `dataFolder`. */
  readonly cacheFolder?: string;
  /** Given if the plugin has a backend. Settles once the executable and the plugin host are built. */
  readonly backendBuilt?: Promise<unknown>;
}

/** Grafana's routes to a plugin's backend. A request that comes before the backend is built waits for it. */
export class Backend {
  private readonly options: BackendOptions;
  private readonly dataSources: DataSources;
  private building = true;
  private starting: Promise<PluginHost> | undefined;
  private running: PluginHost | undefined;

  readonly routes: readonly Route[] = [
    { method: 'POST', path: /^\/api\/ds\/query$/, handle: (exchange) => this.query(exchange) },
    { path: /^\/api\/datasources\/uid\/([^/]+)\/health$/, handle: (exchange) => this.health(exchange) },
    { path: /^\/api\/datasources\/uid\/([^/]+)\/resources\//, handle: (exchange) => this.resource(exchange) },
    { method: 'GET', path: /^\/api\/playground\/alerts$/, handle: (exchange) => this.alerts(exchange) },
    {
      method: 'GET',
      path: /^\/api\/prometheus\/grafana\/api\/v1\/rules$/,
      handle: (exchange) => this.ruleHealth(exchange),
    },
  ];

  constructor(options: BackendOptions, dataSources: DataSources) {
    this.options = options;
    this.dataSources = dataSources;
    for (const name of ['files', 'functions']) {
      mkdirSync(join(options.dataFolder, name), { recursive: true });
    }
    // A build that failed has been reported, and must not take the panels with it.
    options.backendBuilt?.then(
      () => {
        this.building = false;
      },
      () => {}
    );
  }

  /** The next request starts it again. */
  async stop(): Promise<void> {
    const { running } = this;
    this.starting = undefined;
    this.running = undefined;
    await running?.stop();
  }

  private async query(exchange: Exchange): Promise<void> {
    const body = await readJson<object | null>(exchange.request);
    const results = await answerQueries(
      await this.host(),
      (uid) => this.caller(exchange, uid),
      body ?? {},
      exchange.request.headers
    );
    sendJson(exchange.response, { results }, Object.values(results).some(({ error }) => error) ? 400 : 200);
  }

  private async health(exchange: Exchange): Promise<void> {
    const caller = this.caller(exchange, decodeURIComponent(exchange.groups[0]));
    await passOn(await (await this.host()).health(caller), exchange);
  }

  private async resource(exchange: Exchange): Promise<void> {
    const { method = 'GET', url = '' } = exchange.request;
    const caller = this.caller(exchange, decodeURIComponent(exchange.groups[0]));
    const body = method === 'GET' || method === 'HEAD' ? undefined : await buffer(exchange.request);
    const resource = url.replace(/^.*?\/resources\//, '');
    // Every panel asks about the folders before it draws, and must not wait for the first build if they are empty.
    const isEmpty = (name: string): boolean => readdirSync(join(this.options.dataFolder, name)).length === 0;
    const hasNoFiles = (): boolean => !this.options.filesPath && isEmpty('files');
    if (
      this.building &&
      method === 'GET' &&
      (resource === 'functions' ? isEmpty(resource) : resource === 'files' && hasNoFiles())
    ) {
      return sendJson(exchange.response, []);
    }
    if (this.building && resource === 'folder' && hasNoFiles()) {
      throw new HttpError(404, 'The data folder is empty.');
    }
    await passOn(await (await this.host()).resource(caller, method, resource, body), exchange);
  }

  private async alerts({ request, response }: Exchange): Promise<void> {
    const at = parseTime(new URLSearchParams(request.url?.split('?')[1]).get('at') ?? 'now', Date.now());
    sendJson(response, await this.evaluateRules(at));
  }

  private async ruleHealth({ response }: Exchange): Promise<void> {
    const now = new Date();
    const rules = (await this.evaluateRules(now.getTime())).map(({ title, instances: [{ state, error }] }) => ({
      name: title,
      health: state === 'Error' || state === 'NoData' ? state.toLowerCase() : 'ok',
      lastError: error,
      lastEvaluation: now,
    }));
    sendJson(response, { data: { groups: [{ rules }] } });
  }

  private async evaluateRules(at: number): Promise<EvaluatedRule[]> {
    const context = { host: await this.host(), dataSources: this.dataSources, at };
    const evaluations = readRules(this.options.provisioning).map(async (rule): Promise<EvaluatedRule> => ({
      uid: rule.uid,
      title: rule.title,
      description: rule.annotations?.description,
      queries: rule.data.flatMap(({ refId, model: { sql } }) => (sql ? { refId, sql } : [])),
      instances: await evaluateRule(rule, context),
    }));
    return Promise.all(evaluations);
  }

  /** There is no login: everyone is an Admin, unless the header X-Playground-Role says otherwise. */
  private caller({ request, response }: Exchange, uid: string): Caller {
    const dataSource = this.dataSources.find(uid);
    if (!dataSource) {
      throw new HttpError(404, `There is no data source ${uid}.`);
    }
    const abandoned = new AbortController();
    response.once('close', () => abandoned.abort());
    return { dataSource, role: String(request.headers['x-playground-role'] ?? 'Admin'), signal: abandoned.signal };
  }

  private host(): Promise<PluginHost> {
    this.starting ??= this.start();
    return this.starting;
  }

  private async start(): Promise<PluginHost> {
    const { backendBuilt, dist } = this.options;
    if (!backendBuilt) {
      throw new HttpError(501, 'The plugin was built without its backend, which needs Go.');
    }
    await backendBuilt;
    this.running = await PluginHost.start({
      program: PLUGIN_HOST,
      executable: join(dist, executableName()),
      ini: this.folders(),
    });
    return this.running;
  }

  private folders(): Record<string, string> {
    const { dataFolder, filesPath, cacheFolder } = this.options;
    return {
      data_folder: filesPath ?? join(dataFolder, 'files'),
      functions_folder: join(dataFolder, 'functions'),
      cache_folder: cacheFolder ?? join(dataFolder, 'cache'),
    };
  }
}

async function passOn(reply: Response, { response }: Exchange): Promise<void> {
  const body = await reply.bytes();
  const headers = [...reply.headers].filter(([name]) => name !== 'transfer-encoding');
  response.writeHead(reply.status, Object.fromEntries(headers)).end(body);
}
