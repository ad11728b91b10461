import { QueryError } from '../../diagnostics/errors.ts';
import type { IotdbTransport } from '../../host/iotdb-transport.ts';
import type { StoreContext } from '../../store/store.ts';
import { DEFAULT_ROW_LIMIT, IotdbClient } from './client.ts';
import { PrecisionFinder, type TimePrecision } from './precision.ts';
import { TableStore } from './table/table-store.ts';
import { TreeStore } from './tree/tree-store.ts';

const HEALTH_PATIENCE_MS = 10_000;

export interface ServerSettings {
  /** How finely the server counts time. By default the server is asked. */
  readonly timePrecision?: TimePrecision;
  /** A level between `root` and the databases of the table model, to keep them apart from those of the tree. */
  readonly tableLevel?: string;
}

/** One IoTDB server, with a store for each of its two data models. */
export class IotdbServer {
  readonly client: IotdbClient;
  readonly precision: PrecisionFinder;
  readonly tree: TreeStore;
  readonly tables: TableStore;

  constructor(transport: IotdbTransport, { timePrecision, tableLevel }: ServerSettings = {}) {
    this.client = new IotdbClient(transport);
    this.precision = new PrecisionFinder(this.client, timePrecision ?? undefined);
    this.tree = new TreeStore(this.client, this.precision);
    this.tables = new TableStore(
      new IotdbClient(transport, 'table'),
      this.precision,
      this.tree,
      tableLevel || undefined
    );
  }

  /** Says what the server is, or what is wrong. */
  async check(context: StoreContext): Promise<{ ok: boolean; message: string }> {
    try {
      const { columns } = await this.client.query(
        'show version',
        DEFAULT_ROW_LIMIT,
        context.budget,
        HEALTH_PATIENCE_MS
      );
      const { unit } = await this.precision.find(context);
      const stated = (await this.precision.ask(context)) ?? unit;
      return stated === unit
        ? { ok: true, message: `Connected to IoTDB ${columns[0]?.[0]}, with time precision ${unit}.` }
        : {
            ok: false,
            message: `The IoTDB server counts time in ${stated}, but the settings say ${unit}. Correct them.`,
          };
    } catch (error) {
      if (error instanceof QueryError) {
        return { ok: false, message: error.message };
      }
      throw error;
    }
  }
}
