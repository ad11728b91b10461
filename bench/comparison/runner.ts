// The process of one contender. Sharing a V8 would let one's garbage, or its growing Wasm memory, slow the others' loops.
import type * as Library from '../../src/library/index.ts';
import { timed } from '../measure.ts';
import { plainLoop } from './plain-loop.ts';
import { rootline } from './rootline.ts';
import {
  type Answer,
  type Contender,
  type ContenderName,
  type Data,
  makeData,
  ROWS,
  type Workload,
} from './workloads.ts';

type Opener = (csvFile: string, data: Data) => Contender | Promise<Contender>;

/** The library and the peers are not there when the project is type-checked, so the compiler must not see the path. */
function importUnchecked<Module = Record<string, Opener>>(path: string): Promise<Module> {
  return import(new URL(path, import.meta.url).href);
}

async function builtLibrary(csvFile: string, data: Data): Promise<Contender> {
  const { open } = await importUnchecked<typeof Library>('../../build/index.js');
  const valuesOf = ({ columns, rows }: Library.QueryResult): Answer =>
    rows.flatMap((row) => row.slice(columns[0].name === 'Time' ? 1 : 0).map(Number));
  const loaded = await open({ data: [csvFile] });
  return {
    ...rootline(async (sql) => valuesOf(await loaded.query(sql)), data),
    load: async () => valuesOf(await (await open({ data: [csvFile] })).query('select count(s1) from root.data'))[0],
  };
}

const OPENERS: Readonly<Record<ContenderName, Opener>> = {
  Rootline: builtLibrary,
  'DuckDB, 2 threads': async (...given) => (await importUnchecked('../peers/duckdb.ts')).nativeDuckDb(...given),
  'DuckDB-Wasm': async (...given) => (await importUnchecked('../peers/duckdb.ts')).wasmDuckDb(...given),
  Arquero: async (...given) => (await importUnchecked('../peers/arquero.ts')).arquero(...given),
  'Plain loop': (_, data) => plainLoop(data),
};

const [name, csvFile] = process.argv.slice(2);
const { queries, load } = await OPENERS[name as ContenderName](csvFile, makeData(ROWS));
process.on('message', async (task: Workload | 'load') =>
  process.send?.(await timed(task === 'load' ? async () => [(await load?.()) ?? NaN] : queries[task]))
);
process.send?.({ loads: load !== undefined });
