// Runs a query as an alert rule would have run it, again and again over a past range.
import { QueryError } from '../diagnostics/errors.ts';
import type { Frame } from '../query/frame.ts';
import type { SavedQuery } from '../query/saved-query.ts';
import type { TimeRange } from '../time/time-range.ts';
import type { CallContext } from './call-context.ts';

const MAX_EVALUATIONS = 400;
const MAX_INSTANCES = 50;
/** What Grafana gives a rule's query unless it is told otherwise. */
const RULE_INTERVAL_MS = 1000;

/** As Grafana's Reduce step has them. */
const REDUCERS = {
  last: (values: readonly number[]) => values[values.length - 1],
  mean: (values: readonly number[]) => values.reduce((a, b) => a + b) / values.length,
  max: (values: readonly number[]) => values.reduce((a, b) => Math.max(a, b)),
  min: (values: readonly number[]) => values.reduce((a, b) => Math.min(a, b)),
};

export type Reducer = keyof typeof REDUCERS;

export interface TrialRequest {
  readonly query: SavedQuery;
  readonly range: TimeRange;
  /** How far each evaluation looks back, which is also the time from one to the next. */
  readonly windowMs: number;
  readonly reducer: Reducer;
}

export interface TrialInstance {
  readonly labels: Readonly<Record<string, string>>;
  /** One for each evaluation, and null where it found no data. */
  readonly values: Array<number | null>;
}

export interface Trial {
  /** When each evaluation took place. In a long range, only the latest are made. */
  readonly times: readonly number[];
  readonly instances: readonly TrialInstance[];
  readonly instanceCount: number;
}

export async function tryAlert(
  { query, range, windowMs, reducer }: TrialRequest,
  { session, cancellation }: CallContext
): Promise<Trial> {
  const count = Math.min(MAX_EVALUATIONS, Math.ceil((range.end - 1 - range.start) / windowMs));
  const times = Array.from({ length: count }, (_, i) => range.end - 1 - (count - 1 - i) * windowMs);
  const instances = new Map<string, TrialInstance>();
  for (const [evaluation, to] of times.entries()) {
    const request = { query, from: to - windowMs, to, intervalMs: RULE_INTERVAL_MS, purpose: 'alert' } as const;
    const response = await session.query(request, cancellation);
    if ('error' in response) {
      throw new QueryError('statement', response.error.message);
    }
    for (const { labels, numbers } of response.frames.flatMap(seriesIn)) {
      const key = JSON.stringify(labels);
      const instance = instances.get(key) ?? { labels, values: times.map(() => null) };
      instance.values[evaluation] = numbers.length > 0 ? REDUCERS[reducer](numbers) : null;
      instances.set(key, instance);
    }
    // Other calls, and this one's cancellation, get their turn.
    await new Promise((resolve) => setTimeout(resolve));
  }
  return { times, instances: [...instances.values()].slice(0, MAX_INSTANCES), instanceCount: instances.size };
}

function seriesIn({ fields }: Frame): Array<{ labels: TrialInstance['labels']; numbers: number[] }> {
  return fields.flatMap(({ type, labels = {}, values }) =>
    type === 'number' ? { labels, numbers: Array.from(values).filter((value) => value !== null) } : []
  );
}
