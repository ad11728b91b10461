import { printStatement } from '../../language/print.ts';
import type { Statement } from '../../language/statement.ts';
import { analyzeSelect } from '../analysis/analyze.ts';
import type { QueryContext } from '../context.ts';
import { tableOfRows } from '../output/table.ts';
import type { Plan } from '../plan/plan.ts';
import type { Result, Table } from '../result.ts';
import { explain } from './explain.ts';
import { runListing } from './listings.ts';
import { runStages } from './stages.ts';

export async function runStatement(statement: Statement, context: QueryContext): Promise<Result> {
  if (statement.kind !== 'select') {
    return listingResult(await runListing(statement, context), printStatement(statement));
  }
  return runSelectPlan(await analyzeSelect(statement, context), context);
}

export async function runSelectPlan(plan: Plan, context: QueryContext): Promise<Result> {
  const run = await runStages(plan, context);
  const { result } = run;
  if (!plan.statement.explain) {
    return result;
  }
  const rows = explain(run, context.zone).map(({ title, detail }) => [title, detail]);
  const table = tableOfRows({ Step: 'TEXT', Detail: 'TEXT' }, rows);
  return { ...listingResult(table, result.executed), statistics: result.statistics };
}

function listingResult(table: Table, executed: string): Result {
  const statistics = { seriesRead: 0, pointsRead: 0, reduced: false, pushdownSteps: [] };
  return { shape: 'listing', severalPerDevice: false, executed, statistics, table: () => table, series: () => [] };
}
