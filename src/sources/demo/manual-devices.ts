import { DAY, HOUR, MINUTE } from '../../time/calendar.ts';
import { type Device, gauge, indicator, label, type Sensor } from './device.ts';
import { drift, noise, wave } from './signals.ts';

function temperature(seed: number): Sensor {
  return gauge(
    '°C',
    MINUTE,
    (time) => 23 + 2 * wave(time - 14 * HOUR, DAY) + 1.2 * drift(seed, time, 45 * MINUTE) + 0.3 * noise(seed + 1, time)
  );
}

function status(seed: number): Sensor {
  return indicator(MINUTE, (time) => drift(seed, time, 12 * MINUTE) > -0.3);
}

function hardware(seed: number): Sensor {
  return label(['v1', 'v2'], MINUTE, (time) => (drift(seed, time, 3 * HOUR) < 0 ? 'v1' : 'v2'));
}

function numbered(name: string, seed: number): Device {
  const s1 = (time: number): number =>
    20 + 10 * wave(time, 2 * HOUR) + 4 * drift(seed, time, 5 * HOUR) + noise(seed + 1, time);
  const s2 = (time: number): number => 12 + 8 * drift(seed + 2, time, 40 * MINUTE) + noise(seed + 3, time);
  return {
    path: ['root', 'sg', name],
    sensors: {
      s1: { type: 'DOUBLE', interval: MINUTE, resolution: 100, read: s1 },
      s2: { type: 'DOUBLE', interval: MINUTE, resolution: 100, read: s2 },
    },
  };
}

/** The paths that the statements in IoTDB's manual read. They have a point every minute, without fail. */
export const MANUAL_DEVICES: readonly Device[] = [
  {
    path: ['root', 'ln', 'wf01', 'wt01'],
    sensors: { temperature: temperature(3000), status: status(3002), hardware: hardware(3003) },
  },
  { path: ['root', 'ln', 'wf02', 'wt02'], sensors: { status: status(3010), hardware: hardware(3011) } },
  { path: ['root', 'sgcc', 'wf03', 'wt01'], sensors: { temperature: temperature(3020), status: status(3022) } },
  numbered('d1', 3030),
  numbered('d2', 3040),
];
