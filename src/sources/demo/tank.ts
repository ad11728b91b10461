import { HOUR, MINUTE } from '../../time/calendar.ts';
import { type Device, gauge } from './device.ts';
import { drift, ease, noise } from './signals.ts';

const SEED = 4000;
const CYCLE = 40 * HOUR;
/** The share of each cycle that the refill takes. */
const REFILL = 0.05;

/** A tank that is slowly drained, and refilled when it is nearly empty. */
export const TANK: Device = {
  path: ['root', 'plant', 'tank1'],
  sensors: {
    level: gauge('m³', 5 * MINUTE, (time) => {
      const part = (time % CYCLE) / CYCLE;
      const share = part < REFILL ? ease(part / REFILL) : (1 - part) / (1 - REFILL);
      return 12 + 100 * share + 1.2 * drift(SEED, time, 5 * HOUR) + 0.03 * noise(SEED + 1, time);
    }),
  },
};
