import { compileFormulas } from '../engine/analysis/formulas.ts';
import { Session } from '../query/session.ts';
import { prepareKernels } from '../kernels/instance.ts';
import { limitsFrom, type Limits } from '../limits/limits.ts';
import { MemoryStore } from '../store/memory-store.ts';
import { resolveZone } from '../time/zone.ts';
import { NODE_HOST } from './node-host.ts';
import { type DataSettings, openDataFiles } from './data-files.ts';
import { loadFunctionFiles } from './function-files.ts';
import { createIotdbTransport } from './iotdb-transport.ts';

export interface Sources {
  /** Files and folders. With neither these nor `iotdb`, the tree holds the demo plant. */
  readonly data?: readonly string[];
  /** The URL of an IoTDB server's REST service. The login comes from `IOTDB_USER` and `IOTDB_PASSWORD`. */
  readonly iotdb?: string;
  /** Whether work goes to that server where it means the same there. By default it does. */
  readonly pushdown?: boolean;
  /** How finely that server counts time. By default it is asked. */
  readonly timePrecision?: 'ms' | 'us' | 'ns';
  /** A level between `root` and the databases of that server's table model. By default there is none. */
  readonly tableLevel?: string;
  /** Files and folders of your own functions. */
  readonly functions?: readonly string[];
  /** Each like `fahrenheit(c) = c * 1.8 + 32`. */
  readonly formulas?: readonly string[];
  /** An IANA name or an offset, for the times in statements and files that carry none. By default UTC. */
  readonly zone?: string;
  readonly limits?: Partial<Limits>;
}

/** Loads everything, so that a fault in a file, a function or an option shows before any statement runs. */
export async function openSession(
  sources: Sources,
  importing: Pick<DataSettings, 'overrides' | 'warn' | 'onProgress'>
): Promise<Session> {
  const { data = [], iotdb, pushdown, timePrecision, tableLevel, functions = [], formulas = [], zone } = sources;
  await prepareKernels();
  const limits = limitsFrom(sources.limits);
  resolveZone(zone ?? 'UTC', NODE_HOST);
  const host = iotdb === undefined ? NODE_HOST : { ...NODE_HOST, iotdb: createIotdbTransport(iotdb, process.env) };
  const files = data.length > 0 ? await openDataFiles(data, { ...importing, zone, limits }) : new MemoryStore([]);
  const options = { files, userFunctions: await loadFunctionFiles(functions) };
  const settings = { demo: data.length === 0 && iotdb === undefined, pushdown, timePrecision, tableLevel, limits };
  compileFormulas(formulas, new Session(host, settings, options).createContext().functions, limits);
  return new Session(host, { ...settings, formulas }, options);
}
