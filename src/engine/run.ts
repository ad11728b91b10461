import { printStatement } from '../language/print.ts';
import type { Statement } from '../language/statement.ts';
import { analyzeSelect } from './analysis/analyze.ts';
import type { Environment } from './environment.ts';
import { explain } from './explain.ts';
import { runListing } from './listings.ts';
import { tableOfRows } from './output/table.ts';
import type { Result, Table } from './result.ts';
import { runSelect } from './select.ts';

export async function runStatement(statement: Statement, environment: Environment): Promise<Result> {
  if (statement.kind !== 'select') {
    return listingResult(await runListing(statement, environment), printStatement(statement));
  }
  const plan = await analyzeSelect(statement, environment);
  const result = await runSelect(plan, environment);
  if (!statement.explain) {
    return result;
  }
  const rows = explain(plan, result, environment.zone).map(({ title, detail }) => [title, detail]);
  const table = tableOfRows({ Step: 'TEXT', Detail: 'TEXT' }, rows);
  return { ...listingResult(table, result.executed), statistics: result.statistics };
}

export function listingResult(table: Table, executed: string): Result {
  const statistics = { seriesRead: 0, pointsRead: 0, reduced: false, delegated: [] };
  return { shape: 'listing', severalPerDevice: false, executed, statistics, table: () => table, curves: () => [] };
}
