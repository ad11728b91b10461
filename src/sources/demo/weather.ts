import { DAY, HOUR, MINUTE } from '../../time/calendar.ts';
import { type Device, gauge, label } from './device.ts';
import { drift, ease, noise, progress, wave } from './signals.ts';

// The plant lies on the prime meridian in the northern hemisphere: noon is at 12:00 UTC, and July is warm.

const YEAR = 365.2425 * DAY;
const INTERVAL = 5 * MINUTE;
const STUCK_HYGROMETER = { every: 16 * HOUR, lasts: 100 * MINUTE };

/** °C. */
export function airTemperature(time: number): number {
  return 12 + 8 * wave(time - 200 * DAY, YEAR) + 4 * wave(time - 15 * HOUR, DAY) + 3.5 * drift(1, time, 41 * HOUR);
}

/** m/s, without gusts. */
export function windSpeed(time: number): number {
  return 7.6 + 3.2 * drift(2, time, 17 * HOUR) + 2.1 * drift(3, time, 130 * MINUTE);
}

/** From 0 to 1. */
function cloudCover(time: number): number {
  return ease(0.45 + 0.45 * drift(4, time, 11 * HOUR) + 0.25 * drift(5, time, 50 * MINUTE));
}

function irradiance(time: number): number {
  const sun = 0.6 * wave(time - 12 * HOUR, DAY) + 0.25 * wave(time - 172 * DAY, YEAR) + 0.05;
  return Math.max(0, 1050 * sun) * (1 - cloudCover(time) * (0.62 + 0.15 * noise(6, time)));
}

/** Now and then the sensor sticks at one value, which is there to be detected. */
function humidity(time: number): number {
  const stuck = progress(7, time, STUCK_HYGROMETER);
  const at = stuck < 0 ? time : Math.round(time - stuck * STUCK_HYGROMETER.lasts);
  return 58 - 15 * wave(at - 15 * HOUR, DAY) + 22 * cloudCover(at) + 1.5 * noise(8, at);
}

export const WEATHER_STATION: Device = {
  path: ['root', 'plant', 'weather'],
  outages: { seed: 9, every: 2 * DAY, lasts: 90 * MINUTE },
  sensors: {
    temperature: gauge('°C', INTERVAL, (time) => airTemperature(time) + 0.2 * noise(10, time)),
    humidity: gauge('%', INTERVAL, humidity),
    irradiance: gauge('W/m²', INTERVAL, irradiance),
    wind_speed: gauge('m/s', MINUTE, (time) => windSpeed(time) * (1 + 0.12 * noise(11, time))),
    sky: label(['clear', 'cloudy', 'rain'], INTERVAL, (time) => {
      const cover = cloudCover(time);
      if (cover < 0.35) {
        return 'clear';
      }
      return cover < 0.85 ? 'cloudy' : 'rain';
    }),
  },
};
