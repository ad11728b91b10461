import type { Cancellation } from '../limits/budget.ts';
import { QueryError } from '../diagnostics/errors.ts';
import type { IotdbFailure, IotdbReply, IotdbTransport } from '../host/iotdb-transport.ts';

const CANCELLATION_POLL_MS = 50;

const FAILURES: ReadonlyArray<readonly [RegExp, IotdbFailure]> = [
  [/^ECONNREFUSED$/, 'refused'],
  [/^(ENOTFOUND|EAI_\w+|E(HOST|NET)(UNREACH|DOWN)|ETIMEDOUT)$/, 'unreachable'],
  [/CERT|TLS|SSL|SIGNATURE|^EPROTO$/, 'tls'],
  [/^(ECONNRESET|EPIPE|HPE_\w+)$/, 'dropped'],
];

/** Posts JSON to a route under `/rest`. It follows no redirect. */
export type IotdbPost = (
  route: string,
  json: string,
  timeoutMs: number,
  cancellation?: Cancellation
) => Promise<IotdbReply>;

type Environment = Record<string, string | undefined>;

/** Without `IOTDB_USER` and `IOTDB_PASSWORD` it logs in as a new IoTDB installation expects. */
export function connectToIotdb(address: string, env: Environment): IotdbPost {
  const base = restUrl(address);
  const auth = `${env.IOTDB_USER ?? 'root'}:${env.IOTDB_PASSWORD ?? 'root'}`;
  return (route, json, timeoutMs, cancellation) => post(new URL(route, base), auth, { json, timeoutMs }, cancellation);
}

export function createIotdbTransport(address: string, env: Environment): IotdbTransport {
  const send = connectToIotdb(address, env);
  return {
    query({ sql, model, rowLimit, timeoutMs }, cancellation) {
      // The table route demands a database. Statements name their own, so any that exists will do.
      const database = model && 'information_schema';
      const json = JSON.stringify({ sql, row_limit: rowLimit, database });
      return send(model ? 'table/v1/query' : 'v2/query', json, timeoutMs, cancellation);
    },
  };
}

function restUrl(address: string): URL {
  const text = address.includes('://') ? address : `http://${address}`;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol)) {
    throw new QueryError('statement', "The address of IoTDB's REST service must be like http://localhost:18080.");
  }
  if (url.username || url.password) {
    throw new QueryError('statement', 'Give the credentials in IOTDB_USER and IOTDB_PASSWORD, and not in the URL.');
  }
  url.pathname = `${url.pathname.replace(/\/$/, '')}/rest/`;
  return url;
}

async function post(
  url: URL,
  auth: string,
  { json, timeoutMs }: { json: string; timeoutMs: number },
  cancellation?: Cancellation
): Promise<IotdbReply> {
  // Loaded only now, to keep the command's start quick.
  const { request } = url.protocol === 'https:' ? await import('node:https') : await import('node:http');
  const outgoing = request(url, { method: 'POST', auth, headers: { 'content-type': 'application/json' } });
  const deadline = Date.now() + timeoutMs;
  let watch: NodeJS.Timeout | undefined;
  const reply = await new Promise<IotdbReply>((resolve) => {
    const fail = (error: NodeJS.ErrnoException): void => resolve(describeFailure(error, url));
    watch = setInterval(() => {
      if (cancellation?.aborted || Date.now() >= deadline) {
        const isConnected = outgoing.socket?.connecting === false;
        resolve({ failure: isConnected ? 'timeout' : 'unreachable', detail: `no answer from ${url.host}` });
        outgoing.destroy();
      }
    }, CANCELLATION_POLL_MS);
    outgoing.on('error', fail).on('response', (response) => {
      const chunks: Buffer[] = [];
      response.on('data', (chunk: Buffer) => chunks.push(chunk)).on('error', fail);
      response.on('end', () => resolve({ status: response.statusCode ?? 0, body: Buffer.concat(chunks).toString() }));
    });
    outgoing.end(json);
  });
  clearInterval(watch);
  return reply;
}

function describeFailure({ code = '', message }: NodeJS.ErrnoException, url: URL): IotdbReply {
  const failure = FAILURES.find(([codes]) => codes.test(code))?.[1];
  return failure ? { failure, detail: `${code} at ${url.host}` } : { failure: 'other', detail: message };
}
