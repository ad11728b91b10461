import type { Port } from '../../worker/protocol/channel.ts';

/** Set by the build. */
declare const WORKER_FILE: string;
/** The address of module.js, from its AMD wrapper. */
declare const moduleUri: string;

/** Somewhere that the engine runs. */
export interface Thread {
  readonly port: Port;
  stop(): void;
}

/** `onError` hears of a worker that fails to load, or dies of an uncaught error. */
export type ThreadStarter = (onError: () => void) => Thread | Promise<Thread>;

export const startWorker: ThreadStarter = (onError) => {
  const url = new URL(WORKER_FILE, moduleUri);
  // A worker's script must have the page's origin, which a plugin served from a CDN does not.
  const standIn =
    url.origin === location.origin
      ? undefined
      : URL.createObjectURL(new Blob([`importScripts(${JSON.stringify(url)})`], { type: 'text/javascript' }));
  const worker = new Worker(standIn ?? url, { name: 'Rootline' });
  worker.onerror = (event) => {
    event.preventDefault();
    onError();
  };
  return {
    port: worker,
    stop() {
      worker.terminate();
      if (standIn) {
        URL.revokeObjectURL(standIn);
      }
    },
  };
};

/** For pages that may not start workers. A long query blocks the page, and only its own time limit stops it. */
export const startOnPage: ThreadStarter = async () => {
  const { serveEngine } = await import('../../worker/serve-engine.ts');
  const { port1, port2 } = new MessageChannel();
  serveEngine(port2);
  return { port: port1, stop: () => port1.close() };
};
