import type { QueryContext } from '../engine/context.ts';
import { compileFormulas } from '../engine/analysis/formulas.ts';
import type { Result } from '../engine/result.ts';
import { BUILT_IN_FUNCTIONS } from '../functions/built-in.ts';
import type { FunctionCatalog } from '../functions/catalog.ts';
import type { FunctionRecord } from '../functions/framework/definition.ts';
import { Budget, type Cancellation } from '../limits/budget.ts';
import { type Notice, QueryError } from '../diagnostics/errors.ts';
import type { Host } from '../host/host.ts';
import { groupDigits, type Limits, limitsFrom } from '../limits/limits.ts';
import { EVERYTHING } from '../paths/pattern.ts';
import type { Store } from '../store/store.ts';
import type { TimeRange } from '../time/time-range.ts';
import { resolveZone, UTC, type Zone } from '../time/zone.ts';
import { DemoStore } from '../sources/demo/demo-store.ts';
import { FileStore } from '../sources/files/file-store.ts';
import { StillLoading } from '../sources/files/snapshot.ts';
import { IotdbServer } from '../sources/iotdb/server.ts';
import { UnionStore } from '../sources/union-store.ts';
import { failureOf, withPlace } from './failure.ts';
import { withPlainArrays } from './frames/fields.ts';
import { migrateQuery } from './migration.ts';
import { Notices } from './notices.ts';
import { runOnServer } from './on-server.ts';
import { pushdownTo } from './pushdown/pushdown.ts';
import type { QueryRequest, QueryResponse } from './request.ts';
import type { RemoteFolder } from './remote/folder-client.ts';
import { runHere } from './run-here.ts';
import { respond } from './respond.ts';
import { checkSettings, type Settings } from './settings.ts';

export interface SessionOptions {
  /** Stands in for the whole tree. */
  readonly store?: Store;
  /** Stands in for the files of the settings. */
  readonly files?: Store;
  /** The backend's data folder, for a session in a browser. */
  readonly folder?: RemoteFolder;
  readonly userFunctions?: readonly FunctionRecord[];
  /** A sentence for each file of users' functions that was not loaded. */
  readonly functionFaults?: readonly string[];
}

export interface StatementOptions {
  /** An IANA name or an offset. By default UTC. */
  readonly zone?: string;
  readonly range?: TimeRange;
  readonly intervalMs?: number;
  /** Set if the series will only be drawn, this many pixels wide. A source may then downsample them. */
  readonly pixels?: number;
  readonly cancellation?: Cancellation;
  /** The one view of the result that the caller will ask for. */
  readonly view?: 'table' | 'series';
  /** The statement goes to the IoTDB server as typed. */
  readonly onServer?: boolean;
}

export interface StatementResult extends Result {
  readonly notices: readonly Notice[];
}

/** What the settings amount to. */
interface Setup {
  readonly limits: Limits;
  readonly local: readonly Store[];
  readonly server: IotdbServer | undefined;
  readonly store: Store;
  readonly functions: FunctionCatalog;
  /** Why some functions or the formulas are missing. Statements that do not use them still run. */
  readonly faults: readonly string[];
}

/** One data source: the entry for every host. It keeps what it has parsed from one query to the next. */
export class Session {
  private readonly host: Host;
  private readonly settings: Settings;
  private readonly options: SessionOptions;
  private setup: Setup | undefined;
  private zone: Zone = UTC;

  constructor(host: Host, settings: Settings, options: SessionOptions = {}) {
    this.host = host;
    this.settings = settings;
    this.options = options;
  }

  /** Never throws. */
  async query(request: QueryRequest, cancellation?: Cancellation): Promise<QueryResponse> {
    let sql = '';
    try {
      const query = migrateQuery(request.query);
      sql = query.sql;
      const context = this.createContext({ zone: query.zone || request.zone, cancellation });
      const frames = await respond({ ...request, query }, context, {
        server: this.open().server,
        folder: this.options.folder,
      });
      return { frames: request.typedArrays ? frames : frames.map(withPlainArrays) };
    } catch (error) {
      return { error: withPlace(failureOf(this.withFaults(error), sql)) };
    }
  }

  /** Runs one statement, for a caller that wants its rows and not frames. */
  async execute(sql: string, options: StatementOptions = {}): Promise<StatementResult> {
    const notices = new Notices();
    const context = { ...this.createContext(options), notify: notices.add };
    try {
      const result = options.onServer
        ? await runOnServer(sql, this.open().server, context)
        : await runHere({ sql, view: options.view }, context, this.options.folder);
      return { ...result, notices: notices.list() };
    } catch (error) {
      throw this.withFaults(error);
    }
  }

  /** For one statement, whose time starts now. Its `notify` discards what it is told. */
  createContext({ zone, range, intervalMs, pixels, cancellation }: StatementOptions = {}): QueryContext {
    const { host } = this;
    const { limits, server, store, functions } = this.open();
    if (this.zone.name !== (zone || UTC.name)) {
      this.zone = resolveZone(zone || UTC.name, host);
    }
    const budget = new Budget(limits, () => host.now(), cancellation);
    const pushdown = server && this.settings.pushdown !== false ? pushdownTo(server) : undefined;
    return {
      store,
      functions,
      pushdown,
      zone: this.zone,
      range,
      intervalMs,
      pixels,
      budget,
      now: host.now(),
      notify: () => {},
    };
  }

  /** Never throws. */
  async health(): Promise<{ ok: boolean; message: string }> {
    try {
      const { local, faults } = this.open();
      const notices = new Notices();
      const context = { ...this.createContext(), notify: notices.add };
      const { count, progress } = await countSeries(new UnionStore(local), context);
      const server = this.host.iotdb && (await new IotdbServer(this.host.iotdb, this.settings).check(context));
      const ok = faults.length === 0 && server?.ok !== false;
      const ready = `Rootline is ready, with ${groupDigits(count)} series of its own.`;
      const empty = 'There are no series yet. Add a file, connect a server, or turn on the demo.';
      const sentences = [
        ...faults,
        server?.message,
        progress && `Rootline is importing the data folder. ${progress}`,
        ok && count > 0 && ready,
        count === 0 && !server && !progress && empty,
        ...notices.list().map(({ text }) => text),
      ];
      return { ok, message: sentences.filter(Boolean).join(' ') };
    } catch (error) {
      return { ok: false, message: failureOf(error, '').message };
    }
  }

  private open(): Setup {
    if (!this.setup) {
      const { host, settings, options } = this;
      checkSettings(settings);
      const limits = limitsFrom(settings.limits);
      const inline = options.files ?? new FileStore(host, { files: settings.files, limits });
      // The backend merges the files of the settings into the folder's series, so no warning of hidden ones is due.
      const files = options.folder ? new UnionStore([options.folder, inline], { warnsOfHidden: false }) : inline;
      const demo = settings.demo === false ? [] : [new DemoStore()];
      const local = options.store ? [options.store] : [files, ...demo];
      const server = host.iotdb && new IotdbServer(host.iotdb, settings);
      const store = options.store ?? new UnionStore(server ? [...local, server.tree, server.tables] : local);
      const functions = BUILT_IN_FUNCTIONS.with({ title: 'Your functions', functions: options.userFunctions ?? [] });
      const setup = { limits, local, server, store, functions, faults: options.functionFaults ?? [] };
      try {
        this.setup = { ...setup, functions: compileFormulas(settings.formulas ?? [], functions, limits) };
      } catch (error) {
        const fault = `The formulas in the settings are not in use. ${failureOf(error, '').message}`;
        this.setup = { ...setup, faults: [...setup.faults, fault] };
      }
    }
    return this.setup;
  }

  private withFaults(error: unknown): unknown {
    const fault = this.setup?.faults.join(' ');
    return fault && error instanceof QueryError && error.kind === 'statement'
      ? new QueryError(error.kind, `${error.message} ${fault}`, error)
      : error;
  }
}

async function countSeries(store: Store, context: QueryContext): Promise<{ count: number; progress?: string }> {
  try {
    return { count: (await store.match(EVERYTHING, context)).length };
  } catch (error) {
    if (error instanceof StillLoading) {
      return { count: 0, progress: error.progress };
    }
    throw error;
  }
}
