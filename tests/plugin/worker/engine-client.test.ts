import { buildSync } from 'esbuild';
import { join } from 'node:path';
import { MessageChannel, Worker } from 'node:worker_threads';
import { afterEach, describe, expect, it } from 'vitest';
import { EngineClient } from '../../../src/plugin/engine/engine-client.ts';
import { receiveLongColumns } from '../../../src/worker/protocol/frame-slices.ts';
import { QueryError } from '../../../src/diagnostics/errors.ts';
import { startOnPage, type ThreadStarter } from '../../../src/plugin/engine/thread.ts';
import type { Settings } from '../../../src/query/settings.ts';
import { sessionOn } from '../../support/ask.ts';

const [{ text: SCRIPT }] = buildSync({
  entryPoints: [join(import.meta.dirname, 'engine-thread.ts')],
  bundle: true,
  platform: 'node',
  write: false,
}).outputFiles;

const workers = new Set<Worker>();

const startNodeWorker: ThreadStarter = (onError) => {
  const { port1, port2 } = new MessageChannel();
  const worker = new Worker(SCRIPT, { eval: true, workerData: { port: port2 }, transferList: [port2] });
  workers.add(worker.on('error', onError).on('exit', () => workers.delete(worker)));
  return { port: port1, stop: () => void worker.terminate() };
};

afterEach(() => Promise.all([...workers].map((worker) => worker.terminate())));

function client({ settings = {} as Settings, page = undefined, starters = [startNodeWorker] } = {}) {
  return new EngineClient({ settings, hasBackend: page !== undefined }, page, starters);
}

/** Starts a call, and resolves once the handler is running. */
async function begin(engine: EngineClient, name: string, args?: object) {
  const controller = new AbortController();
  const started = Promise.withResolvers();
  const outcome = engine.call(name, args, { signal: controller.signal, onProgress: started.resolve }).catch((it) => it);
  await started.promise;
  return { outcome, cancel: () => controller.abort() };
}

const request = (query: object) => ({ query, from: 0, to: 15 * 86_400_000, intervalMs: 1000, purpose: 'panel' });

describe('a call', () => {
  it('gives what the session gives, however long the columns', async () => {
    const engine = client();
    const asked = request({ sql: 'select flow, state, running from root.plant.pump1', format: 'table' });
    const slices: unknown[] = [];
    const { frames } = await receiveLongColumns((receive) =>
      engine.call('query', asked, { onProgress: (slice) => receive(slices[slices.push(slice) - 1]) })
    );
    expect(slices.length).toBeGreaterThan(8);
    expect(JSON.stringify(frames)).toBe(JSON.stringify((await sessionOn().query(asked)).frames));
  });

  it('fails with the kind and message of a QueryError', async () => {
    const failure = client({ settings: { limits: { points: -1 } } }).call('filterKeys');
    await expect(failure).rejects.toMatchObject({
      name: 'QueryError',
      kind: 'statement',
      message: expect.stringContaining('"points"'),
    });
  });

  it('answers from the demo, with a warning, while the data folder is out of reach', async () => {
    const page = {
      json: async () => undefined,
      folder: () => Promise.reject(new QueryError('source', 'Grafana did not answer.')),
    };
    const { frames } = await client({ page }).call('query', request({ sql: 'select s1 from root.sg.d1' }));
    expect(frames[0].length).toBeGreaterThan(0);
    expect(frames[0].meta.notices[0].text).toBe('The data folder cannot be reached. Grafana did not answer.');
  });
});

describe('cancelling', () => {
  it('keeps the worker if the call is waiting', async () => {
    const engine = client();
    await engine.call('count');
    const waiting = await begin(engine, 'wait');
    waiting.cancel();
    expect(await waiting.outcome).toMatchObject({ kind: 'cancelled' });
    expect(await engine.call('count')).toBe(2);
  });

  it('replaces the worker if the call has its thread, and makes the other calls again', async () => {
    const engine = client();
    await engine.call('count');
    const spinning = await begin(engine, 'spin', { ms: Infinity });
    const behind = engine.call('count');
    spinning.cancel();
    expect(await spinning.outcome).toMatchObject({ kind: 'cancelled' });
    expect(await behind).toBe(1);
  });

  it('never runs a call that was queued, nor disturbs the one before it', async () => {
    const engine = client();
    await engine.call('count');
    const spinning = await begin(engine, 'spin', { ms: 2000 });
    const controller = new AbortController();
    const queued = engine.call('count', undefined, { signal: controller.signal }).catch((it) => it);
    setTimeout(() => controller.abort(), 50);
    expect(await queued).toMatchObject({ kind: 'cancelled' });
    expect(await spinning.outcome).toBe('spun');
    expect(await engine.call('count')).toBe(2);
  });
});

describe('a worker', () => {
  it('that hangs fails the guilty call alone, naming the limit', async () => {
    const engine = client({ settings: { limits: { querySeconds: 0.2 } } });
    const spinning = await begin(engine, 'spin', { ms: Infinity });
    const behind = engine.call('count');
    expect(await spinning.outcome).toMatchObject({
      kind: 'timeout',
      message: expect.stringContaining('"querySeconds" limit'),
    });
    expect(await behind).toBe(1);
  });

  it('that is busy has the default time if the limit is null', async () => {
    const engine = client({ settings: { limits: { querySeconds: null } } });
    expect(await (await begin(engine, 'spin', { ms: 3500 })).outcome).toBe('spun');
  });

  it('that dies fails its call, and is replaced', async () => {
    const engine = client();
    await expect(engine.call('crash')).rejects.toThrow("The engine's worker stopped");
    expect(await engine.call('count')).toBe(1);
  });

  it('is stopped once it is released and idle', async () => {
    const engine = client();
    const spinning = await begin(engine, 'spin', { ms: 100 });
    engine.release();
    expect(await spinning.outcome).toBe('spun');
    await expect.poll(() => workers.size, { timeout: 10_000 }).toBe(0);
  });

  it.each<[string, ThreadStarter]>([
    [
      'is forbidden',
      () => {
        throw new Error('SecurityError');
      },
    ],
    [
      'does not load',
      (onError) => {
        setTimeout(onError);
        return { port: { postMessage() {}, onmessage: null }, stop() {} };
      },
    ],
  ])("that %s leaves the work to the page's thread", async (_, broken) => {
    const engine = client({ starters: [broken, startOnPage] });
    expect(await engine.call('health')).toMatchObject({ ok: true });
    engine.release();
  });
});
