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
import type { EngineConfig, PageMethods } from './protocol/protocol.ts';
import { fetchUserFunctions } from './user-functions.ts';

const CANCELLATION_POLL_MS = 100;

export interface Surroundings {
  readonly page: Channel<PageMethods>;
  /** Says which user function is about to run, or that none is running, so that the page can name one that hangs. */
  announce(userFunction: string | undefined): void;
}

export async function openSession(
  { settings, hasBackend }: EngineConfig,
  surroundings: Surroundings
): Promise<OpenSession> {
  await prepareKernels();
  const { page } = surroundings;
  const host: Host = {
    ...WEB_HOST,
    folder: hasBackend ? serverFolder(page) : undefined,
    iotdb: hasBackend && settings.iotdb ? relayedTransport(page) : undefined,
  };
  const loaded = hasBackend ? await fetchUserFunctions(surroundings, limitsFrom(settings.limits)) : undefined;
  const options = { userFunctions: loaded?.functions, functionFaults: loaded?.problems };
  return { session: new Session(host, settings, options), host, settings };
}

function serverFolder(page: Channel<PageMethods>): Folder {
  // Naming a folder takes a restart of Grafana, so a server that has none is not asked again.
  let exists = true;
  return {
    async list() {
      const entries = exists ? await page.call('json', { path: 'files' }) : undefined;
      exists = entries !== undefined;
      return (entries ?? []) as FolderEntry[];
    },
    async read(name, offset, length) {
      const path = `files/${name.split('/').map(encodeURIComponent).join('/')}`;
      return new Uint8Array(await page.call('bytes', { path, params: { offset, length } }));
    },
  };
}

function relayedTransport(page: Channel<PageMethods>): IotdbTransport {
  return {
    query(request, cancellation?: Cancellation) {
      const controller = new AbortController();
      const poll = setInterval(() => cancellation?.aborted && controller.abort(), CANCELLATION_POLL_MS);
      return page.call('iotdb', request, { signal: controller.signal }).finally(() => clearInterval(poll));
    },
  };
}
