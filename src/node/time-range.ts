import { numberOf } from '../engine/analysis/folding.ts';
import type { QueryContext } from '../engine/context.ts';
import { withGrafanaMonths } from '../language/durations.ts';
import { parseExpression } from '../language/parse.ts';
import type { StatementOptions } from '../query/session.ts';
import { QueryError } from '../diagnostics/errors.ts';

/** As many as a wide panel has pixels. */
const WINDOWS_IN_RANGE = 1000;
const ROUND_INTERVALS = [1, 10, 100, ...[1, 5, 10, 30, 60, 300, 600, 1800, 3600, 21_600, 86_400].map((s) => s * 1000)];

/** Epoch milliseconds, an ISO time or `now-6h`. */
export type TimeText = string | number;

/** Stands in for a dashboard's range, which includes both its ends. `to` is by default now. */
export function rangeOptionsOf(
  from: TimeText | undefined,
  to: TimeText | undefined,
  context: QueryContext
): Pick<StatementOptions, 'range' | 'intervalMs'> {
  if (from === undefined && to === undefined) {
    return {};
  }
  const start = from === undefined ? -Infinity : readTime(from, context);
  const last = readTime(to ?? 'now', context);
  if (start > last) {
    throw new QueryError('statement', `The range starts at ${from}, after its end at ${to ?? 'now'}. Swap the two.`);
  }
  const intervalMs = ROUND_INTERVALS.findLast((interval) => interval <= (last - start) / WINDOWS_IN_RANGE) ?? 1;
  return { range: { start, end: last + 1 }, intervalMs };
}

function readTime(written: TimeText, context: QueryContext): number {
  // Grafana writes now-6h and now-1M, where the language has now() - 6h and 1mo.
  const text = withGrafanaMonths(String(written).trim()).replace(/^now(?!\()/i, 'now()');
  try {
    const time = parseExpression(text, context.budget.limits);
    if (time.kind === 'instant' || (time.kind === 'number' && Number.isSafeInteger(Number(time.text)))) {
      return numberOf(time, context);
    }
  } catch (error) {
    if (!(error instanceof QueryError)) {
      throw error;
    }
  }
  const forms = 'epoch milliseconds, an ISO time such as 2024-05-01T08:00:00Z, or now-6h';
  throw new QueryError('statement', `"${written}" is not a time. Write ${forms}.`);
}
