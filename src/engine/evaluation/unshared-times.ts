import type { Fix } from '../../diagnostics/errors.ts';
import { wrapInCall } from '../../diagnostics/fixes.ts';
import { countMask, maskFound } from '../../kernels/masks.ts';
import { printExpression } from '../../language/print.ts';
import { partsOf } from '../../language/traversal.ts';
import { locateTimes, sameTimes } from '../../series/join.ts';
import { indexAtOrAfter } from '../../series/series.ts';
import type { QueryContext } from '../context.ts';
import { type BoundExpression, type BoundSeries, seriesUnder, subexpressionsOf } from '../plan/bound-expression.ts';
import { type Branch, type Plan, rootsOf } from '../plan/plan.ts';
import type { Results } from './groups.ts';

const MAX_COMPARED_SERIES = 8;
const MAX_COMPARED_POINTS = 1 << 14;
/** A few points that do not meet are easy to see, unless none do. */
const MIN_UNSHARED_POINTS = 20;

interface Operand {
  readonly expr: BoundSeries;
  readonly times: Float64Array;
}

/** Warns where two series must meet in a row, and most of their points do not. */
export function warnOfUnsharedTimes(plan: Plan, branch: Branch, stored: Results, context: QueryContext): void {
  if (stored.size < 2) {
    return;
  }
  const conditions = [branch.filter, plan.keyColumn === undefined ? undefined : branch.control];
  const columns = rootsOf(plan, branch).flatMap((root) => (root.kind === 'aggregate' ? root.inputs : [root]));
  const wrapped = subexpressionsOf(columns).flatMap((expr) => (expr.kind === 'sequence' ? expr.inputs : []));
  for (const root of [...columns, ...wrapped].slice(0, MAX_COMPARED_SERIES)) {
    const exprs = [root, ...conditions].filter((expr) => expr !== undefined);
    const operands = seriesUnder(exprs, (expr) => expr.kind === 'row' && expr.needs === 'all')
      .slice(0, MAX_COMPARED_SERIES)
      .map((expr) => ({ expr, times: stored.get(expr)?.times ?? new Float64Array(0) }))
      .filter(({ times }) => times.length > 0);
    const [first, ...others] = operands;
    for (const second of others) {
      const share = describeShare(first, second);
      if (share) {
        const inColumn = seriesUnder([root]).includes(second.expr);
        const held = inColumn && first.times.length < second.times.length ? first : second;
        const name = printExpression(held.expr.syntax);
        const canHold = context.functions.isBuiltIn('hold');
        const advice = canHold
          ? `Write hold(${held.expr.info.path.at(-1)}) to use its latest value in each row, or bring`
          : 'Bring';
        context.notify({
          severity: 'warning',
          topic: 'unshared times',
          text: `${first.expr.info.id} and ${second.expr.info.id} ${share}. ${advice} them to the same times with GROUP BY, as in avg(a) - avg(b) ... GROUP BY(1m).`,
          range: held.expr.syntax.range,
          fix: canHold ? holdFix(name, exprs) : undefined,
        });
        return;
      }
    }
  }
}

/** Nothing if most points of the two find a partner while both are being logged. */
function describeShare(first: Operand, second: Operand): string | undefined {
  if (sameTimes(first.times, second.times)) {
    return undefined;
  }
  const start = Math.max(first.times[0], second.times[0]);
  const end = Math.min(...[first, second].map(({ times }) => lastComparedTime(times, start))) + 1;
  const [a, b] = [first, second].map(({ times }) =>
    times.subarray(indexAtOrAfter(times, start), indexAtOrAfter(times, end))
  );
  const shared = a.length > 0 && b.length > 0 ? countMask(maskFound(locateTimes(a, b))) : 0;
  const total = a.length + b.length;
  if (shared === 0 && Math.max(a.length, b.length) < MAX_COMPARED_POINTS) {
    return 'share no timestamp, so no row has both';
  }
  if (4 * shared >= total || total - 2 * shared < MIN_UNSHARED_POINTS) {
    return undefined;
  }
  return `are logged at different times, so only ${Math.ceil((200 * shared) / total)}% of their points meet in a row, and the others are left out`;
}

function lastComparedTime(times: Float64Array, start: number): number {
  return times[Math.min(times.length, indexAtOrAfter(times, start) + MAX_COMPARED_POINTS) - 1];
}

/** Wraps each place where the path is written. Expansion can have made several paths of one. */
function holdFix(path: string, exprs: readonly BoundExpression[]): Fix {
  const places = exprs
    .flatMap(({ syntax }) => partsOf(syntax))
    .filter((part) => part.kind === 'path' && printExpression(part) === path);
  const ranges = new Map(places.map(({ range }) => [range.start, range]));
  return { title: 'Wrap in hold', edits: [...ranges.values()].flatMap((range) => wrapInCall(range, 'hold')) };
}
