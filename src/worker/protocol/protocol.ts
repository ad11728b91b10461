import type { Settings } from '../../query/settings.ts';
import type { IotdbReply, IotdbRequest } from '../../host/iotdb-transport.ts';
import type { HANDLERS } from '../handlers.ts';

export type Handlers = typeof HANDLERS;

export interface EngineConfig {
  readonly settings: Settings;
  readonly hasBackend: boolean;
  /** Files of users' functions that held up an earlier worker as they loaded. */
  readonly hungFiles?: readonly string[];
}

/** Says which call has the worker's thread, because a worker that is stuck can no longer be asked. */
export interface Activity {
  readonly userFunction?: string;
  /** The file of users' functions whose top level is running. */
  readonly loadingFile?: string;
}

/** What a call reports before its result. */
export type Report = { readonly activity: Activity } | { readonly progress: unknown };

export type WorkerMethods = {
  configure(config: EngineConfig): void;
  ping(args: undefined): void;
  run(call: { name: keyof Handlers; args: unknown }): unknown;
};

export interface ResourceRequest {
  /** Under the data source's resource route. */
  readonly path: string;
  readonly params?: Readonly<Record<string, string | number>>;
}

/** Only the page can reach the backend: Grafana's client holds the session, the organisation and the sub-path. */
export type PageMethods = {
  /** Nothing if there is no such resource. */
  json(request: ResourceRequest, signal: AbortSignal): Promise<unknown>;
  bytes(request: ResourceRequest, signal: AbortSignal): Promise<ArrayBuffer>;
  /** Posts JSON to the route of the data folder. Nothing if the server has none. */
  folder(json: string, signal: AbortSignal): Promise<ArrayBuffer | undefined>;
  iotdb(request: IotdbRequest, signal: AbortSignal): Promise<IotdbReply>;
};
