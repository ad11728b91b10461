// The inside of a worker, on Node, with some handlers that misbehave.
import { workerData } from 'node:worker_threads';
import { HANDLERS } from '../../../src/worker/handlers.ts';
import { serveEngine } from '../../../src/worker/serve-engine.ts';

let served = 0;

Object.assign(HANDLERS, {
  /** How many times this thread has been asked, which shows whether it has been replaced. */
  count: () => ++served,
  /** Synchronous work that keeps checking for cancellation, as the engine's does. */
  spin({ ms }, { cancellation, progress }) {
    progress('started');
    for (const end = Date.now() + ms; Date.now() < end && !cancellation.aborted;) {}
    return 'spun';
  },
  async wait(_, { cancellation, progress }) {
    progress('started');
    while (!cancellation.aborted) {
      await new Promise((resolve) => setTimeout(resolve, 5));
    }
  },
  crash: () =>
    new Promise(() =>
      setTimeout(() => {
        throw new Error('out of the blue');
      })
    ),
});

serveEngine(workerData.port);
