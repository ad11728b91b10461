import fc from 'fast-check';
import { expect, it } from 'vitest';
import { WEB_HOST } from '../../src/host/web-host.ts';
import { Session } from '../../src/query/session.ts';
import { ask, sessionOn } from '../support/ask.ts';
import { cachedStore } from '../support/cached-store.ts';

const MINUTE = 60_000;
/** The clocks of Berlin go back two days later. */
const START = Date.UTC(2024, 9, 25);
const TOTALS = [
  'integral(s)',
  'integral(hold(s))',
  'duration_if(s > 20)',
  'increase(s)',
  'count(s)',
  'sum(s)',
  'duration_if(hold(s) > 20)',
];

const points = fc.array(fc.tuple(fc.integer({ min: 1, max: 400 }), fc.nat(40)), { minLength: 2, maxLength: 40 });
const window = fc.constantFrom('7m', '45m', '1h', '90m', '5h', '1d', '2d', '1w', '1mo');
const zone = fc.constantFrom('UTC', 'Europe/Berlin', 'Asia/Kathmandu', 'America/St_Johns');

it('the windows of a total add up to the whole, for any window size and zone, in memory and in the cache', async () => {
  const addsUp = fc.asyncProperty(points, window, zone, async (steps, size, name) => {
    let time = START;
    const csv = `Time,root.d.s(DOUBLE)\n${steps.map(([step, value]) => `${(time += step * MINUTE)},${value}\n`).join('')}`;
    const options = { zone: name, range: { start: START, end: time + 1 } };
    const cached = new Session(WEB_HOST, {}, { store: cachedStore({ 'data.csv': csv }) });
    const [whole] = (await ask(`select ${TOTALS} from root.d group by([${START}, ${time + 1}), 1y)`, csv, options))
      .rows;
    for (const session of [sessionOn(csv), cached]) {
      const { rows } = await ask(`select ${TOTALS} from root.d group by(${size})`, session, options);
      TOTALS.forEach((total, i) => {
        const sum = rows.reduce((sofar, row) => sofar + Number(row[i + 1]), 0);
        expect(Math.abs(sum - Number(whole[i + 1])), total).toBeLessThanOrEqual(1e-9 * Math.abs(sum));
      });
    }
  });
  await fc.assert(addsUp, { seed: 18, numRuns: 60 });
});
