import { describe, expect, it } from 'vitest';
import type { ImportOptions } from '../../../src/sources/files/import-options.ts';
import { lines, read } from './read.ts';

async function timesOf(header: string, cells: string[], options?: ImportOptions) {
  const { times, values, warnings } = await read(
    lines(`${header};v`, ...cells.map((cell, i) => `${cell};${i}`)),
    options
  );
  const inFileOrder = times.v.map((time, i) => [values.v[i], time]).sort(([a], [b]) => Number(a) - Number(b));
  return {
    iso: inFileOrder.map(([, time]) => new Date(Number(time)).toISOString().replace(/(:00)?\.000Z$/, '')),
    warnings,
  };
}

describe('spellings of a time', () => {
  it.each([
    ...[
      '2024-01-31T14:05:09',
      '2024-01-31 14:05:09Z',
      '2024-01-31t14:05:09z',
      '2024/1/31 14:05:09',
      '2024.01.31 14.05.09',
      '2024-01-31_14-05-09',
      '2024-01-31T19:35:09+05:30',
      '2024-01-31 09:05:09 -0500',
      '2024-01-31 15:05:09+01',
      '2024-01-31 15:05:09 CET',
      '2024-01-31 16:05:09 UTC+2',
      '2024-01-31T15:05:09+01:00[Europe/Berlin]',
      '20240131T140509Z',
      '20240131 140509',
      '20240131140509',
      '31/01/2024 14:05:09',
      '31.01.2024, 14:05:09',
      '31.1.24 14:05:09',
      '1/31/2024 2:05:09 PM',
      '01-31-2024 02:05:09pm',
      '31/1/2024 2:05:09 p. m.',
      '1/31/2024, 2:05:09\u202fPM',
      '14:05:09 31/01/2024',
      '31 Jan 2024 14:05:09',
      '31-JAN-24 14:05:09',
      'January 31st, 2024 at 2:05:09 PM',
      'Wed, 31 Jan 2024 14:05:09 GMT',
      'Wed Jan 31 14:05:09 UTC 2024',
      'Wed Jan 31 2024 15:05:09 GMT+0100 (Central European Standard Time)',
      '31/Jan/2024:15:05:09 +0100',
      '31. Jänner 2024 14:05:09',
      '31 de enero de 2024 14:05:09',
      '2024年1月31日 14时05分09秒',
      '2024/1/31 下午2:05:09',
      '31.01.2024 14:05:09 - 31.01.2024 14:20:09',
      '1706709909',
      '1706709909000',
      '1706709909000000',
      '1706709909000000000',
      '1.706709909E+9',
      '45322.58690972222',
      '45322,586910',
    ].map((cell) => [cell, '2024-01-31T14:05:09']),
    ...[
      '2024-01-31 14:05:09.123',
      '2024-01-31 14:05:09,123',
      '2024-01-31T14:05:09.123999999Z',
      '1706709909.123',
      '1706709909123999',
      '1706709909123999999',
    ].map((cell) => [cell, '2024-01-31T14:05:09.123Z']),
    ['1/31/2024 12:30 AM', '2024-01-31T00:30'],
    ['1/31/2024 12:30 PM', '2024-01-31T12:30'],
    ['2024-01-31 24:00', '2024-02-01T00:00'],
    ['2024-01-31 01:00-02:00', '2024-01-31T01:00'],
    ['2024-01-31T01:00-05:00', '2024-01-31T06:00'],
    ['2024-01', '2024-01-01T00:00'],
    ['Feb 2024', '2024-02-01T00:00'],
    ['2024013114', '2024-01-31T14:00'],
    ['20240131', '2024-01-31T00:00'],
    ['1969-12-31 23:59', '1969-12-31T23:59'],
  ])('%s', async (cell, iso) => {
    expect(await timesOf('time', [cell])).toEqual({ iso: [iso], warnings: [] });
  });

  it.each([
    '2024-02-30 12:00',
    '2024-01-31 25:00',
    '2024-01-31 12:61',
    '2024-01-31 13:00 AM',
    '2024-01-31 12:00 Mars',
    '12:00',
    '17',
    '2024-01-3112:00:00',
  ])('skips and reports %s', async (cell) => {
    const { iso, warnings } = await timesOf('time', ['2024-01-01 00:00', '2024-01-02 00:00', cell, '2024-01-04 00:00']);
    expect(iso).toHaveLength(3);
    expect(warnings).toEqual([`1 row skipped for want of a readable time, such as "${cell}" (line 4).`]);
  });

  it('does not take a cut-off epoch time for one in 1970', async () => {
    const { iso, warnings } = await timesOf('time', ['1706709909', '1706709910', '17067', '1706709912']);
    expect([iso.length, warnings.length]).toEqual([3, 1]);
  });
});

describe('a time over several columns', () => {
  it.each([
    ['Date;Time', '31/01/2024;14:05'],
    ['Time;Date', '2:05 PM;31/01/2024'],
    ['Datum;Uhrzeit', '31.01.2024 00:00:00;14:05:00'],
    ['Date;Time', '45322;0,586805555555556'],
    ['Date;Time', '45322;14:05'],
    ['Date;Time', '20240131;1405'],
    ['Date;Hour;Minute', '2024-01-31;14;5'],
    ['Year;Month;Day;Hour;Minute', '2024;1;31;14;5'],
    ['YY;MM;DD;hh;mm', '2024;01;31;14;05'],
    ['Year;DOY;HHMM', '2024;31;1405'],
    ['Date;Time;Half', '1/31/2024;02:05;PM'],
    ['datetime;tz_cd', '2024-01-31 09:05;EST'],
    ['Date;Time;Offset', '2024-01-31;15:05;+01:00'],
    ['YYYYMMDD;HH;MM', '20240131;14;5'],
    ['Date;MST', '2024-01-31;07:05'],
  ])('%s: %s', async (header, cells) => {
    expect(await timesOf(header, [cells])).toEqual({ iso: ['2024-01-31T14:05'], warnings: [] });
  });

  it('adds milliseconds that tell rows apart', async () => {
    expect((await timesOf('time;millis', ['2024-01-31 14:05:00;100', '2024-01-31 14:05:00;600'])).iso).toEqual([
      '2024-01-31T14:05:00.100Z',
      '2024-01-31T14:05:00.600Z',
    ]);
  });

  it('leaves a time of day that is a reading alone', async () => {
    const { values, times } = await read(lines('date,sunrise', '2024-01-30,08:11', '2024-01-31,08:09'));
    expect([values.sunrise, times.sunrise[0]]).toEqual([['08:11', '08:09'], Date.UTC(2024, 0, 30)]);
  });
});

describe('the order of day and month', () => {
  const AMBIGUOUS = ['01/02/2024 10:00', '02/02/2024 10:00', '03/02/2024 10:00'];

  it('is refused where nothing settles it', async () => {
    await expect(timesOf('time', AMBIGUOUS)).rejects.toThrow(
      /Day and month .* 01\/02\/2024 on line 2 .*"dateOrder" \(--date-order\)/
    );
  });

  it.each<[string, string, string[], ImportOptions, string]>([
    ['the setting', 'time', AMBIGUOUS, { dateOrder: 'mdy' }, '2024-01-02T10:00'],
    ['the header', 'Date (MM/DD/YYYY)', AMBIGUOUS, {}, '2024-01-02T10:00'],
    ['points', 'time', ['01.02.2024 10:00'], {}, '2024-02-01T10:00'],
    ['making no difference', 'time', ['02/02/2024 10:00'], {}, '2024-02-02T10:00'],
    ['a later day', 'time', [...AMBIGUOUS, '13/02/2024 10:00'], {}, '2024-02-01T10:00'],
    ['which part moves', 'time', ['24/01/15 10:00', '24/01/16 10:00'], {}, '2024-01-15T10:00'],
  ])('is settled by %s', async (_, header, cells, options, first) => {
    expect((await timesOf(header, cells, options)).iso[0]).toBe(first);
  });

  it('is settled by a row far beyond the sample', async () => {
    const cells = Array.from(
      { length: 13 * 1440 },
      (_, i) => `02/${1 + Math.floor(i / 1440)}/2024 ${Math.floor(i / 60) % 24}:${i % 60}`
    );
    const { times, warnings } = await read(
      lines('time,v', ...cells.map((cell) => `${cell},1`)),
      {},
      { stepBytes: 65_536 }
    );
    expect([times.v[0], times.v.at(-1), warnings]).toEqual([Date.UTC(2024, 1, 1), Date.UTC(2024, 1, 13, 23, 59), []]);
  });

  it('warns where a short year could stand first', async () => {
    expect((await timesOf('time', ['24/01/15 10:00'])).warnings).toEqual([expect.stringContaining('"ymd"')]);
  });
});

describe('zones', () => {
  const berlin = { timeZone: 'Europe/Berlin' };
  const autumn = (...clocks: string[]) => clocks.map((clock) => `2024-10-27 ${clock}`);
  const inUtc = async (cells: string[]) => (await timesOf('time', cells, berlin)).iso.map((iso) => iso.slice(11));

  it('places the repeated hour by the order of the rows', async () => {
    const clocks = autumn('01:30', '02:00', '02:30', '02:00', '02:30', '03:00');
    const instants = ['23:30', '00:00', '00:30', '01:00', '01:30', '02:00'];
    expect(await inUtc(clocks)).toEqual(instants);
    expect(await inUtc(clocks.toReversed())).toEqual(instants.toReversed());
    expect(await inUtc(autumn('01:00', '02:00', '02:00', '03:00'))).toEqual(['23:00', '00:00', '01:00', '02:00']);
    expect(await inUtc(autumn('03:00', '02:00', '02:00', '01:00'))).toEqual(['02:00', '01:00', '00:00', '23:00']);
  });

  it('does not take a doubled row for the second hour', async () => {
    expect(await inUtc(autumn('02:00', '02:05', '02:05', '02:10'))).toEqual(['00:00', '00:05', '00:10']);
  });

  it('loses nothing of a repeated hour in unsorted rows', async () => {
    expect((await inUtc(autumn('02:30', '03:00', '02:00', '01:30', '02:30', '04:00', '02:00'))).sort()).toEqual([
      '00:00',
      '00:30',
      '01:00',
      '01:30',
      '02:00',
      '03:00',
      '23:30',
    ]);
  });

  it('places it for each device of a long file', async () => {
    const rows = autumn('01:00', '02:00', '02:00', '03:00').flatMap((time) => [`${time},a,1`, `${time},b,2`]);
    const { values, warnings } = await read(lines('time,pump,v', ...rows), berlin);
    expect([values, warnings]).toEqual([{ 'a.v': [1, 1, 1, 1], 'b.v': [2, 2, 2, 2] }, []]);
  });

  it('warns of times that the clocks skip, and of a vague zone', async () => {
    expect((await timesOf('time', ['2024-03-31 02:30'], berlin)).warnings).toEqual([
      expect.stringContaining('clocks skip'),
    ]);
    expect((await timesOf('time', ['2024-03-31 02:30 CST'])).warnings).toEqual([expect.stringContaining('"timeZone"')]);
  });

  it('warns of a column of zones, unless the zone is given', async () => {
    const rows = ['2024-01-31 14:05;Europe/Berlin'];
    expect((await timesOf('time;zone', rows)).warnings).toEqual([expect.stringContaining('that "zone" names')]);
    expect((await timesOf('time;zone', rows, berlin)).warnings).toEqual([]);
  });

  it('ranks an offset over the setting, and the setting over the header', async () => {
    expect((await timesOf('Date Time, GMT-05:00', ['2024-01-31 12:00'])).iso).toEqual(['2024-01-31T17:00']);
    expect((await timesOf('time_utc', ['2024-01-31 12:00', '2024-01-31 12:00Z'], berlin)).iso).toEqual([
      '2024-01-31T11:00',
      '2024-01-31T12:00',
    ]);
  });
});

describe('finding the time column', () => {
  it('prefers the time of a row to other dates, which it leaves out', async () => {
    const { times } = await read(lines('installed,end,start,v', '2020-01-01,2024-01-31 13:00,2024-01-31 12:00,1'));
    expect(times).toEqual({ v: [Date.UTC(2024, 0, 31, 12)] });
  });

  it('does not take a counter or a duration for it', async () => {
    await expect(read(lines('count,response_time', '1,0.5', '2,0.7'))).rejects.toThrow(
      /No time column .*"count", "response_time".*"timeColumns" \(--time-columns\)/
    );
  });

  it('says why a column that is named so will not do', async () => {
    await expect(read(lines('time,v', '12:00,1'))).rejects.toThrow(/times of day.*no column holds their dates/);
    await expect(read(lines('time,v', 'week 5,1'))).rejects.toThrow(/"time" holds "week 5"/);
  });

  it('warns where each series seems to have times of its own', async () => {
    const { warnings } = await read(
      lines('t1,a,t2,b', '2024-01-31 12:00,1,2024-01-31 13:30,5', '2024-01-31 12:01,2,2024-01-31 14:30,6')
    );
    expect(warnings).toEqual([expect.stringMatching(/times of "t1", though "t2" holds others/)]);
  });

  it.each(['3789547200', '638423424000000000'])(
    "warns of %s, which counts from another program's epoch",
    async (cell) => {
      expect((await timesOf('time', [cell])).warnings).toEqual([expect.stringContaining('"timeUnit"')]);
    }
  );

  it('warns of small numbers, unless the header or the setting gives their unit', async () => {
    expect((await timesOf('time', ['1', '2'])).warnings).toEqual([expect.stringContaining('"timeUnit"')]);
    expect(await timesOf('time (s)', ['60'])).toEqual({ iso: ['1970-01-01T00:01'], warnings: [] });
    expect(await timesOf('n', ['60'], { timeColumns: ['n'], timeUnit: 's' })).toEqual({
      iso: ['1970-01-01T00:01'],
      warnings: [],
    });
  });

  it("reads IoTDB's own numbers as milliseconds, whatever their size", async () => {
    const { times, warnings } = await read(lines('Time,root.a.s', '-5,1', '45322,2', '45323,3', '1706709909000,4'));
    expect([times['root.a.s'], warnings]).toEqual([[-5, 45322, 45323, 1706709909000], []]);
  });
});
