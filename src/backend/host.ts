import type { Settings } from '../query/settings.ts';
import { QueryError } from '../diagnostics/errors.ts';
import type { GzipStream } from '../host/decompression.ts';
import type { Folder, FolderEntry } from '../host/folder.ts';
import type { Host } from '../host/host.ts';
import type { IotdbReply, IotdbTransport } from '../host/iotdb-transport.ts';
import type { Bridge } from './bridge.ts';
import { installKernels } from '../kernels/instance.ts';

/** About two seconds' parsing in goja. A query does not wait for more. */
const MAX_WAIT_BYTES = 1 << 20;

export interface Configuration {
  readonly settings: Settings | null;
  readonly hasFolder: boolean;
  readonly hasServer: boolean;
}

/** Asks one of the services in pkg/engine. */
export async function ask<T>(
  bridge: Bridge,
  service: string,
  argument: unknown = null
): Promise<{ value: T; buffers: readonly ArrayBuffer[] }> {
  const [json, buffers] = await bridge.request(service, [JSON.stringify(argument), []]).catch((reason) => {
    throw bridge.cancelled()
      ? new QueryError('cancelled', 'The query was cancelled.')
      : new QueryError('source', String(reason));
  });
  return { value: JSON.parse(json) as T, buffers };
}

export function createHost(bridge: Bridge, { hasFolder, hasServer }: Omit<Configuration, 'settings'>): Host {
  installKernels(bridge.kernels);
  return {
    now: Date.now,
    zoneOffset: (zone, time) => bridge.zoneOffset(zone, time) ?? undefined,
    decodeText: bridge.decodeText,
    encodeText: (text) => new Uint8Array(bridge.encodeText(text)),
    openGzip: async (packed) => gzipStream(bridge.openGzip(packed)),
    decompress: async (codec, packed, size) => new Uint8Array(bridge.decompress(codec, packed, size)),
    folder: hasFolder ? createFolder(bridge) : undefined,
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

function createFolder(bridge: Bridge): Folder {
  return {
    maxWaitBytes: MAX_WAIT_BYTES,
    list: async () => (await ask<FolderEntry[]>(bridge, 'listFolder')).value,
    async read(name, offset, length) {
      const { buffers } = await ask(bridge, 'readFile', { name, offset, length });
      return new Uint8Array(buffers[0]);
    },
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
