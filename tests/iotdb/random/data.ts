import type { Dice } from './dice.ts';

export const DEVICES = ['root.r.g1.d1', 'root.r.g1.d2', 'root.r.g2.d3'];
export const LAST_TIME = 60;
export const TEXTS = ['a', 'ab', 'Ab', 'b', 'b c', ' a', '12', '1.5', 'true', '日本'];

const TYPES = { i: 'INT32', l: 'INT64', f: 'FLOAT', d: 'DOUBLE', b: 'BOOLEAN', t: 'TEXT' };

const EXTREMES: Record<string, string[]> = {
  i: ['2147483647', '-2147483648'],
  l: ['9007199254740993', '9007199254740992', '-9223372036854775807'],
  f: ['NaN', '-0.0', '0.1', 'Infinity'],
  d: ['NaN', '-0.0', '0.1', '-Infinity'],
};

/**
 * Three devices with a measurement of each type, as typed CSV. Series differ in density, and the last device has no
 * `f`, unless `isUniform`. With `extreme`, some numbers are NaN, infinite, negative zero or at the edge of their type.
 */
export function randomData(dice: Dice, { extreme = false, isUniform = false } = {}) {
  const series = DEVICES.flatMap((device) =>
    Object.entries(TYPES)
      .filter(([name]) => isUniform || name !== 'f' || device !== DEVICES.at(-1))
      .map(([name, type]) => ({ name, header: `${device}.${name}(${type})`, density: dice.pick([0.25, 0.5, 0.8, 1]) }))
  );
  const cell = (name: string) =>
    extreme && name in EXTREMES && dice.chance(0.1) ? dice.pick(EXTREMES[name]) : ordinaryValue(dice, name);
  const rows = Array.from({ length: LAST_TIME }, (_, i) => i + 1)
    .filter(() => dice.chance(0.7))
    .map((time) => [time, ...series.map(({ name, density }) => (dice.chance(density) ? cell(name) : ''))]);
  return [['Time', ...series.map(({ header }) => header)], ...rows].map((row) => `${row.join(',')}\n`).join('');
}

function ordinaryValue(dice: Dice, name: string) {
  switch (name) {
    case 'b':
      return String(dice.chance(0.6));
    case 't':
      return `"${dice.pick(TEXTS)}"`;
    case 'i':
    case 'l':
      return String(dice.integer(-4, 9));
    default:
      return String(dice.integer(-20, 40) / 4);
  }
}
