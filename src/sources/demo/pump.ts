import { DAY, HOUR, MINUTE, SECOND } from '../../time/calendar.ts';
import { type Device, gauge, indicator, label } from './device.ts';
import { drift, noise, progress, swell, wave } from './signals.ts';

const INTERVAL = 30 * SECOND;
const STANDBY = { every: 20 * HOUR, lasts: 50 * MINUTE };
const OVERHEATING = { every: 14 * HOUR, lasts: 40 * MINUTE };
const WATER_HAMMER = { every: 4 * HOUR, lasts: INTERVAL };
const KNOCK = { every: 3 * HOUR, lasts: 20 * SECOND };

/** A cooling water pump that follows the day's demand. Each number makes a different one. */
export function pump(number: number): Device {
  const seed = 100 * number;
  const ratedFlow = 150 - 22 * number;
  const standby = (time: number): number => progress(seed, time, STANDBY);
  const overheating = (time: number): number => progress(seed + 1, time, OVERHEATING);
  const demand = (time: number): number =>
    0.8 + 0.12 * wave(time - 13 * HOUR, DAY) + 0.06 * drift(seed + 2, time, 70 * MINUTE);
  const load = (time: number): number => demand(time) * (1 - swell(standby(time), 0.04, 0.06));

  const pressure = (time: number): number => {
    const x = load(time);
    const hammer = progress(seed + 3, time, WATER_HAMMER) < 0 ? 0 : 2.4 * x;
    return 1 + (4.9 - 0.4 * number) * x * (0.6 + 0.4 * x) + hammer + 0.07 * noise(seed + 4, time);
  };
  const temperature = (time: number): number => {
    const heat = 34 * demand(time) + 19 * swell(overheating(time), 0.6, 0.4);
    return 28 + 3 * number + heat * (1 - 0.6 * swell(standby(time), 0.7, 0.3)) + 0.4 * noise(seed + 5, time);
  };
  // Two steady tones, for a spectrum to find.
  const vibration = (time: number): number => {
    const tones = 0.45 * wave(time, (90 + 30 * number) * SECOND) + 0.25 * wave(time, (35 + 5 * number) * SECOND);
    const knock = progress(seed + 6, time, KNOCK) < 0 ? 0 : 5;
    return 0.05 + load(time) * (2.2 + 0.4 * number + tones + knock + 0.5 * noise(seed + 7, time));
  };

  return {
    path: ['root', 'plant', `pump${number}`],
    outages: { seed: seed + 8, every: 12 * HOUR, lasts: (10 + 5 * number) * MINUTE },
    sensors: {
      flow: gauge('m³/h', INTERVAL, (time) => ratedFlow * load(time) * (1 + 0.02 * noise(seed + 9, time))),
      pressure: gauge('bar', INTERVAL, pressure),
      temperature: gauge('°C', INTERVAL, temperature),
      vibration: gauge('mm/s', 10 * SECOND, vibration),
      speed: {
        type: 'INT32',
        unit: 'rpm',
        interval: INTERVAL,
        read: (time) => load(time) * (1780 + 8 * noise(seed + 10, time)),
      },
      running: indicator(INTERVAL, (time) => standby(time) < 0),
      state: label(['running', 'standby', 'overheating'], INTERVAL, (time) => {
        if (standby(time) >= 0) {
          return 'standby';
        }
        return swell(overheating(time), 0.6, 0.4) > 0.5 ? 'overheating' : 'running';
      }),
    },
  };
}
