import { numberOf } from '../engine/analysis/folding.ts';
import type { QueryContext } from '../engine/context.ts';
import { withGrafanaMonths } from '../language/durations.ts';
import { parseExpression } from '../language/parse.ts';
import { QueryError } from '../diagnostics/errors.ts';

/** The milliseconds by which a time shift such as `1w` or `1mo` goes back from `now`. As in Grafana, `1M` is a month. */
export function timeShiftMs(written: string | undefined, context: QueryContext): number {
  const duration = written?.trim().replace(/^-/, '') ?? '';
  if (duration === '') {
    return 0;
  }
  try {
    const instant = parseExpression(`now() - ${withGrafanaMonths(duration)}`, context.budget.limits);
    if (instant.kind === 'instant' && instant.shifts.length === 1) {
      return context.now - numberOf(instant, context);
    }
  } catch (error) {
    if (!(error instanceof QueryError)) {
      throw error;
    }
  }
  throw new QueryError(
    'statement',
    `The time shift "${written}" is not a duration. Write one such as 1h, 1d, 1w or 1mo.`
  );
}
