import { createRequire } from 'node:module';
import { expect, it } from 'vitest';
import { grafanaUnit } from '../../src/query/frames/units.ts';

// The package's ES modules do not load outside a bundler.
const { getValueFormat, formattedValueToString } = createRequire(import.meta.url)('@grafana/data');

it.each([
  [42_400_000, 'Wh', '42.4 MWh'],
  [1500, 'kWhr', '1.50 MWh'],
  [1500, 'mW', '1.50 W'],
  [1500, 'MW', '1.50 GW'],
  [1500, 'MWh', '1.50 GWh'],
  [1500, 'GWh', '1.50 TWh'],
  [1500, 'kvarh', '1.50 Mvarh'],
  [1500, 'kWhr/m^2', '1.50 MWh/m²'],
  [21, 'deg C', '21 °C'],
  [21, '℃', '21 °C'],
  [70, 'degF', '70 °F'],
  [800, 'W/m^2', '800 W/m²'],
  [3_000_000, 'Ohm', '3 MΩ'],
  [12, 'm3/h', '12 m³/h'],
  [1013, 'mbar', '1013 mbar'],
  [42_000, 'kg', '42000 kg'],
  [9000, 'h', '9000 h'],
  [5, 'constructor', '5 constructor'],
  [5, 'percentunit', '5 percentunit'],
])('Grafana shows %d %s as %s', (value, unit, shown) => {
  expect(formattedValueToString(getValueFormat(grafanaUnit(unit))(value)).normalize()).toBe(shown.normalize());
});
