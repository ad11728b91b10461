import type { QueryContext } from '../engine/context.ts';
import { analyzeSelect } from '../engine/analysis/analyze.ts';
import type { Result } from '../engine/result.ts';
import { runSelectPlan, runStatement } from '../engine/statements/run.ts';
import { parseStatement } from '../language/parse.ts';
import { applyFilters, describeFilter } from './ad-hoc-filters.ts';
import { isBetterInBackend, runInBackend } from './remote/delegation.ts';
import type { RemoteFolder } from './remote/folder-client.ts';
import type { RemoteStatement } from './remote/protocol.ts';

export interface StatementText extends Partial<Pick<RemoteStatement, 'filters' | 'view'>> {
  readonly sql: string;
}

/** Runs a statement in Rootline's own engine: on this thread or, where that saves moving the points, in the backend. */
export async function runHere(
  { sql, filters = [], view }: StatementText,
  base: QueryContext,
  folder?: RemoteFolder
): Promise<Result> {
  const { statement, keepsDevice } = await applyFilters(parseStatement(sql, base.budget.limits), filters, base);
  const context = { ...base, keepsDevice };
  const plan = statement.kind === 'select' ? await analyzeSelect(statement, context) : undefined;
  if (plan && folder && isBetterInBackend(plan, folder, context)) {
    return runInBackend({ sql, filters, view }, folder, context);
  }
  const result = await (plan ? runSelectPlan(plan, context) : runStatement(statement, context));
  const onDevices = keepsDevice ? filters.filter(({ key }) => key === 'device') : [];
  const comments = onDevices.map((filter) => `-- ${describeFilter(filter).replace(/\s+/g, ' ')}`);
  return { ...result, executed: [result.executed, ...comments].join('\n') };
}
