import { defer, filter, fromEvent, type Observable, of, repeat, switchMap, timer } from 'rxjs';

const MIN_PAUSE_MS = 1000;
const MAX_PAUSE_MS = 5000;
/** However slow a live query is, it leaves the engine idle for this many times as long as it ran. */
const REST_PER_WORK = 4;

/** Asks again and again: about once for each point that the panel can draw, and only while the tab is visible. */
export function follow<T>(ask: () => Observable<T>, intervalMs: number): Observable<T> {
  const usualPause = Math.min(Math.max(intervalMs, MIN_PAUSE_MS), MAX_PAUSE_MS);
  let started = 0;
  const pause = (): Observable<unknown> =>
    timer(Math.max(usualPause, (performance.now() - started) * REST_PER_WORK)).pipe(switchMap(whenVisible));

  return defer(() => {
    started = performance.now();
    return ask();
  }).pipe(repeat({ delay: pause }));
}

function whenVisible(): Observable<unknown> {
  return document.hidden ? fromEvent(document, 'visibilitychange').pipe(filter(() => !document.hidden)) : of(true);
}
