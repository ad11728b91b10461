import { QueryError } from '../../diagnostics/errors.ts';
import type { IotdbRequest } from '../../host/iotdb-transport.ts';
import { requireReadOnly, requireReadOnlyTableSql } from './read-only.ts';

const DEFAULT_TIMEOUT_MS = 30_000;
const MAX_COUNT = 2 ** 31 - 1;

/** What the backend may pass on to the server for a browser. Anyone who may query the data source can send any body. */
export function requestToRelay(body: unknown): IotdbRequest {
  const {
    sql,
    model,
    rowLimit,
    timeoutMs = DEFAULT_TIMEOUT_MS,
  }: Partial<Record<keyof IotdbRequest, unknown>> = body ?? {};
  if (typeof sql !== 'string' || !isCount(rowLimit) || !isCount(timeoutMs)) {
    throw new QueryError('statement', 'Send "sql" as text, and "rowLimit" and "timeoutMs" as positive whole numbers.');
  }
  if (model === 'table') {
    requireReadOnlyTableSql(sql);
    return { sql, model, rowLimit, timeoutMs };
  }
  requireReadOnly(sql);
  return { sql, rowLimit, timeoutMs };
}

function isCount(value: unknown): value is number {
  return typeof value === 'number' && Number.isInteger(value) && value > 0 && value <= MAX_COUNT;
}
