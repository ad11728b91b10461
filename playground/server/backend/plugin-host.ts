import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import type { StoredDataSource } from '../data-sources.ts';

export interface Caller {
  readonly dataSource: StoredDataSource;
  /** An alert rule has none. */
  readonly role?: string;
  readonly signal?: AbortSignal;
}

export interface PluginHostOptions {
  /** The program built from playground/plugin-host. */
  readonly program: string;
  readonly executable: string;
  /** The plugin's section of grafana.ini. */
  readonly ini: Readonly<Record<string, string | undefined>>;
}

/** The plugin's real executable, running under playground/plugin-host. */
export class PluginHost {
  private readonly process: ChildProcess;
  private readonly address: string;

  private constructor(process: ChildProcess, address: string) {
    this.process = process;
    this.address = address;
  }

  static async start({ program, executable, ini }: PluginHostOptions): Promise<PluginHost> {
    const environment = Object.entries(ini).map(([key, value = '']) => `GF_PLUGIN_${key.toUpperCase()}=${value}`);
    const child = spawn(program, [executable, ...environment], { stdio: ['pipe', 'pipe', 'inherit'] });
    await once(child, 'spawn');
    for await (const address of createInterface(child.stdout)) {
      return new PluginHost(child, address);
    }
    throw new Error(`${executable} did not start.`);
  }

  get pid(): number | undefined {
    return this.process.pid;
  }

  query(caller: Caller, request: object): Promise<Response> {
    return this.call('/query', caller, { method: 'POST', body: JSON.stringify(request) });
  }

  health(caller: Caller): Promise<Response> {
    return this.call('/health', caller, {});
  }

  /** `url` is what follows `/resources/`. */
  resource(caller: Caller, method: string, url: string, body?: Uint8Array<ArrayBuffer>): Promise<Response> {
    return this.call(`/resource?${new URLSearchParams({ url })}`, caller, { method, body });
  }

  async stop(): Promise<void> {
    if (this.process.exitCode === null && this.process.signalCode === null) {
      this.process.stdin?.end();
      await once(this.process, 'exit');
    }
  }

  private call(path: string, caller: Caller, init: RequestInit): Promise<Response> {
    const headers = { 'X-Plugin-Context': encodeURIComponent(JSON.stringify(pluginContext(caller))) };
    return fetch(this.address + path, { ...init, headers, signal: caller.signal, redirect: 'manual' });
  }
}

/** The SDK's PluginContext. */
function pluginContext({ dataSource, role }: Caller): object {
  return {
    OrgID: 1,
    PluginID: dataSource.type,
    User: role && { Login: role.toLowerCase(), Role: role },
    DataSourceInstanceSettings: {
      ID: dataSource.id,
      UID: dataSource.uid,
      Name: dataSource.name,
      URL: dataSource.url,
      BasicAuthEnabled: dataSource.basicAuth,
      BasicAuthUser: dataSource.basicAuthUser,
      JSONData: dataSource.jsonData,
      DecryptedSecureJSONData: dataSource.secureJsonData,
      // The SDK rebuilds an instance only when this changes.
      Updated: new Date(dataSource.updated),
    },
  };
}
