// Reads the options of a saved query that are durations. As in Grafana's own fields, `1M` is a month.
import { QueryError } from '../diagnostics/errors.ts';
import { numberOf } from '../engine/analysis/folding.ts';
import type { QueryContext } from '../engine/context.ts';
import { withGrafanaMonths } from '../language/durations.ts';
import { parseExpression } from '../language/parse.ts';

/** The milliseconds by which a time shift such as `1w` or `1mo` goes back from `now`. */
export function timeShiftMs(written: string | undefined, context: QueryContext): number {
  const duration = written?.trim().replace(/^-/, '');
  const length = duration ? lengthBeforeNow(duration, context) : 0;
  if (length === undefined) {
    const message = `The time shift "${written}" is not a duration. Write one such as 1h, 1d, 1w or 1mo.`;
    throw new QueryError('statement', message);
  }
  return length;
}

/** The longest step that a line is drawn across, or nothing if that is to be guessed. */
export function breakAfterMs(written: string | undefined, context: QueryContext): number | undefined {
  const duration = written?.trim();
  if (!duration) {
    return undefined;
  }
  const length = duration.toLowerCase() === 'never' ? Infinity : lengthBeforeNow(duration, context);
  if (!length) {
    const message = `"Break line after" is "${written}". Write a duration such as 10m or 1h, or never.`;
    throw new QueryError('statement', message);
  }
  return length;
}

function lengthBeforeNow(duration: string, context: QueryContext): number | undefined {
  try {
    const instant = parseExpression(`now() - ${withGrafanaMonths(duration)}`, context.budget.limits);
    const isOneDuration = instant.kind === 'instant' && instant.shifts.length === 1;
    return isOneDuration ? context.now - numberOf(instant, context) : undefined;
  } catch (error) {
    if (error instanceof QueryError) {
      return undefined;
    }
    throw error;
  }
}
