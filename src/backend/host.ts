import type { Settings } from '../query/settings.ts';
import { QueryError } from '../diagnostics/errors.ts';
import type { CacheFolder } from '../host/cache-folder.ts';
import type { GzipStream } from '../host/decompression.ts';
import type { Folder, FolderEntry } from '../host/folder.ts';
import type { Host } from '../host/host.ts';
import type { IotdbReply, IotdbTransport } from '../host/iotdb-transport.ts';
import type { Bridge } from './bridge.ts';
import { installTextCodec } from './text-codecs.ts';
import { installKernels } from '../kernels/instance.ts';

export interface Configuration {
  readonly settings: Settings | null;
  readonly hasFolder: boolean;
  readonly hasServer: boolean;
  /** How many runtimes share the importing of the folder's files. */
  readonly importers: number;
  /** How many points a statement may hold in memory at once while it goes through a long range. */
  readonly partPoints: number;
}

/** Asks one of the services in pkg/engine, and gives its reply's JSON unparsed. */
export async function request(
  bridge: Bridge,
  service: string,
  argument: unknown = null,
  attached: readonly Uint8Array[] = []
): Promise<{ json: string; buffers: readonly ArrayBuffer[] }> {
  const [json, buffers] = await bridge.request(service, [JSON.stringify(argument), attached]).catch((reason) => {
    throw bridge.cancelled()
      ? new QueryError('cancelled', 'The query was cancelled.')
      : new QueryError('source', String(reason));
  });
  return { json, buffers };
}

export async function ask<T>(
  bridge: Bridge,
  service: string,
  argument?: unknown
): Promise<{ value: T; buffers: readonly ArrayBuffer[] }> {
  const { json, buffers } = await request(bridge, service, argument);
  return { value: JSON.parse(json) as T, buffers };
}

export function createHost(bridge: Bridge, { hasServer }: Pick<Configuration, 'hasServer'>): Host {
  const encodeText = (text: string): Uint8Array => new Uint8Array(bridge.encodeText(text));
  installKernels(bridge.kernels);
  installTextCodec({ decodeText: bridge.decodeText, encodeText });
  return {
    now: Date.now,
    zoneOffset: (zone, time) => bridge.zoneOffset(zone, time) ?? undefined,
    decodeText: bridge.decodeText,
    encodeText,
    openGzip: async (packed) => gzipStream(bridge.openGzip(packed)),
    decompress: async (codec, packed, size) => new Uint8Array(bridge.decompress(codec, packed, size)),
    iotdb: hasServer ? createTransport(bridge) : undefined,
  };
}

function gzipStream(readPiece: ReturnType<Bridge['openGzip']>): GzipStream {
  return {
    async next() {
      const [piece, consumed] = readPiece();
      return piece.byteLength > 0 ? { bytes: new Uint8Array(piece), consumed } : undefined;
    },
  };
}

export function createFolder(bridge: Bridge): Folder {
  let latest = { json: '', entries: [] as readonly FolderEntry[] };
  return {
    async list() {
      const { json } = await request(bridge, 'listFolder');
      latest = json === latest.json ? latest : { json, entries: JSON.parse(json) as FolderEntry[] };
      return latest.entries;
    },
    async read(name, offset, length) {
      const { buffers } = await ask(bridge, 'readFile', { name, offset, length });
      return new Uint8Array(buffers[0]);
    },
  };
}

export function createCacheFolder(bridge: Bridge): CacheFolder {
  return {
    list: async () => (await ask<string[]>(bridge, 'listCache')).value,
    read: async (ranges) =>
      (await request(bridge, 'readCache', ranges)).buffers.map((buffer) => new Uint8Array(buffer)),
    write: async (name, bytes) => void (await request(bridge, 'writeCache', name, [bytes])),
    remove: async (names) => void (await request(bridge, 'removeFromCache', names)),
  };
}

/** Go ends a request together with the call that made it, so this needs no cancellation of its own. */
function createTransport(bridge: Bridge): IotdbTransport {
  return {
    async query(request) {
      const { value: reply, buffers } = await ask<IotdbReply>(bridge, 'queryServer', request);
      return 'failure' in reply
        ? reply
        : { status: reply.status, body: bridge.decodeText(new Uint8Array(buffers[0]), 'utf-8') };
    },
  };
}
