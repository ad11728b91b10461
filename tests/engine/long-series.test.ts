import { describe, expect, it } from 'vitest';
import { Session } from '../../src/query/session.ts';
import { MemoryStore } from '../../src/store/memory-store.ts';
import { describeSeries } from '../../src/store/store.ts';
import { WEB_HOST } from '../../src/host/web-host.ts';
import { ask } from '../support/ask.ts';

// Slow waves, so that summaries rule out whole blocks, and long enough for a function's result to come in several parts.
const times = new Float64Array(100_000).map((_, i) => i);
const wave = (period: number) => times.map((i) => Math.round(100 * Math.sin(i / period)) + ((i * i) % 7));
const a = wave(300);
const b = wave(470).fill(NaN, 5000, 5400);
const stored = Object.entries({ a, b }).map(([name, values]) => ({
  info: describeSeries(['root', 'd', name], 'DOUBLE'),
  series: { type: 'DOUBLE' as const, times, values },
}));
const session = new Session(WEB_HOST, {}, { store: new MemoryStore(stored) });
const rows = async (sql: string) => (await ask(sql, session)).rows;

describe.each([0, 1, 63, 4321])('a long series from time %i', (start) => {
  const inRange = [...times].slice(start);

  it.each<[string, (i: number) => boolean]>([
    ['a > 104', (i) => a[i] > 104],
    ['a >= -100 and a <= -99', (i) => a[i] >= -100 && a[i] <= -99],
    ['a < 0 and b >= 50', (i) => a[i] < 0 && b[i] >= 50],
    ['a + b > 0 and b = 3', (i) => a[i] + b[i] > 0 && b[i] === 3],
    ['b > -1000', (i) => b[i] > -1000],
  ])('keeps every row where %s', async (condition, passes) => {
    const found = await rows(`select a from root.d where time >= ${start} and ${condition}`);
    expect(found.map(([time]) => time).join()).toBe(inRange.filter(passes).join());
  });

  it('loses no pair of neighbours between the parts of a result', async () => {
    const changes = inRange.slice(1).map((i) => [i, a[i] - a[i - 1]]);
    const from = `from root.d where time >= ${start}`;
    expect(
      await rows(`select count(derivative(a)), sum(difference(a)), last_value(time_difference(a)) ${from}`)
    ).toEqual([[changes.length, a.at(-1)! - a[start], 1]]);
    const steepest = changes.toSorted(([, x], [, y]) => y - x).slice(0, 1000);
    expect(await rows(`select top_k(derivative(a), 'k'='1000') ${from}`)).toEqual(steepest.sort(([x], [y]) => x - y));
  });
});
