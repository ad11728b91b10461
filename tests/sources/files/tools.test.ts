// Files in the shapes that particular loggers and programs give them.
import { expect, it } from 'vitest';
import { column, lines, minute, read } from './read.ts';

const TEN = Date.UTC(2024, 5, 14, 10);

it.each<[string, string[], Record<string, unknown[]>]>([
  [
    'HOBOware',
    ['"Plot Title: 1"', '"Date Time, GMT-05:00","Temp, °F (LGR S/N: 1, SEN S/N: 1)"', '06/14/24 05:00:00 AM,71.96'],
    { Temp: [71.96] },
  ],
  ['an interval in ISO 8601', ['period;v', '2024-06-14T10:00:00.0/2024-06-14T10:01:00.0;1'], { v: [1] }],
  [
    'a day of the year before the month and the day',
    ['2024 166 6 14 10 0 7.5 1.5', '2024 166 6 14 10 1 8.5 2.5'],
    { column3: [6, 6], column4: [14, 14], column7: [7.5, 8.5], column8: [1.5, 2.5] },
  ],
  [
    'registers beside a column of units',
    [
      'time;Meter;Register;Volume;Unit',
      ...[0, 1, 2].flatMap((i) => [
        `2024-06-14 10:0${i};M1;Offtake;${i};kWh`,
        `2024-06-14 10:0${i};M1;Injection;5;kWh`,
      ]),
    ],
    { 'M1.Offtake.Volume': [0, 1, 2], 'M1.Injection.Volume': [5, 5, 5] },
  ],
  ['HOBOconnect, in summer', ['Date-Time (EST/EDT),v', '06/14/2024 06:00:00,1'], { v: [1] }],
  ['a zone among the details', ['Time zone: Europe/Berlin', 'time,v', '2024-06-14 12:00,1'], { v: [1] }],
  [
    'Open-Meteo',
    ['latitude,timezone,elevation', '52.5,Europe/Berlin,38', '', 'time,rain,snow', '2024-06-14T12:00,1,0'],
    { rain: [1], snow: [0] },
  ],
  ['a zone in the row of units', ['time,v', 'CEST,kW', '2024-06-14 12:00,1'], { v: [1] }],
  ['a grid operator', ['Date,Hour Ending,v', '06/14/2024,10,1', '06/14/2024,11,2'], { v: [1, 2] }],
  [
    "pandas' columns of two levels",
    [',temp,temp,rh', ',min,max,max', 'time,,,', '2024-06-14 10:00,1,2,3'],
    { 'temp.min': [1], 'temp.max': [2], 'rh.max': [3] },
  ],
  ['one name over a date and a time', ['time  a  b', '2024-06-14 10:00:00  1  2'], { a: [1], b: [2] }],
  ['toLocaleString', ['time,a,b', '6/14/2024, 10:00:00 AM,1,2'], { a: [1], b: [2] }],
  [
    'details with dates',
    [...['Start', 'End', 'Printed'].map((name) => `${name};14.06.2024 09:00`), 'No;Time;v', '7;14.06.2024 10:00;1'],
    { No: [7], v: [1] },
  ],
  ['a month by its name', ['Year,Month,Day,Hour,v', '2024,June,14,10,1'], { v: [1] }],
  ['Ignition', ['tagpath,t_stamp,value', `flow,${TEN},1`], { 'flow.value': [1] }],
  [
    'no header, and several devices',
    [`${TEN},a,1`, `${TEN},b,2`, `${TEN + 1},a,3`, `${TEN + 1},b,4`],
    { 'a.column3': [1, 3], 'b.column3': [2, 4] },
  ],
  ...['="$"', "'$", '[$]', 'DT#$'].map((wrap): [string, string[], Record<string, unknown[]>] => [
    `a time written as ${wrap}`,
    ['time,v', `${wrap.replace('$', '2024-06-14 10:00:00')},1`],
    { v: [1] },
  ]),
  [
    "Grafana's formatted download",
    ['"Time","memory","uptime"', '2024-06-14 10:00:00,900 MiB,59 s', '2024-06-14 10:01:00,1.50 GiB,1.5 hours'],
    { memory: [900, 1536], uptime: [59, 5400] },
  ],
])('reads %s', async (_, rows, expected) => {
  const { values, times, warnings } = await read(lines(...rows));
  expect([values, Object.values(times)[0][0], warnings]).toEqual([expected, TEN, []]);
});

it.each([
  ['a header that names a shared zone', lines('Time (CST),v', '2024-06-14 10:00,1'), /several zones share/],
  ['epoch times that nothing names', lines(`a,${TEN},1`, `a,${TEN + 1},2`), /"column2" were taken for times/],
  [
    'a gap between spaces',
    lines('time a b', `${minute(0)} 1 2`, `${minute(1)}   2`, `${minute(2)} 1 2`),
    /spaces do not show which are missing.*line 3/,
  ],
  ['a file that is cut off', column('a,b', ['10,20', '11,21', '1']).trimEnd(), /seems cut off.*line 4/],
])('warns of %s', async (_, text, warning) => {
  expect((await read(text)).warnings).toEqual([expect.stringMatching(warning)]);
});

it.each([
  ['offsets', ['2024-06-14 04:00-05:00', '2024-06-14 05:00-05:00'], [9, 10]],
  ['an offset in ISO 8601', ['2024-06-14T04:00-05:00'], [9]],
  ['intervals', ['2024-06-14 04:00-05:00', '2024-06-14 05:00-06:00'], [4, 5]],
])('tells that times without seconds end in %s', async (_, cells, hours) => {
  const { times } = await read(lines('time,v', ...cells.map((cell) => `${cell},1`)));
  expect(times.v).toEqual(hours.map((hour) => Date.UTC(2024, 5, 14, hour)));
});

it('does not take a heart rate for the hour', async () => {
  expect((await read(lines('date,hr', '2024-06-14,62', '2024-06-15,71'))).values).toEqual({ hr: [62, 71] });
});
