import { afterAll, beforeAll } from 'vitest';
import { type Setup, startTestPlayground } from '../browser/harness/playground.ts';
import { program, suiteNeeding } from '../support/requirements.ts';

const DATA_SOURCE = { uid: 'rootline-demo' };

export interface QueryOptions {
  from?: number | string;
  to?: number | string;
  /** Asks as an alert rule does. */
  alert?: boolean;
  /** More of the saved query. */
  model?: object;
  signal?: AbortSignal;
}

/** Calls the backend through Grafana's routes. */
export class BackendClient {
  url: string;

  constructor(url: string) {
    this.url = url;
  }

  async results(queries: object[], { from = 'now-1h', to = 'now', alert, signal }: QueryOptions = {}) {
    const body = JSON.stringify({ from: String(from), to: String(to), queries });
    const response = await fetch(`${this.url}/api/ds/query`, {
      method: 'POST',
      headers: { FromAlert: String(alert) },
      body,
      signal,
    });
    return (await response.json()).results;
  }

  /** `series` has each frame's labels, and its times if it has any, and values. */
  async query(sql: string, options: QueryOptions = {}) {
    const query = { refId: 'A', datasource: DATA_SOURCE, sql, ...options.model };
    const { A: result } = await this.results([query], options);
    const series = result.frames
      .filter(({ schema }) => schema.fields.length > 0)
      .map(({ schema: { fields }, data: { values } }) => ({
        labels: fields.at(-1).labels ?? {},
        ...(fields[0].type === 'time' && { times: values[0] }),
        values: values.at(-1),
      }));
    return { ...result, series };
  }

  /** `path` is `health` or starts with `resources/`. */
  call(path: string, init?: RequestInit) {
    return fetch(`${this.url}/api/datasources/uid/${DATA_SOURCE.uid}/${path}`, init);
  }
}

/** A suite with the real executable behind a playground of its own. */
export function backendSuite(
  title: string,
  setup: Setup,
  body: (client: BackendClient, dataFolder: () => string) => void
) {
  suiteNeeding([program('go')], title, () => {
    const client = new BackendClient('');
    let playground: Awaited<ReturnType<typeof startTestPlayground>>;
    beforeAll(async () => {
      playground = await startTestPlayground({ ...setup, backend: true });
      client.url = playground.url;
    });
    afterAll(() => playground?.close());
    body(client, () => playground.dataFolder);
  });
}
