import type { Contender, Data } from '../comparison/workloads.ts';
import { arquero } from './arquero.ts';
import { nativeDuckDb, wasmDuckDb } from './duckdb.ts';

export async function peers(csvFile: string, data: Data): Promise<Contender[]> {
  return [await nativeDuckDb(csvFile, data), await wasmDuckDb(csvFile, data), arquero(csvFile, data)];
}
