import type { BackendSrv, BackendSrvRequest, FetchError, FetchResponse } from '@grafana/runtime';
import { lastValueFrom, type Observable, switchMap } from 'rxjs';
import { fromFetch } from 'rxjs/fetch';

function send<T>(config: BackendSrvRequest): Observable<FetchResponse<T>> {
  const url = new URL(config.url, location.origin);
  Object.entries(config.params ?? {}).forEach(([name, value]) => url.searchParams.set(name, value));
  const headers = new Headers(config.headers);
  // Like Grafana's client, it sends a body as JSON unless the request names another type.
  if (config.data !== undefined && !headers.has('Content-Type') && !(config.data instanceof Blob)) {
    headers.set('Content-Type', 'application/json');
  }
  const isJson = headers.get('Content-Type') === 'application/json' && typeof config.data !== 'string';
  const body = isJson ? JSON.stringify(config.data) : config.data;

  return fromFetch(url.href, {
    method: config.method,
    headers,
    body,
    signal: config.abortSignal,
    selector: async (response) => ({ response, data: await readBody(response, config) }),
  }).pipe(
    switchMap(async ({ response: { ok, status, statusText, headers, redirected, type }, data }) => {
      if (!ok) {
        throw { status, statusText, data, config } satisfies FetchError;
      }
      return { ok, status, statusText, headers, redirected, type, url: url.href, config, data: data as T };
    })
  );
}

async function readBody(response: Response, { responseType }: BackendSrvRequest): Promise<unknown> {
  if (response.ok && responseType === 'arraybuffer') {
    return response.arrayBuffer();
  }
  const text = await response.text();
  return text && response.headers.get('Content-Type')?.includes('json') ? JSON.parse(text) : text;
}

const request = async <T>(config: BackendSrvRequest): Promise<T> => (await lastValueFrom(send<T>(config))).data;

export const BACKEND_SERVICE = {
  fetch: send,
  get: (url, params) => request({ url, params }),
  post: (url, data) => request({ method: 'POST', url, data }),
  put: (url, data) => request({ method: 'PUT', url, data }),
  delete: (url) => request({ method: 'DELETE', url }),
} satisfies Partial<BackendSrv> as BackendSrv;

/** What to tell the user of a failed request, or of any other error. */
export function messageOf(error: unknown): string {
  const { message, data } = error as { message?: string; data?: { message?: string } };
  return data?.message ?? message ?? 'The playground did not answer.';
}
