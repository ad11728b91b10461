import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { PluginHost } from '../playground/server/backend/plugin-host.ts';
import { runQueries } from '../playground/server/backend/queries.ts';
import { DataSources, type StoredDataSource } from '../playground/server/data-sources.ts';
import { DIST, PROJECT } from '../scripts/project.ts';
import { executableName, PLUGIN_HOST } from '../scripts/targets.ts';
import { WEB_HOST } from '../src/host/web-host.ts';
import { RemoteFolder } from '../src/query/remote/folder-client.ts';
import { Session } from '../src/query/session.ts';

const PANEL_PIXELS = 1500;

export interface Span {
  readonly from: number;
  readonly to: number;
}

/** The built executable on a data folder. Run `npm run build` first. */
export class RunningBackend {
  private readonly host: PluginHost;
  private dataSource: StoredDataSource;

  private constructor(host: PluginHost, dataSource: StoredDataSource) {
    this.host = host;
    this.dataSource = dataSource;
  }

  static async start(dataFolder: string, cacheFolder: string): Promise<RunningBackend> {
    const [dataSource] = new DataSources(join(PROJECT, 'provisioning'), join(cacheFolder, 'unsaved')).all();
    const ini = { data_folder: dataFolder, cache_folder: cacheFolder };
    const host = await PluginHost.start({ program: PLUGIN_HOST, executable: join(DIST, executableName()), ini });
    return new RunningBackend(host, dataSource);
  }

  /** As when the settings are saved. */
  save(): void {
    this.dataSource = { ...this.dataSource, updated: this.dataSource.updated + 1 };
  }

  /** The values of an alert rule's query. */
  async rule(sql: string, span: Span): Promise<number[]> {
    const batch = { models: [{ refId: 'A', sql }], ...span, headers: { FromAlert: 'true' } };
    const { error, frames = [] } = (await runQueries(this.host, { dataSource: this.dataSource }, batch)).A;
    if (error) {
      throw new Error(`${sql}: ${error}`);
    }
    return frames.flatMap(({ data }) => (data?.values.at(-1) ?? []) as number[]);
  }

  /** The same, once the files that it needs have been imported. */
  async ruleWhenLoaded(sql: string, span: Span): Promise<number[]> {
    for (; ; await sleep(20)) {
      try {
        return await this.rule(sql, span);
      } catch (error) {
        if (!String(error).includes('still loading')) {
          throw error;
        }
      }
    }
  }

  /** Runs a panel as the browser's worker does, and gives the bytes that came from the backend for it. */
  async panel(sql: string, { from, to }: Span): Promise<number> {
    let bytes = 0;
    const folder = new RemoteFolder(async (json) => {
      const reply = await (
        await this.host.resource({ dataSource: this.dataSource }, 'POST', 'folder', Buffer.from(json))
      ).bytes();
      bytes += reply.length;
      return reply;
    }, WEB_HOST);
    const request = { query: { sql }, from, to, intervalMs: (to - from) / PANEL_PIXELS, maxDataPoints: PANEL_PIXELS };
    const response = await new Session(WEB_HOST, {}, { folder }).query({
      ...request,
      purpose: 'panel',
      typedArrays: true,
    });
    if ('error' in response || response.frames[0].length === 0) {
      throw new Error(`${sql}: ${JSON.stringify(response).slice(0, 500)}`);
    }
    return bytes;
  }

  /** The executable's process, as Linux tells it. */
  pid(): number {
    const tasks = `/proc/${this.host.pid}/task`;
    const [pid] = readdirSync(tasks).flatMap(
      (task) => readFileSync(`${tasks}/${task}/children`, 'utf8').match(/\d+/g) ?? []
    );
    return Number(pid);
  }

  /** The most that the executable has had in memory. */
  peakMegabytes(): number {
    return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${this.pid()}/status`, 'utf8'))?.[1]) / 1024;
  }

  stop(): Promise<void> {
    return this.host.stop();
  }
}
