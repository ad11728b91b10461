import { readFile } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { extname, join, sep } from 'node:path';
import { text } from 'node:stream/consumers';

export interface Exchange {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  /** The groups of the route's pattern, still percent-encoded. */
  readonly groups: readonly string[];
}

export interface Route {
  /** By default any. */
  readonly method?: string;
  readonly path: RegExp;
  handle(exchange: Exchange): void | Promise<void>;
}

export class HttpError extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

const NGINX_MAX_BODY_BYTES = 1024 * 1024;

const CONTENT_TYPES: Record<string, string> = {
  '.css': 'text/css',
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.json': 'application/json',
  '.map': 'application/json',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

export function sendJson(response: ServerResponse, value: unknown, status = 200): void {
  response.writeHead(status, { 'Content-Type': CONTENT_TYPES['.json'] }).end(JSON.stringify(value));
}

export async function readJson<Body>(request: IncomingMessage): Promise<Body> {
  try {
    return JSON.parse(await text(request));
  } catch {
    throw new HttpError(400, 'The body of the request is not JSON.');
  }
}

export async function sendFile(response: ServerResponse, folder: string, name: string): Promise<void> {
  const path = join(folder, name);
  const content = path.startsWith(folder + sep) ? await readFile(path).catch(() => undefined) : undefined;
  if (!content) {
    throw new HttpError(404, `There is no ${name}.`);
  }
  response.writeHead(200, { 'Content-Type': CONTENT_TYPES[extname(name)] ?? 'application/octet-stream' }).end(content);
}

/** Answers with the first route that fits. */
export async function dispatch(
  routes: readonly Route[],
  request: IncomingMessage,
  response: ServerResponse
): Promise<void> {
  try {
    refuseOtherSites(request);
    refuseLargeUploads(request);
    const [path] = (request.url ?? '/').split('?');
    for (const { method, path: pattern, handle } of routes) {
      const match = (!method || method === request.method) && pattern.exec(path);
      if (match) {
        return await handle({ request, response, groups: match.slice(1) });
      }
    }
    throw new HttpError(404, `The playground has no ${request.method} ${path}.`);
  } catch (error) {
    if (response.headersSent) {
      response.destroy();
    } else {
      sendJson(response, { message: (error as Error).message }, error instanceof HttpError ? error.status : 500);
    }
  }
}

/** There is no login, so another site that is open in the same browser must not be able to call it. */
function refuseOtherSites({ headers: { host = '', origin } }: IncomingMessage): void {
  if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/.test(host) || (origin !== undefined && origin !== `http://${host}`)) {
    throw new HttpError(403, 'The playground answers only its own pages, at 127.0.0.1 or localhost.');
  }
}

/** Many Grafana servers stand behind nginx, so the playground holds the plugin's own routes to nginx's default limit. */
function refuseLargeUploads({ url = '', headers }: IncomingMessage): void {
  if (url.includes('/resources/') && Number(headers['content-length']) > NGINX_MAX_BODY_BYTES) {
    throw new HttpError(413, 'The request is larger than 1 MiB, which nginx would refuse.');
  }
}
