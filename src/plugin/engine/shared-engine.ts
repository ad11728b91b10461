import { pageMethods } from './page-methods.ts';
import { EngineClient } from './engine-client.ts';
import type { EngineConfig } from '../../worker/protocol/protocol.ts';

const engines = new Map<string, { readonly key: string; readonly engine: EngineClient }>();

/**
 * The one engine of a data source. Grafana makes new instances of a data source without disposing of the old ones, so
 * the engine outlives them, with its parsed files, until the settings change.
 */
export function sharedEngine(uid: string, config: EngineConfig): EngineClient {
  const key = JSON.stringify(config);
  const known = engines.get(uid);
  if (known?.key === key) {
    return known.engine;
  }
  known?.engine.release();
  const engine = new EngineClient(config, pageMethods(uid));
  engines.set(uid, { key, engine });
  return engine;
}
