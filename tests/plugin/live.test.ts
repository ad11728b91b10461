import { map, timer } from 'rxjs';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { follow } from '../../src/plugin/live.ts';

const page = Object.assign(new EventTarget(), { hidden: false });

beforeEach(() => {
  vi.useFakeTimers({ now: 0 });
  vi.stubGlobal('document', Object.assign(page, { hidden: false }));
});
afterEach(() => vi.useRealTimers());

function record(intervalMs: number, workMs: number) {
  const answeredAt: number[] = [];
  const subscription = follow(() => timer(workMs).pipe(map(Date.now)), intervalMs).subscribe((it) =>
    answeredAt.push(it)
  );
  return { answeredAt, subscription };
}

it.each([
  { intervalMs: 20, workMs: 10, times: [10, 1020, 2030] },
  { intervalMs: 2000, workMs: 10, times: [10, 2020, 4030] },
  { intervalMs: 600_000, workMs: 10, times: [10, 5020, 10_030] },
  { intervalMs: 20, workMs: 1000, times: [1000, 6000, 11_000] },
])('with an interval of $intervalMs ms and $workMs ms of work, answers at $times', ({ intervalMs, workMs, times }) => {
  const { answeredAt, subscription } = record(intervalMs, workMs);
  vi.advanceTimersByTime(times[2]);
  subscription.unsubscribe();
  vi.advanceTimersByTime(60_000);
  expect(answeredAt).toEqual(times);
});

it('rests while the tab is hidden', () => {
  const { answeredAt, subscription } = record(1000, 10);
  page.hidden = true;
  vi.advanceTimersByTime(60_000);
  page.hidden = false;
  page.dispatchEvent(new Event('visibilitychange'));
  vi.advanceTimersByTime(10);
  subscription.unsubscribe();
  expect(answeredAt).toEqual([10, 60_010]);
});
