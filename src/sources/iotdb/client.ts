import type { Budget } from '../../limits/budget.ts';
import type { IotdbTransport } from '../../host/iotdb-transport.ts';
import type { StoreContext } from '../../store/store.ts';
import { BriefCache } from './brief-cache.ts';
import { ConnectionError, StatementRefused } from './failures.ts';
import { Precision } from './precision.ts';
import { requireReadOnly } from './read-only.ts';
import { readReply, type ServerTable } from './reply.ts';

/** Also enough for any statement about the server itself. */
export const DEFAULT_ROW_LIMIT = 9_999;

export interface Page {
  readonly table: ServerTable;
  /** Whether more rows may follow. */
  readonly isFull: boolean;
}

/** Puts statements that only read to one server, within a query's budget. */
export class IotdbClient {
  private readonly transport: IotdbTransport;
  private readonly precisions = new BriefCache<Precision>(2);
  /** Newer servers do not let a request raise their row limit, and say so only by refusing one. */
  private mostRows = Infinity;

  constructor(transport: IotdbTransport) {
    this.transport = transport;
  }

  /** Fails if the result has more than `rows` rows. */
  async query(sql: string, rows: number, budget: Budget, patienceMs = Infinity): Promise<ServerTable> {
    requireReadOnly(sql);
    budget.checkpoint();
    // A wait that outlasts the budget lets the checkpoint below name the limit.
    const timeoutMs = Math.ceil(Math.min(patienceMs, budget.remainingMs() + 50, 2 ** 31 - 1));
    // Some versions refuse a result of exactly the limit.
    const reply = await this.transport.query({ sql, rowLimit: rows + 1, timeoutMs }, budget.cancellation);
    budget.checkpoint();
    if ('failure' in reply) {
      this.precisions.clear();
      throw new ConnectionError(reply.failure, reply.detail);
    }
    return readReply(reply.status, reply.body);
  }

  /** Asks for `rows` rows, or for fewer if the server allows no more. `statement` must keep to the count it is given. */
  async page(statement: (rows: number) => string, rows: number, budget: Budget): Promise<Page> {
    const asked = Math.min(rows, this.mostRows);
    try {
      const table = await this.query(statement(asked), asked, budget);
      return { table, isFull: table.length >= asked };
    } catch (error) {
      const limit = error instanceof StatementRefused ? error.rowLimit : undefined;
      if (limit === undefined || limit > asked || limit < 2) {
        throw error;
      }
      this.mostRows = limit - 1;
      return this.page(statement, rows, budget);
    }
  }

  async precision({ budget, now }: Pick<StoreContext, 'budget' | 'now'>): Promise<Precision> {
    const [precision] = await this.precisions.get('', now, async () => {
      const [names = [], values] = (await this.query('show variables', DEFAULT_ROW_LIMIT, budget)).columns;
      return [new Precision(String(values?.[names.indexOf('TimestampPrecision')]))];
    });
    return precision;
  }
}
