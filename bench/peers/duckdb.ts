import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { DuckDBInstance } from '@duckdb/node-api';
import { type Answer, type Contender, type Data, START, windowMs } from '../comparison/workloads.ts';

type Run = (sql: string) => Promise<unknown[][]>;

export async function nativeDuckDb(csvFile: string, data: Data): Promise<Contender> {
  const connection = await (await DuckDBInstance.create(':memory:', { threads: '2' })).connect();
  return contender(csvFile, data, async (sql) => (await connection.runAndReadAll(sql)).getRows());
}

export async function wasmDuckDb(csvFile: string, data: Data): Promise<Contender> {
  const require = createRequire(import.meta.url);
  const wasm = require('@duckdb/duckdb-wasm/dist/duckdb-node-blocking.cjs');
  const bundle = (name: string): object => ({
    mainModule: require.resolve(`@duckdb/duckdb-wasm/dist/duckdb-${name}.wasm`),
  });
  const database = await wasm.createDuckDB(
    { mvp: bundle('mvp'), eh: bundle('eh') },
    new wasm.VoidLogger(),
    wasm.NODE_RUNTIME
  );
  await database.instantiate();
  // Like the others' loads, its own starts from the disk.
  const handOver = (): void => database.registerFileBuffer('data.csv', readFileSync(csvFile));
  handOver();
  const connection = database.connect();
  const run: Run = async (sql) =>
    connection
      .query(sql)
      .toArray()
      .map((row: { toArray(): unknown[] }) => row.toArray());
  const { queries, load } = await contender('data.csv', data, run);
  return {
    queries,
    load() {
      database.dropFile('data.csv');
      handOver();
      return load();
    },
  };
}

/** `s3` has times of its own, so it has a table of its own. */
async function contender(csvFile: string, data: Data, run: Run): Promise<Required<Contender>> {
  const read = `read_csv('${csvFile.replaceAll("'", "''")}')`;
  await run(`create table t as select time, s1, s2 from ${read}`);
  await run(`create table t3 as select time, s3 from ${read} where s3 is not null`);
  const query = (sql: string) => async (): Promise<Answer> => (await run(sql)).flat().map(Number);
  const byWindow = `from t group by (time - ${START}) // ${windowMs(data)}`;
  const m4 = `select min(time), arg_min(s1, time), max(time), arg_max(s1, time), arg_min(time, s1), min(s1), arg_max(time, s1), max(s1) ${byWindow}`;
  const distinctPoints = (row: unknown[]): number[] => [
    ...new Map([0, 2, 4, 6].map((at) => [row[at], Number(row[at + 1])])).values(),
  ];
  return {
    async load() {
      const [[rows]] = await run(`create or replace table loaded as from ${read}`);
      return Number(rows);
    },
    queries: {
      arithmetic: query('select sum((s1 + s2) * 2 - s1 / s2) from t'),
      sines: query('select sum(sin(s1 + sin(s2))) from t'),
      filter: query('select count(s1) from t where s1 > 55 and s2 < 60'),
      derivative: query(
        'select max(slope) from (select (s1 - lag(s1) over ()) / (time - lag(time) over ()) as slope from t)'
      ),
      top: query('select s1 from t order by s1 desc limit 100'),
      windows: query(`select avg(s1), max(s1) ${byWindow}`),
      m4: async () => (await run(m4)).flatMap(distinctPoints),
      join: query('select sum(s1 + s3) from t join t3 using (time)'),
    },
  };
}
