import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Budget } from '../../../src/limits/budget.ts';
import { DAY, HOUR, MINUTE } from '../../../src/time/calendar.ts';
import { DATA_TYPES } from '../../../src/series/data-type.ts';
import type { Notice } from '../../../src/diagnostics/errors.ts';
import { DEFAULT_LIMITS } from '../../../src/limits/limits.ts';
import { EVERYTHING } from '../../../src/paths/pattern.ts';
import { sliceTime } from '../../../src/series/series.ts';
import { ALL_TIME, type TimeRange } from '../../../src/time/time-range.ts';
import { DemoStore } from '../../../src/sources/demo/demo-store.ts';

const NOW = Date.UTC(2026, 5, 15, 12, 0, 7);
const store = new DemoStore();
const everything = await store.match(EVERYTHING);

function contextAt(now = NOW) {
  const notices: Notice[] = [];
  return {
    now,
    notices,
    budget: new Budget(DEFAULT_LIMITS, Date.now),
    notify: (notice: Notice) => notices.push(notice),
  };
}

const last = (length: number) => ({ start: NOW - length, end: Infinity });
const infos = (...names: string[]) => names.map((name) => everything.find(({ id }) => id === `root.${name}`)!);
const read = (range: TimeRange, ...names: string[]) => store.read(infos(...names), range, contextAt());

describe('the demo plant', () => {
  it('has every type, with values that fit it', async () => {
    expect(new Set(everything.map(({ type }) => type))).toEqual(new Set(DATA_TYPES));
    for (const { type, values, dictionary } of await store.read(everything, last(DAY), contextAt())) {
      const fits = (value: number) =>
        ({
          INT32: (value | 0) === value,
          INT64: Number.isSafeInteger(value),
          FLOAT: Math.fround(value) === value,
          DOUBLE: Number.isFinite(value),
          BOOLEAN: value === 0 || value === 1,
          TEXT: dictionary?.[value] !== undefined,
        })[type];
      expect(values.length).toBeGreaterThan(250);
      expect(values.every(fits)).toBe(true);
    }
  });

  it('gives the same points whatever the range and whenever it is asked', async () => {
    const part = { start: NOW - 30 * HOUR + 1, end: NOW - 3 * HOUR - 1 };
    const whole = await store.read(everything, last(2 * DAY), contextAt());
    const later = await new DemoStore().read(everything, part, contextAt(NOW + 400 * DAY));
    const points = ({ times, values }: (typeof whole)[0]) => `${times} ${values}`;
    expect(later.map(points)).toEqual(whole.map((series) => points(sliceTime(series, part))));
  });

  it('answers the same whatever it was asked before', async () => {
    const moment = fc.integer({ min: NOW - 14 * HOUR, max: NOW + HOUR });
    const wanted = fc.subarray(infos('plant.pump1.flow', 'plant.pump1.state', 'plant.weather.sky'));
    const property = fc.asyncProperty(wanted, moment, moment, async (series, start, end) => {
      const fresh = await new DemoStore().read(series, { start, end }, contextAt());
      expect(await store.read(series, { start, end }, contextAt())).toEqual(fresh);
    });
    await fc.assert(property, { seed: 8 });
  });

  it('runs from 1970 up to now', async () => {
    const [recent] = await read(last(2 * MINUTE), 'sg.d1.s1');
    expect([...recent.times]).toEqual([NOW - 67_000, NOW - 7000]);
    const [earliest] = await read({ start: -DAY, end: MINUTE + 1 }, 'sg.d1.s1');
    expect([...earliest.times]).toEqual([0, MINUTE]);
    expect((await read({ start: NOW + 1, end: Infinity }, 'sg.d1.s1'))[0].times).toHaveLength(0);
    const extent = await store.extent(everything, contextAt());
    expect(extent?.start).toBe(0);
    expect(NOW - extent!.end).toBeLessThan(MINUTE);
  });

  it.each([ALL_TIME, { start: -Infinity, end: Date.UTC(2017, 10, 1) }])(
    'reads a range with no start as a day',
    async (range) => {
      const context = contextAt();
      const [series] = await store.read(infos('sg.d1.s1'), range, context);
      expect(series.times).toHaveLength(1440);
      expect(context.notices[0].text).toContain('last 24 hours');
      const end = Math.min(range.end, NOW + 1);
      const extent = await store.extent(everything, context, range);
      expect(Math.abs(extent!.start - (end - DAY))).toBeLessThan(MINUTE);
      expect(Math.abs(extent!.end - end)).toBeLessThan(MINUTE);
    }
  );

  it('refuses a century', async () => {
    await expect(read(last(36_525 * DAY), 'sg.d1.s1')).rejects.toThrow('Narrow the time range');
  });

  it('shares the times of what a device samples together', async () => {
    const [flow, state, vibration, other] = await read(
      last(DAY),
      'plant.pump1.flow',
      'plant.pump1.state',
      'plant.pump1.vibration',
      'plant.pump2.flow'
    );
    expect(state.times).toBe(flow.times);
    expect(vibration.times.length).toBeGreaterThan(2 * flow.times.length);
    expect(other.times).not.toEqual(flow.times);
  });

  it('has outages, spikes and states', async () => {
    const [pressure, state] = await read(last(2 * DAY), 'plant.pump1.pressure', 'plant.pump1.state');
    expect(pressure.times.some((time, i) => time - pressure.times[i - 1] > 10 * MINUTE)).toBe(true);
    expect(pressure.values.some((value, i) => value - pressure.values[i - 1] > 1.5)).toBe(true);
    expect(new Set(state.values).size).toBe(3);
  });

  it('has meters whose energy grows by their power, but for resets', async () => {
    const [{ times, values: energy }, { values: power }] = await read(
      last(5 * DAY),
      'plant.meter1.energy',
      'plant.meter1.power'
    );
    const surprises = [...times.keys()].filter(
      (i) => times[i] - times[i - 1] === MINUTE && Math.abs(energy[i] - energy[i - 1] - power[i] / 60) > 0.02
    );
    expect(surprises.length).toBeGreaterThan(3);
    expect(surprises.filter((i) => energy[i] > power[i] / 60)).toEqual([]);
  });
});
