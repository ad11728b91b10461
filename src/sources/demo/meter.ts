import { DAY, HOUR, MINUTE } from '../../time/calendar.ts';
import { type Device, gauge } from './device.ts';
import { drift, noise, occurrence, progress } from './signals.ts';

const RESET = { every: 20 * HOUR, lasts: 0 };
const VOLTAGE_SAG = { every: 6 * HOUR, lasts: MINUTE };

/** The share of the peak load at each hour of the day, and again at the next midnight. */
const LOAD = [42, 40, 39, 39, 40, 46, 62, 84, 96, 100, 99, 95, 84, 92, 98, 96, 90, 76, 64, 58, 54, 50, 47, 44, 42].map(
  (percent) => percent / 100
);

/** The area under LOAD up to each hour. */
const LOAD_HOURS = LOAD.map((_, hour) =>
  LOAD.slice(0, hour).reduce((area, load, i) => area + (load + LOAD[i + 1]) / 2, 0)
);

function loadHoursSince1970(time: number): number {
  const day = Math.floor(time / DAY);
  const hours = (time - day * DAY) / HOUR;
  const hour = Math.floor(hours);
  const part = hours - hour;
  return day * LOAD_HOURS[24] + LOAD_HOURS[hour] + part * (LOAD[hour] + (part * (LOAD[hour + 1] - LOAD[hour])) / 2);
}

/** An electricity meter. Its power is the slope of its energy, so that the two agree. */
export function meter(number: number): Device {
  const seed = 2000 + 100 * number;
  const peakPower = 560 - 160 * number;
  // The drifts are too gentle to outweigh the least load, so the total never falls.
  const total = (time: number): number =>
    peakPower *
    (loadHoursSince1970(time) + 0.06 * drift(seed, time, 3 * HOUR) + 0.002 * drift(seed + 1, time, 7 * MINUTE));
  const lastReset = (time: number): number => {
    const stretch = Math.floor(time / RESET.every);
    const reset = occurrence(seed + 2, stretch, RESET);
    return reset <= time ? reset : occurrence(seed + 2, stretch - 1, RESET);
  };

  return {
    path: ['root', 'plant', `meter${number}`],
    outages: { seed: seed + 3, every: DAY, lasts: 20 * MINUTE },
    sensors: {
      power: {
        type: 'DOUBLE',
        unit: 'kW',
        interval: MINUTE,
        resolution: 10,
        read: (time) => 60 * (total(time) - total(time - MINUTE)),
      },
      energy: {
        type: 'DOUBLE',
        unit: 'kWh',
        interval: MINUTE,
        resolution: 100,
        read: (time) => total(time) - total(lastReset(time)),
      },
      pulses: { type: 'INT64', interval: MINUTE, read: (time) => 100 * total(time) },
      voltage: gauge('V', MINUTE, (time) => {
        const sag = progress(seed + 4, time, VOLTAGE_SAG) < 0 ? 0 : 21;
        return 230 + 2.2 * drift(seed + 5, time, 2 * HOUR) + 0.9 * noise(seed + 6, time) - sag;
      }),
    },
  };
}
