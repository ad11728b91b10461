import type { QueryContext } from '../engine/context.ts';
import type { LoadedFunctions } from '../functions/user/load.ts';
import type { QueryRequest } from '../query/request.ts';
import { Session } from '../query/session.ts';
import type { Settings } from '../query/settings.ts';
import type { Cancellation } from '../limits/budget.ts';
import type { Host } from '../host/host.ts';
import { groupDigits, limitError, type Limits, limitsFrom } from '../limits/limits.ts';
import type { Folder } from '../host/folder.ts';
import { serveFolder } from '../query/remote/folder-server.ts';
import type { FolderRequest } from '../query/remote/protocol.ts';
import { fromJson, toBytes } from '../query/remote/wire.ts';
import type { FileCache } from '../sources/files/cache/cache-sink.ts';
import { DEFAULT_SIZES } from '../sources/files/cache/sizes.ts';
import { FileStore } from '../sources/files/file-store.ts';
import { requestToRelay } from '../sources/iotdb/relay.ts';
import { Attachments, type Bridge, type Handler } from './bridge.ts';
import { ask, type Configuration, createCacheFolder, createFolder, createHost } from './host.ts';
import { ImportedFolder, runImporter } from './importer.ts';
import { outcomeOf, resultOf } from './outcome.ts';
import { type PackedFrame, packFrame } from './packed-frames.ts';
import { UserFunctions } from './user-functions.ts';

/** The engine stops itself at its limit, with the better message. Go steps in this much later. */
const OVERRUN_MS = 500;

interface OpenSession {
  readonly session: Session;
  readonly loaded: LoadedFunctions;
}

/** One runtime's view of one data source. */
class Backend {
  private readonly bridge: Bridge;
  private readonly host: Host;
  private readonly settings: Settings;
  private readonly limits: Limits;
  private readonly cancellation: Cancellation;
  private readonly userFunctions: UserFunctions;
  private readonly folder: Folder;
  private readonly cache: FileCache;
  private readonly files: FileStore;
  private open: OpenSession | undefined;

  constructor(bridge: Bridge, configuration: Configuration) {
    this.bridge = bridge;
    this.host = createHost(bridge, configuration);
    this.settings = configuration.settings ?? {};
    this.limits = limitsFrom(this.settings.limits);
    this.folder = createFolder(bridge);
    this.cache = {
      folder: createCacheFolder(bridge),
      sizes: { ...DEFAULT_SIZES, partPoints: configuration.partPoints },
    };
    const catalogs = configuration.hasFolder ? [new ImportedFolder(bridge, this.host, configuration.importers)] : [];
    this.files = new FileStore(this.host, {
      files: this.settings.files,
      limits: this.limits,
      catalogs,
      cache: this.cache,
    });
    this.userFunctions = new UserFunctions(bridge);
    this.cancellation = {
      get aborted() {
        return bridge.cancelled();
      },
    };
  }

  /** The methods are those that pkg/engine/engine.go calls. */
  async call(method: string, argument: unknown, attachments: Attachments): Promise<unknown> {
    switch (method) {
      case 'query':
        return this.query(argument as QueryRequest, attachments);
      case 'health':
        return (await this.openSession()).session.health();
      case 'requestToRelay':
        return requestToRelay(argument);
      case 'checkFileSize':
        return this.checkFileSize(argument as { name: string; size: number });
      case 'serveFolder':
        return attachments.add(await this.serveFolder(fromJson<FolderRequest>(JSON.stringify(argument))));
      case 'runImporter': {
        const { host, limits, folder, cache } = this;
        return runImporter(this.bridge, { host, limits, folder, cache }, argument as { index: number; count: number });
      }
      default:
        throw new Error(`There is no method "${method}".`);
    }
  }

  private async query(request: QueryRequest, attachments: Attachments): Promise<PackedFrame[]> {
    const { session } = await this.openSession();
    const response = await session.query({ ...request, typedArrays: true }, this.cancellation);
    const frames = resultOf('error' in response ? response : { result: response.frames });
    return frames.map((frame) => packFrame(frame, attachments));
  }

  private async serveFolder(request: FolderRequest): Promise<Uint8Array> {
    const { host, limits, folder, files, cancellation } = this;
    const { session } = await this.openSession();
    const createContext = (zone?: string): QueryContext => session.createContext({ zone, cancellation });
    return toBytes(await serveFolder(request, { host, limits, folder, files, createContext }), host);
  }

  /** Also starts the clock, for code that never reaches a checkpoint. */
  private async openSession(): Promise<OpenSession> {
    const loaded = await this.userFunctions.current();
    const { message } = limitError(this.limits, 'querySeconds', {
      found: 'The query ran too long',
      advice: 'Narrow the time range, select fewer series',
    });
    this.bridge.stopAfter(this.limits.querySeconds * 1000 + OVERRUN_MS, message);
    if (this.open?.loaded !== loaded) {
      this.open = {
        loaded,
        session: new Session(this.host, this.settings, {
          files: this.files,
          userFunctions: loaded.functions,
          functionFaults: loaded.problems,
        }),
      };
    }
    return this.open;
  }

  private checkFileSize({ name, size }: { name: string; size: number }): void {
    if (size > this.limits.fileBytes) {
      throw limitError(this.limits, 'fileBytes', {
        found: `${name} has at least ${groupDigits(size)} bytes`,
        advice: 'Split the file',
      });
    }
  }
}

/** The bundle's entry. */
export default function start(bridge: Bridge): Handler {
  let backend: Backend | undefined;
  return async (method, [argument]) => {
    const attachments = new Attachments();
    const outcome = await outcomeOf(async () => {
      backend ??= new Backend(bridge, (await ask<Configuration>(bridge, 'configuration')).value);
      return backend.call(method, JSON.parse(argument), attachments);
    });
    return [JSON.stringify(outcome), attachments.buffers];
  };
}
