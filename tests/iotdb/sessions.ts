import { createIotdbTransport } from '../../src/node/iotdb-transport.ts';
import type { SavedQuery } from '../../src/query/saved-query.ts';
import { Session } from '../../src/query/session.ts';
import type { Settings } from '../../src/query/settings.ts';
import type { IotdbRequest, IotdbTransport } from '../../src/host/iotdb-transport.ts';
import { WEB_HOST } from '../../src/host/web-host.ts';

/** A session on a server, with a record of what passes between them. `intercept` can delay or change a request. */
export function connect(
  url: string,
  settings: Settings = {},
  intercept = (request: IotdbRequest): IotdbRequest | Promise<IotdbRequest> => request
) {
  const transport = createIotdbTransport(url, {});
  const traffic = { statements: [] as string[], bytes: 0 };
  const iotdb: IotdbTransport = {
    async query(request, cancellation) {
      traffic.statements.push(request.sql);
      const reply = await transport.query(await intercept(request), cancellation);
      traffic.bytes += Buffer.byteLength(request.sql) + ('body' in reply ? Buffer.byteLength(reply.body) : 0);
      return reply;
    },
  };
  return { session: new Session({ ...WEB_HOST, iotdb }, { demo: false, ...settings }), traffic };
}

export interface Panel {
  from: number;
  to: number;
  pixels: number;
}

/** What a panel would draw: each series' legend, times and values. A failure is thrown. */
export async function draw(session: Session, query: SavedQuery, { from, to, pixels }: Panel) {
  const intervalMs = Math.ceil((to - from) / pixels);
  const response = await session.query({ query, from, to, intervalMs, maxDataPoints: pixels, purpose: 'panel' });
  if ('error' in response) {
    throw new Error(response.error.message);
  }
  return response.frames
    .filter(({ fields }) => fields.length > 1)
    .map(({ fields: [time, value] }) => ({
      legend: value.config.displayNameFromDS,
      labels: value.labels,
      times: [...time.values],
      values: [...value.values],
    }));
}
