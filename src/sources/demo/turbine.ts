import { DAY, HOUR, MINUTE } from '../../time/calendar.ts';
import { type Device, gauge, label } from './device.ts';
import { drift, ease, noise, progress, swell } from './signals.ts';
import { airTemperature, windSpeed } from './weather.ts';

const RATED_POWER = 2000;
const CUT_IN_SPEED = 3;
const RATED_SPEED = 13;
const MAINTENANCE = { every: 3 * DAY, lasts: 2 * HOUR };

/** A 2 MW wind turbine in the weather station's wind. Each number makes a different one. */
export function turbine(number: number): Device {
  const seed = 1000 + 100 * number;
  const maintenance = (time: number): number => progress(seed, time, MAINTENANCE);
  const availability = (time: number): number => 1 - swell(maintenance(time), 0.03, 0.03);
  const meanWind = (time: number): number => windSpeed(time) * (1.12 - 0.06 * number);
  const wind = (time: number): number =>
    meanWind(time) * (1 + 0.08 * drift(seed + 1, time, 9 * MINUTE) + 0.04 * noise(seed + 2, time));
  const output = (speed: number): number => ease((speed - CUT_IN_SPEED) / (RATED_SPEED - CUT_IN_SPEED));

  return {
    path: ['root', 'plant', `turbine${number}`],
    outages: { seed: seed + 3, every: DAY, lasts: 35 * MINUTE },
    sensors: {
      wind_speed: gauge('m/s', MINUTE, wind),
      power: {
        type: 'DOUBLE',
        unit: 'kW',
        interval: MINUTE,
        resolution: 10,
        read: (time) => RATED_POWER * availability(time) * output(wind(time)) * (1 + 0.03 * noise(seed + 4, time)),
      },
      rotor_speed: gauge('rpm', MINUTE, (time) => availability(time) * Math.min(16, 1.45 * wind(time))),
      temperature: gauge('°C', MINUTE, (time) => {
        const heat = (24 + 30 * output(meanWind(time))) * (1 - 0.7 * swell(maintenance(time), 0.6, 0.4));
        return airTemperature(time) + heat + 0.4 * noise(seed + 5, time);
      }),
      state: label(['generating', 'idle', 'maintenance'], MINUTE, (time) => {
        if (maintenance(time) >= 0) {
          return 'maintenance';
        }
        return wind(time) > CUT_IN_SPEED ? 'generating' : 'idle';
      }),
    },
  };
}
