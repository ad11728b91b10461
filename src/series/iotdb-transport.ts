import type { Cancellation } from './budget.ts';

/** Reaches one IoTDB server, whose address and credentials only the host knows. */
export interface IotdbTransport {
  /**
   * Posts to `/rest/v2/query`, and returns whatever the server answered. Fails with a QueryError of the kind `source`
   * only if there was no answer.
   */
  query(sql: string, rowLimit: number, cancellation?: Cancellation): Promise<{ status: number; body: string }>;
}
