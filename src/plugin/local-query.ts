import {
  type DataFrame,
  type DataQueryError,
  type DataQueryRequest,
  type DataQueryResponse,
  dateMath,
  LoadingState,
} from '@grafana/data';
import { combineLatest, map, Observable, of } from 'rxjs';
import type { QueryRequest, QueryResponse } from '../query/request.ts';
import { follow } from './live.ts';
import { type RootlineQuery, zoneOf } from './query.ts';

/** One of a request's queries. `ask` is told the range, which moves in live mode. */
export interface Target {
  readonly refId: string;
  readonly live: boolean;
  ask(request: Omit<QueryRequest, 'query'>, signal: AbortSignal): Promise<QueryResponse>;
}

type Request = DataQueryRequest<RootlineQuery>;
type Outcome = { readonly frames: DataFrame[]; readonly error?: DataQueryError };

/** Answers in one response, and again whenever a live target has news. Unsubscribing cancels the work. */
export function queryLocally(request: Request, targets: readonly Target[]): Observable<DataQueryResponse> {
  if (targets.length === 0) {
    return of({ data: [], state: LoadingState.Done });
  }
  const reachesNow = typeof request.range.raw.to === 'string' && /^now(\/|\+|$)/.test(request.range.raw.to);
  // Grafana's Mixed data source shows nothing until each of its requests has completed.
  const mayStream = reachesNow && !request.requestId.startsWith('mixed-');
  const isLive = (target: Target): boolean => mayStream && (target.live || request.liveStreaming === true);
  const state = targets.some(isLive) ? LoadingState.Streaming : LoadingState.Done;

  const outcomes = targets.map((target) =>
    isLive(target)
      ? follow(() => answer(target, request, rangeNow(request)), request.intervalMs)
      : answer(target, request, { from: request.range.from.valueOf(), to: request.range.to.valueOf() })
  );
  return combineLatest(outcomes).pipe(
    map((outcomes) => {
      const errors = outcomes.flatMap(({ error }) => error ?? []);
      const response = { key: request.requestId, data: outcomes.flatMap(({ frames }) => frames), state };
      return errors.length > 0 ? { ...response, errors, error: errors[0], state: LoadingState.Error } : response;
    })
  );
}

function rangeNow({ range, timezone }: Request): { from: number; to: number } {
  return {
    from: (dateMath.parse(range.raw.from, false, timezone) ?? range.from).valueOf(),
    to: (dateMath.parse(range.raw.to, true, timezone) ?? range.to).valueOf(),
  };
}

function answer({ refId, ask }: Target, request: Request, range: { from: number; to: number }): Observable<Outcome> {
  const { intervalMs, maxDataPoints, timezone } = request;
  const failed = ({ message }: { message: string }): Outcome => ({ frames: [], error: { refId, message } });
  const withRefId = (response: QueryResponse): Outcome =>
    'error' in response
      ? failed(response.error)
      : { frames: response.frames.map((frame) => ({ ...frame, refId }) as DataFrame) };

  return new Observable((subscriber) => {
    const controller = new AbortController();
    void ask({ ...range, intervalMs, maxDataPoints, zone: zoneOf(timezone), purpose: 'panel' }, controller.signal)
      .then(withRefId, failed)
      .then((outcome) => {
        subscriber.next(outcome);
        subscriber.complete();
      });
    return () => controller.abort();
  });
}
