import { QueryError } from '../../diagnostics/errors.ts';
import type { QueryContext } from '../../engine/context.ts';
import { isDecomposable } from '../../engine/evaluation/aggregation.ts';
import { type BoundExpression, subexpressionsOf } from '../../engine/plan/bound-expression.ts';
import { type Plan, rootsOf } from '../../engine/plan/plan.ts';
import type { Result } from '../../engine/result.ts';
import type { RemoteFolder } from './folder-client.ts';
import type { RemoteStatement } from './protocol.ts';

/**
 * Whether a statement reads the data folder with nothing but kernels. Any other function runs far faster in a browser
 * than in the backend, which is worth the sending of its points.
 */
export function isBetterInBackend(plan: Plan, folder: RemoteFolder, context: QueryContext): boolean {
  if (plan.inner) {
    return isBetterInBackend(plan.inner, folder, context);
  }
  const runsAsKernel = (expr: BoundExpression): boolean => {
    const isBuiltIn = !('record' in expr) || !expr.record || context.functions.isBuiltIn(expr.record.name);
    switch (expr.kind) {
      case 'sequence':
        return isBuiltIn && Boolean(expr.record.pairwise ?? expr.record.runsAsKernel);
      case 'aggregate':
        return (
          isBuiltIn &&
          (isDecomposable(expr) || expr.body.timeWeighting !== undefined || expr.record.decomposition !== undefined)
        );
      case 'lookup':
        return subexpressionsOf([expr.operand]).every(runsAsKernel);
      default:
        return isBuiltIn;
    }
  };
  const roots = plan.branches.flatMap((branch) =>
    [...rootsOf(plan, branch), branch.filter, branch.control].filter((expr) => expr !== undefined)
  );
  const readsFolder = plan.expansions.some(({ matches }) => matches.some((info) => folder.holds(info)));
  const scansRows = plan.grouping !== undefined && plan.grouping.kind !== 'time';
  return readsFolder && !scansRows && subexpressionsOf(roots).every(runsAsKernel);
}

export async function runInBackend(
  statement: Pick<RemoteStatement, 'sql' | 'filters' | 'view'>,
  folder: RemoteFolder,
  context: QueryContext
): Promise<Result> {
  const { zone, now, range, ignoreRange, intervalMs, pixels, budget } = context;
  const request = {
    ...statement,
    zone: zone.name,
    now,
    range,
    ignoreRange,
    intervalMs,
    pixels,
    maxPoints: budget.limits.points,
  };
  const reply = await folder.call('run', request, context);
  if (!reply) {
    throw new QueryError('source', 'The server no longer has a data folder. Reload the page.');
  }
  const { table, series, dropped, ...result } = reply;
  context.downsampler?.countDropped(dropped);
  return { ...result, table: () => requested(table), series: () => requested(series) };
}

function requested<View>(view: View | undefined): View {
  if (!view) {
    throw new Error('This view of the result was not requested from the backend.');
  }
  return view;
}
