import { type ArgsOf, type CallOptions, cancelled, type ResultOf } from '../../worker/protocol/channel.ts';
import { Connection, died, ThreadLost } from './connection.ts';
import type { EngineConfig, Handlers, PageMethods } from '../../worker/protocol/protocol.ts';
import { startOnPage, startWorker, type ThreadStarter } from './thread.ts';

const MAX_ATTEMPTS = 4;

/**
 * The page's handle on one engine. Its worker starts with the first call, and is replaced if it dies, hangs or is busy
 * with a cancelled call; the other calls that it held are then made again.
 */
export class EngineClient {
  private readonly config: EngineConfig;
  private readonly page: PageMethods;
  private readonly starters: readonly ThreadStarter[];
  private connecting: Promise<Connection> | undefined;
  private readonly hungFiles = new Set<string>();
  private calls = 0;
  private released = false;

  /** The first of `starters` that works is used. */
  constructor(config: EngineConfig, page: PageMethods, starters = [startWorker, startOnPage]) {
    this.config = config;
    this.page = page;
    this.starters = starters;
  }

  /** Runs a handler. Aborting the signal fails the call at once, with a QueryError of the kind `cancelled`. */
  call<Name extends keyof Handlers>(
    name: Name,
    args: ArgsOf<Handlers[Name]>,
    options: CallOptions = {}
  ): Promise<ResultOf<Handlers[Name]>> {
    return new Promise((resolve, reject) => {
      const abandon = (): void => reject(cancelled());
      options.signal?.addEventListener('abort', abandon);
      this.calls++;
      this.attempt(name, args, options)
        .then((result) => resolve(result as ResultOf<Handlers[Name]>), reject)
        .finally(() => {
          options.signal?.removeEventListener('abort', abandon);
          this.calls--;
          this.stopIfUnwanted();
        });
    });
  }

  /** From now on the worker, and the data that it holds, is kept only while a call is running. */
  release(): void {
    this.released = true;
    this.stopIfUnwanted();
  }

  private async attempt(name: keyof Handlers, args: unknown, options: CallOptions): Promise<unknown> {
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      this.connecting ??= this.connect();
      const { connecting } = this;
      const connection = await connecting;
      if (options.signal?.aborted) {
        throw cancelled();
      }
      try {
        return await connection.run(name, args, options);
      } catch (error) {
        if (connection.hungFile !== undefined) {
          this.hungFiles.add(connection.hungFile);
        }
        if (connection.lost && this.connecting === connecting) {
          this.connecting = undefined;
        }
        if (!(error instanceof ThreadLost)) {
          throw error;
        }
      }
    }
    throw died();
  }

  private async connect(): Promise<Connection> {
    let failure: unknown;
    for (const starter of this.starters) {
      const connection = new Connection({ ...this.config, hungFiles: [...this.hungFiles] });
      try {
        await connection.start(starter, this.page);
        return connection;
      } catch (error) {
        failure = error;
      }
    }
    this.connecting = undefined;
    throw failure;
  }

  private stopIfUnwanted(): void {
    if (this.released && this.calls === 0) {
      void this.connecting?.then((connection) => connection.stop());
      this.connecting = undefined;
    }
  }
}
