import { overlapOf } from '../../time/time-range.ts';
import type { Groups } from '../evaluation/groups.ts';
import { subexpressionsOf } from '../plan/bound-expression.ts';
import type { Plan } from '../plan/plan.ts';
import type { PartialWindow } from '../result.ts';

/** Among more windows than this, one low total at the edge misleads nobody. */
const MAX_WINDOWS = 400;
const NEARLY_WHOLE = 0.99;

/** The first and the last window so far, if the plan's range or the present cuts them short and that lowers a total. */
export function partialWindowsOf(plan: Plan, { starts, ends }: Groups, now: number): PartialWindow[] {
  const hasTotal = subexpressionsOf(plan.branches.flatMap(({ outputs }) => outputs)).some(
    (expr) => expr.kind === 'aggregate' && expr.record.growsWithWindow
  );
  if (!hasTotal || starts.length > MAX_WINDOWS) {
    return [];
  }
  const windows = Array.from(starts, (start, index) => {
    const window = { start, end: ends[index] };
    const elapsed = start <= now ? { start, end: Math.min(window.end, now + 1) } : window;
    return { window, counted: overlapOf(elapsed, plan.range) };
  });
  const partial = windows.filter(({ window, counted }) => {
    const share = (counted.end - counted.start) / (window.end - window.start);
    return share > 0 && share < NEARLY_WHOLE;
  });
  return partial.filter((_, index) => index === 0 || index === partial.length - 1);
}
