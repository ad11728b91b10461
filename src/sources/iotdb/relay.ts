import { QueryError } from '../../series/errors.ts';
import type { IotdbReply, IotdbRequest, IotdbTransport } from '../../series/iotdb-transport.ts';
import { requireReadOnly } from './read-only.ts';

const DEFAULT_TIMEOUT_MS = 30_000;
const LARGEST_COUNT = 2 ** 31 - 1;

/** Passes a browser's request on to the server. Anyone who may query the data source can call it, with any body. */
export async function relayQuery(transport: IotdbTransport, body: unknown): Promise<IotdbReply> {
  const { sql, rowLimit, timeoutMs = DEFAULT_TIMEOUT_MS }: Partial<Record<keyof IotdbRequest, unknown>> = body ?? {};
  if (typeof sql !== 'string' || !isCount(rowLimit) || !isCount(timeoutMs)) {
    throw new QueryError('statement', 'Send "sql" as text, and "rowLimit" and "timeoutMs" as positive whole numbers.');
  }
  requireReadOnly(sql);
  return transport.query({ sql, rowLimit, timeoutMs });
}

function isCount(value: unknown): value is number {
  return typeof value === 'number' && Number.isInteger(value) && value > 0 && value <= LARGEST_COUNT;
}
