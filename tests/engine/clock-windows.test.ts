import { describe, expect, it } from 'vitest';
import { formatTime, resolveZone } from '../../src/time/zone.ts';
import { WEB_HOST } from '../../src/host/web-host.ts';
import { ask } from '../support/ask.ts';

async function windows(grouping: string, zone: string, from: string, to: string) {
  const range = { start: Date.parse(from), end: Date.parse(to) };
  const sql = `select __endTime, count(s) from root.sg.d group by(${grouping})`;
  const { rows } = await ask(sql, 'Time,root.sg.d.s(INT32)\n0,1\n', { zone, range });
  return rows.map(([start, last]) => ({ start: Number(start), end: Number(last) + 1 }));
}

describe('windows that follow the clock', () => {
  it.each([
    [
      '1d',
      'Europe/Berlin',
      '2024-03-30T12:00Z',
      '2024-04-01T12:00Z',
      '03-30T00:00+01:00 03-31T00:00+01:00 04-01T00:00+02:00',
    ],
    [
      '1h',
      'Europe/Berlin',
      '2024-10-26T23:30Z',
      '2024-10-27T02:30Z',
      '10-27T01:00+02:00 10-27T02:00+02:00 10-27T02:00+01:00 10-27T03:00+01:00',
    ],
    [
      '6h',
      'Europe/Berlin',
      '2024-03-31T00:00Z',
      '2024-03-31T11:00Z',
      '03-31T00:00+01:00 03-31T06:00+02:00 03-31T12:00+02:00',
    ],
    ['1h', 'Asia/Kolkata', '2024-01-01T00:00Z', '2024-01-01T01:00Z', '01-01T05:00+05:30 01-01T06:00+05:30'],
    [
      '1d',
      'America/Santiago',
      '2024-09-07T12:00Z',
      '2024-09-09T12:00Z',
      '09-07T00:00-04:00 09-08T01:00-03:00 09-09T00:00-03:00',
    ],
    ['1w', '-05:00', '2024-05-01T12:00Z', '2024-05-08T12:00Z', '04-29T00:00-05:00 05-06T00:00-05:00'],
    [
      '3mo',
      'Europe/Berlin',
      '2024-02-10T00:00Z',
      '2024-07-10T00:00Z',
      '01-01T00:00+01:00 04-01T00:00+02:00 07-01T00:00+02:00',
    ],
  ])('%s in %s from %s', async (grouping, name, from, to, expected) => {
    const zone = resolveZone(name, WEB_HOST);
    const starts = (await windows(grouping, name, from, to)).map(({ start }) => formatTime(start, zone));
    expect(starts.map((time) => time.slice(5).replace(':00.000', '')).join(' ')).toBe(expected);
  });

  const CHANGES = [
    ['Europe/Berlin', '2024-03-31T01:00Z'],
    ['Europe/Berlin', '2024-10-27T01:00Z'],
    ['America/Havana', '2024-11-03T05:00Z'],
    ['Australia/Lord_Howe', '2024-04-06T15:00Z'],
    ['Australia/Lord_Howe', '2024-10-05T15:30Z'],
    ['Pacific/Apia', '2011-12-30T10:00Z'],
  ];
  it.each(CHANGES)('tile time around the change in %s at %s, wherever the range begins', async (zone, change) => {
    const at = (minutes: number) => new Date(Date.parse(change) + minutes * 60_000).toISOString();
    for (const grouping of ['7m', '20m', '45m', '1h', '90m', '2h', '5h', '1d', '2d']) {
      const all = await windows(grouping, zone, at(-3000), at(3000));
      expect(
        all.filter(({ start, end }, i) => end <= start || end !== (all[i + 1]?.start ?? end)),
        grouping
      ).toEqual([]);
      for (const minutes of [-61, -10, 0, 3, 25, 59, 61, 100]) {
        const later = all.filter(({ end }) => end > Date.parse(at(minutes)));
        expect(await windows(grouping, zone, at(minutes), at(3000)), `${grouping} from ${minutes}`).toEqual(later);
      }
    }
  });

  it('slide when the step is shorter than the window', async () => {
    expect(await windows('3s, 2s', 'UTC', '1970-01-01T00:00:01Z', '1970-01-01T00:00:04Z')).toEqual([
      { start: 0, end: 3000 },
      { start: 2000, end: 5000 },
    ]);
  });
});
