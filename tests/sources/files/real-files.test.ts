import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { SHARED, sharedFile, suiteNeeding } from '../../support/requirements.ts';
import { read } from './read.ts';

const open = (name: string) => read(readFileSync(join(SHARED, 'data', `${name}.csv`)));
const sum = (values: unknown[]) => values.reduce<number>((total, value) => total + Number(value), 0);

suiteNeeding([sharedFile('data')], 'files from real loggers, with no options', () => {
  it.each([
    ['iotdb-export-by-time', 'root.db.etth.OT', 96, 23.897469, '2016-06-30T16:00Z', undefined],
    ['nab-machine-temperature', 'value', 22_683, 85.922159, '2013-12-02T21:15Z', undefined],
    ['grafana-panel-export', '`kWh.first`', 721, 28757.106796, '2026-02-13T12:00Z', undefined],
    [
      'home-assistant-history',
      '`sensor.electricity_meter_feed_in_tariff_1`.state',
      8000,
      7535.278971,
      '2023-01-01T12:01:04Z',
      undefined,
    ],
    [
      'influxdb-annotated-telegraf',
      'cpu.`cpu-total`.`host.local`.usage_idle',
      6,
      86.594059,
      '2018-05-22T19:53:26Z',
      undefined,
    ],
    ['midc-weather-station', '`Temperature @ 2m`', 1440, -6.731289, '2018-10-14T07:00Z', 'deg C'],
    ['sma-inverter-log', '`GridMs.TotW (Avg)`', 2761, 2609.936617, '2025-06-30T00:00Z', 'W'],
    ['energy-meter-decimal-comma', 'Totaal', 365, 2469.101 / 365, '2014-01-01T00:00Z', undefined],
  ])('%s', async (name, id, points, mean, start, unit) => {
    const { values, units, report, warnings } = await open(name);
    expect([values[id].length, units[id], report.span?.start]).toEqual([points, unit, Date.parse(start)]);
    expect(sum(values[id]) / points).toBeCloseTo(mean, 6);
    expect(warnings).toEqual(name.startsWith('nab') ? [expect.stringMatching(/^12 repeated times/)] : []);
  });

  it('iotdb-export-by-device', async () => {
    const { values } = await open('iotdb-export-by-device');
    const all = (name: string) => Object.entries(values).flatMap(([id, some]) => (id.endsWith(name) ? some : []));
    expect([all('.status'), all('.hardware').length]).toEqual([Array(5).fill(true), 4]);
  });

  it("has all 169 series of InfluxDB's blocks", async () => {
    expect((await open('influxdb-annotated-telegraf')).report.series.map(({ points }) => points)).toEqual(
      Array(169).fill(6)
    );
  });
});
