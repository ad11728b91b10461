// The units of results that multiply or divide by time. A unit of time is given as its length in milliseconds.
import { DAY, HOUR, MINUTE, SECOND } from '../../time/calendar.ts';

const TIME_UNITS = new Map([
  [1, 'ms'],
  [SECOND, 's'],
  [MINUTE, 'min'],
  [HOUR, 'h'],
  [DAY, 'd'],
]);

/** Units of power and of current, whose integrals over hours are written with an `h` after them. */
const POWER = /^[mkMG]?(W|VA|VAr|VAR|var|A)(\/m[²2])?$/;

export function timeUnit(length: number): string | undefined {
  return TIME_UNITS.get(length);
}

/** kW over hours gives kWh, W over seconds J, and m³/h over hours m³. Any other pair has no unit. */
export function unitOfIntegral(unit: string | undefined, length: number): string | undefined {
  const time = timeUnit(length);
  if (!unit || !time) {
    return undefined;
  }
  if (unit.endsWith(`/${time}`)) {
    return unit.slice(0, -time.length - 1);
  }
  if (time === 'h' && POWER.test(unit)) {
    return unit.replace(/\/|$/, 'h$&');
  }
  return time === 's' && /^[mkMG]?W$/.test(unit) ? unit.replace('W', 'J') : undefined;
}

/** kWh per hour gives kW, and °C per hour °C/h. */
export function unitOfRate(unit: string | undefined, length: number): string | undefined {
  const time = timeUnit(length);
  if (!unit || !time) {
    return undefined;
  }
  const isEnergy = unit.endsWith('h') && POWER.test(unit.slice(0, -1));
  return isEnergy && time === 'h' ? unit.slice(0, -1) : `${unit}/${time}`;
}
