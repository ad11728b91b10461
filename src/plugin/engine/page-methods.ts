import { type BackendSrvRequest, getBackendSrv, isFetchError } from '@grafana/runtime';
import { fromEvent, lastValueFrom, takeUntil } from 'rxjs';
import { QueryError } from '../../diagnostics/errors.ts';
import type { IotdbReply } from '../../host/iotdb-transport.ts';
import type { PageMethods, ResourceRequest } from '../../worker/protocol/protocol.ts';

/** What the page does for the engine of one data source. */
export function pageMethods(uid: string): PageMethods {
  async function send<T>(
    { path, ...request }: ResourceRequest & Partial<BackendSrvRequest>,
    signal: AbortSignal
  ): Promise<T> {
    const url = `/api/datasources/uid/${encodeURIComponent(uid)}/resources/${path}`;
    const reply = getBackendSrv().fetch<T>({ ...request, url, showErrorAlert: false, hideFromInspector: true });
    return (await lastValueFrom(reply.pipe(takeUntil(fromEvent(signal, 'abort'))))).data;
  }

  return {
    json: (request, signal) => send(request, signal).catch((error) => failUnlessAbsent(request, error)),
    folder(json, signal) {
      const request = { path: 'folder', method: 'POST', data: JSON.parse(json), responseType: 'arraybuffer' } as const;
      return send<ArrayBuffer>(request, signal).catch((error) => failUnlessAbsent(request, error));
    },
    bytes: (request, signal) =>
      send<ArrayBuffer>({ ...request, responseType: 'arraybuffer' }, signal).catch((error) => fail(request, error)),
    iotdb: (data, signal) =>
      send<IotdbReply>({ path: 'iotdb/query', method: 'POST', data }, signal).catch((error) => ({
        failure: 'other',
        detail: reasonOf(error),
      })),
  };
}

function failUnlessAbsent(request: ResourceRequest, error: unknown): undefined {
  return isFetchError(error) && error.status === 404 ? undefined : fail(request, error);
}

function fail({ path }: ResourceRequest, error: unknown): never {
  throw new QueryError('source', `Could not fetch "${decodeURIComponent(path)}" from Grafana. ${reasonOf(error)}`);
}

function reasonOf(error: unknown): string {
  return isFetchError(error)
    ? (error.data?.message ?? `Grafana answered with status ${error.status}.`)
    : 'Grafana did not answer.';
}
