import { describe, expect, it } from 'vitest';
import { fittedTable } from '../../src/cli/output/fitted-table.ts';
import { plot } from '../../src/cli/output/plot.ts';
import { widthOf } from '../../src/cli/output/terminal-text.ts';
import { UTC } from '../../src/time/zone.ts';
import { sessionOn } from '../support/ask.ts';

const DAY = { range: { start: Date.parse('2025-03-10T00:00Z'), end: Date.parse('2025-03-11T00:00Z') } };
const tableOf = async (sql: string, csv?: string, width = 80) =>
  fittedTable((await sessionOn(csv).execute(sql, csv ? {} : DAY)).table(), UTC, width);
const plotOf = async (sql: string, csv?: string, width = 40) =>
  plot(await sessionOn(csv).execute(sql, csv ? {} : DAY), UTC, { width, hasColours: false });
const widest = (text: string) => Math.max(...text.split('\n').map(widthOf));

describe("a terminal's table", () => {
  it('has short headings, units and numbers without binary noise', async () => {
    const csv = 'time,power [kW],state\n2025-03-10T00:00Z,6107.609999999998,run\n2025-03-10T00:01Z,1,\u001b[2J\n';
    expect((await tableOf('select * from root.data', csv)).split('\n')).toEqual([
      'Time                   power  state',
      'UTC                       kW',
      '───────────────────  ───────  ───────',
      '2025-03-10 00:00:00  6107.61  run',
      '2025-03-10 00:01:00        1  \\x1b[2J',
      '2 rows from root.data',
      '',
    ]);
  });

  it('says which rows and columns it leaves out', async () => {
    expect(await tableOf('select * from root.plant.**')).toMatch(/rows \(40 shown\), \d+ columns \(\d shown\)/);
  });

  it('turns one wide row on its side', async () => {
    expect(await tableOf('select count(*) from root.plant.pump*')).toMatch(/^count\(pump2\.flow\) +\d+$/m);
  });

  it.each([40, 80, 133])('fits %i columns', async (width) => {
    const wide = `time,${'温度'.repeat(40)},b\n${[1, 2, 3, 4].map((s) => `2025-03-10T00:0${s}Z,1,${'x'.repeat(200)}\n`).join('')}`;
    expect(widest(await tableOf('select * from root.data', wide, width))).toBeLessThanOrEqual(width);
    expect(widest(await tableOf('show timeseries', undefined, width))).toBeLessThanOrEqual(width);
  });
});

describe('a plot', () => {
  const minutes = (values: Array<number | ''>) =>
    `time,v [bar]\n${values.map((value, i) => `${Date.parse('2025-03-10T00:00Z') + i * 60_000},${value}`).join('\n')}`;

  it('keeps a spike, and gives the unit and both axes', async () => {
    const lines = (await plotOf('select v from root.data', minutes(Array(999).fill(1).with(0, 9)), 60)).split('\n');
    expect(lines[0]).toBe('─ v (bar)');
    expect(lines[1]).toMatch(/^ +9 ┤⡇$/);
    expect(lines[12]).toMatch(/^ +1 ┤⣇⣀{47}$/);
    expect(lines[14]).toMatch(/2025-03-10 00:00 +2025-03-10 16:38$/);
  });

  it('breaks the line at an outage', async () => {
    const values = Array(300).fill(1).fill('', 100, 200);
    expect(await plotOf('select v from root.data', minutes(values))).toMatch(/│⠉+⠁? {8,}⠈?⠉+$/m);
  });

  it('draws bars for a result without time', async () => {
    const bars = await plotOf('select max_value(v), min_value(v) from root.data', minutes([2, 4]));
    expect(bars).toMatch(/^max_value\(v\) {2}4 bar {2}█{19}\nmin_value\(v\) {2}2 bar {2}█{10}\n$/);
  });

  it('says when there is nothing to draw', async () => {
    await expect(plotOf('show timeseries')).rejects.toThrow('no numbers to plot');
  });
});
