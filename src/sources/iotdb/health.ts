import { Budget } from '../../limits/budget.ts';
import { QueryError } from '../../diagnostics/errors.ts';
import type { IotdbTransport } from '../../host/iotdb-transport.ts';
import { DEFAULT_LIMITS } from '../../limits/limits.ts';
import { DEFAULT_ROW_LIMIT, IotdbClient } from './client.ts';

const PATIENCE_MS = 10_000;

/** Asks the server afresh, and says what it is or what is wrong. */
export async function checkServer(transport: IotdbTransport): Promise<{ ok: boolean; message: string }> {
  const client = new IotdbClient(transport);
  const budget = new Budget(DEFAULT_LIMITS, () => 0);
  try {
    const { columns } = await client.query('show version', DEFAULT_ROW_LIMIT, budget, PATIENCE_MS);
    const { unit } = await client.precision({ budget, now: 0 });
    return { ok: true, message: `Connected to IoTDB ${columns[0]?.[0]}, with time precision ${unit}.` };
  } catch (error) {
    if (error instanceof QueryError) {
      return { ok: false, message: error.message };
    }
    throw error;
  }
}
