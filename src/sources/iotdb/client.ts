import { QueryError } from '../../diagnostics/errors.ts';
import type { IotdbTransport } from '../../host/iotdb-transport.ts';
import type { Budget } from '../../limits/budget.ts';
import { groupDigits } from '../../limits/limits.ts';
import { ConnectionError, pagesOverlap, StatementRefused } from './failures.ts';
import { requireReadOnly, requireReadOnlyTableSql } from './read-only.ts';
import { type Cell, readReply, type ServerTable } from './reply.ts';

/** Also enough for any statement about the server itself. */
export const DEFAULT_ROW_LIMIT = 9_999;
export const MAX_LISTED = 1_000_000;
const LISTING_PAGE_ROWS = 200_000;

export interface Page {
  readonly table: ServerTable;
  /** Whether more rows may follow. */
  readonly isFull: boolean;
}

/** A row of a listing, by the names of its columns in lower case. */
export type ListedRow = ReadonlyMap<string, Cell>;

/** Puts statements that only read to one data model of one server, within a query's budget. */
export class IotdbClient {
  private readonly transport: IotdbTransport;
  private readonly model: 'table' | undefined;
  /** Newer servers do not let a request raise their row limit, and say so only by refusing one. */
  private maxRows = Infinity;

  constructor(transport: IotdbTransport, model?: 'table') {
    this.transport = transport;
    this.model = model;
  }

  /** Fails if the result has more than `rows` rows. */
  async query(sql: string, rows: number, budget: Budget, patienceMs = Infinity): Promise<ServerTable> {
    const { model } = this;
    (model ? requireReadOnlyTableSql : requireReadOnly)(sql);
    budget.checkpoint();
    // A wait that outlasts the budget lets the checkpoint below name the limit.
    const timeoutMs = Math.ceil(Math.min(patienceMs, budget.remainingMs() + 50, 2 ** 31 - 1));
    // Some versions refuse a result of exactly the limit.
    const reply = await this.transport.query({ sql, model, rowLimit: rows + 1, timeoutMs }, budget.cancellation);
    budget.checkpoint();
    if ('failure' in reply) {
      throw new ConnectionError(reply.failure, reply.detail);
    }
    return readReply(reply.status, reply.body, model);
  }

  /** Asks for `rows` rows, or for fewer if the server allows no more. `statement` must keep to the count it is given. */
  async page(statement: (rows: number) => string, rows: number, budget: Budget): Promise<Page> {
    const asked = Math.min(rows, this.maxRows);
    try {
      const table = await this.query(statement(asked), asked, budget);
      return { table, isFull: table.length >= asked };
    } catch (error) {
      const limit = error instanceof StatementRefused ? error.rowLimit : undefined;
      if (limit === undefined || limit > asked || limit < 2) {
        throw error;
      }
      this.maxRows = limit - 1;
      return this.page(statement, rows, budget);
    }
  }

  /** All the rows of a SHOW statement that takes LIMIT and OFFSET. `keyOf` tells its rows apart. */
  async list(sql: string, keyOf: (row: ListedRow) => string, budget: Budget): Promise<ListedRow[]> {
    const found = new Map<string, ListedRow>();
    for (let offset = 0; offset <= MAX_LISTED;) {
      const statement = (rows: number): string =>
        this.model ? `${sql} offset ${offset} limit ${rows}` : `${sql} limit ${rows} offset ${offset}`;
      const { table, isFull } = await this.page(statement, LISTING_PAGE_ROWS, budget);
      rowsOf(table).forEach((row) => found.set(keyOf(row), row));
      offset += table.length;
      // The order of a listing is not promised. If pages overlap, they have also missed something.
      if (found.size < offset) {
        throw pagesOverlap();
      }
      if (!isFull) {
        return [...found.values()];
      }
    }
    throw new QueryError(
      'limit',
      `The path covers more than ${groupDigits(MAX_LISTED)} series on the IoTDB server. Use a narrower one.`
    );
  }
}

export function rowsOf({ names, columns, length }: ServerTable): ListedRow[] {
  const keys = names.map((name) => name.toLowerCase());
  return Array.from({ length }, (_, row) => new Map(keys.map((key, i) => [key, columns[i][row]])));
}
