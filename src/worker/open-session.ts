import { RemoteFolder } from '../query/remote/folder-client.ts';
import { Session } from '../query/session.ts';
import type { Cancellation } from '../limits/budget.ts';
import type { Folder, FolderEntry } from '../host/folder.ts';
import type { Host } from '../host/host.ts';
import type { IotdbTransport } from '../host/iotdb-transport.ts';
import { prepareKernels } from '../kernels/instance.ts';
import { limitsFrom } from '../limits/limits.ts';
import { WEB_HOST } from '../host/web-host.ts';
import type { OpenSession } from './call-context.ts';
import type { Channel } from './protocol/channel.ts';
import type { Activity, EngineConfig, PageMethods } from './protocol/protocol.ts';
import { fetchUserFunctions } from './user-functions.ts';

const CANCELLATION_POLL_MS = 100;

export interface WorkerLinks {
  readonly page: Channel<PageMethods>;
  /** Says what users' code is about to run, or that none is running, so that the page can name one that hangs. */
  announce(activity: Activity): void;
}

export async function openSession(
  { settings, hasBackend, hungFiles = [] }: EngineConfig,
  links: WorkerLinks
): Promise<OpenSession> {
  await prepareKernels();
  const { page } = links;
  const host: Host = {
    ...WEB_HOST,
    iotdb: hasBackend && settings.iotdb ? relayedTransport(page) : undefined,
  };
  const loaded = hasBackend ? await fetchUserFunctions(links, limitsFrom(settings.limits), hungFiles) : undefined;
  const folder = hasBackend ? remoteFolder(page, host) : undefined;
  const options = { folder, userFunctions: loaded?.functions, functionFaults: loaded?.problems };
  return {
    session: new Session(host, settings, options),
    host,
    settings,
    folder,
    sideCars: hasBackend ? serverFolder(page) : undefined,
  };
}

function serverFolder(page: Channel<PageMethods>): Folder {
  return {
    list: async () => ((await page.call('json', { path: 'files' })) ?? []) as FolderEntry[],
    async read(name, offset, length) {
      const path = `files/${name.split('/').map(encodeURIComponent).join('/')}`;
      return new Uint8Array(await page.call('bytes', { path, params: { offset, length } }));
    },
  };
}

function remoteFolder(page: Channel<PageMethods>, host: Host): RemoteFolder {
  return new RemoteFolder(async (json, cancellation) => {
    const reply = await withSignal(cancellation, (signal) => page.call('folder', json, { signal }));
    return reply && new Uint8Array(reply);
  }, host);
}

function relayedTransport(page: Channel<PageMethods>): IotdbTransport {
  return {
    query: (request, cancellation) => withSignal(cancellation, (signal) => page.call('iotdb', request, { signal })),
  };
}

function withSignal<T>(cancellation: Cancellation | undefined, call: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const poll = setInterval(() => cancellation?.aborted && controller.abort(), CANCELLATION_POLL_MS);
  return call(controller.signal).finally(() => clearInterval(poll));
}
