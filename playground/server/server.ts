import { once } from 'node:events';
import { mkdirSync, readFileSync } from 'node:fs';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { basename, join } from 'node:path';
import type { Site } from '../contract.ts';
import { ASSET_ROUTES } from './assets.ts';
import { Backend, type BackendOptions } from './backend/backend.ts';
import { bundlePage } from './bundle-page.ts';
import { Dashboards } from './dashboards.ts';
import { DataSources, withoutSecrets } from './data-sources.ts';
import { dispatch, HttpError, readJson, type Route, sendFile, sendJson } from './http.ts';

export interface PlaygroundOptions extends BackendOptions {
  /** 0 takes a free one. */
  readonly port: number;
  /** Whether open pages listen for `reload`. */
  readonly isWatching?: boolean;
}

export interface Playground {
  readonly url: string;
  /** Starts the backend anew, and has the open pages load again. */
  reload(): Promise<void>;
  close(): Promise<void>;
}

export async function startPlayground(options: PlaygroundOptions): Promise<Playground> {
  mkdirSync(options.dataFolder, { recursive: true });
  const dataSources = new DataSources(options.provisioning, join(options.dataFolder, 'data-sources.json'));
  const dashboards = new Dashboards(options.provisioning, options.dataFolder);
  const backend = new Backend(options, dataSources);
  const listeners = new Set<ServerResponse>();
  const reloads: Route = {
    path: /^\/api\/playground\/reloads$/,
    handle({ response }) {
      listeners.add(response.on('close', () => listeners.delete(response)));
      response.writeHead(200, { 'content-type': 'text/event-stream' }).flushHeaders();
    },
  };
  const routes = [
    reloads,
    ...backend.routes,
    ...dashboards.routes,
    ...apiRoutes(options, dataSources, dashboards),
    ...ASSET_ROUTES,
    ...pageRoutes(await bundlePage(), options.dist),
  ];

  const server = createServer((request, response) => dispatch(routes, request, response));
  await once(server.listen(options.port, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    async reload() {
      await backend.stop();
      listeners.forEach((listener) => listener.write('data: reload\n\n'));
    },
    async close() {
      server.close().closeAllConnections();
      await Promise.all([once(server, 'close'), backend.stop()]);
    },
  };
}

function apiRoutes(
  { dist, backendBuilt, filesPath, isWatching }: PlaygroundOptions,
  dataSources: DataSources,
  dashboards: Dashboards
): Route[] {
  return [
    {
      path: /^\/api\/playground\/site$/,
      handle({ response }) {
        const plugin = JSON.parse(readFileSync(join(dist, 'plugin.json'), 'utf8'));
        sendJson(response, {
          plugin: { ...plugin, backend: backendBuilt !== undefined },
          dataSources: dataSources.all().map(withoutSecrets),
          dashboards: dashboards.all().map(({ uid, title }) => ({ uid, title })),
          isWatching,
          openOn: filesPath && basename(filesPath),
        } satisfies Site);
      },
    },
    {
      method: 'GET',
      path: /^\/api\/plugins\/([^/]+)\/settings$/,
      handle({ response, groups: [id] }) {
        const plugin = JSON.parse(readFileSync(join(dist, 'plugin.json'), 'utf8'));
        sendJson(response, found(plugin.id === id ? plugin : undefined, `plugin ${id}`));
      },
    },
    {
      method: 'GET',
      path: /^\/api\/datasources\/uid\/([^/]+)$/,
      handle({ response, groups: [uid] }) {
        sendJson(response, withoutSecrets(found(dataSources.find(decodeURIComponent(uid)), `data source ${uid}`)));
      },
    },
    {
      method: 'PUT',
      path: /^\/api\/datasources\/uid\/([^/]+)$/,
      async handle({ request, response, groups: [uid] }) {
        const source = found(dataSources.find(decodeURIComponent(uid)), `data source ${uid}`);
        sendJson(response, { datasource: withoutSecrets(dataSources.save(source, await readJson(request))) });
      },
    },
  ];
}

function pageRoutes(page: string, dist: string): Route[] {
  return [
    { path: /^\/public\/plugins\/[^/]+\/(.+)$/, handle: ({ response, groups }) => sendFile(response, dist, groups[0]) },
    { path: /^\/public\/page\/(.+)$/, handle: ({ response, groups }) => sendFile(response, page, groups[0]) },
    { method: 'GET', path: /^\/(?!api\/|public\/)/, handle: ({ response }) => sendFile(response, page, 'index.html') },
  ];
}

function found<T>(value: T | undefined, what: string): T {
  if (value === undefined) {
    throw new HttpError(404, `There is no ${what}.`);
  }
  return value;
}
