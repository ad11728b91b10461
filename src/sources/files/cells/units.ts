const PREFIXES: Readonly<Record<string, number>> = { n: -9, µ: -6, μ: -6, u: -6, m: -3, k: 3, M: 6, G: 9, T: 12 };
const SCALABLE = 'W|Wh|Wp|V|A|Ah|VA|VAh|VAr|var|varh|Hz|Pa|bar|J|N|g|m|s|l|L|Ω|Ohm|S|B|b|bps|B/s|b/s';
const OTHERS = [
  '[%‰°$€£¥]|%rh|°[cfk]|º[cf]|℃|℉|deg ?[cfkt]?|grad c|degrees?|celsius|fahrenheit|kelvin|[cfk]|rh',
  'h|hrs?|hours?|mins?|sec|d|days?|weeks?|cm|ft|in|mi|t|lbs?|oz|gal|hpa|psi|inhg|mmhg|atm|ppm|ppb|ph|ntu',
  'rpm|bpm|mph|kph|kn|kt|knots|lx|lux|db|dbm|dba|nm|kcal|btu|[kmgt]ib|lum|bytes|usd|eur|gbp|jpy|cny',
  '[kmg]?(?:w|wh|whr|va|var|varh|hz|pa|v)|volts?|amps?|watts?',
].join('|');

/** Grafana's download writes each duration in whichever of these suits its size. */
const SECONDS = new Map(
  Object.entries({ min: 60, hour: 3600, day: 86_400, week: 604_800 }).flatMap(([unit, seconds]) => [
    [unit, seconds] as const,
    [`${unit}s`, seconds] as const,
  ])
);

const SCALABLE_UNIT = new RegExp(`^([${Object.keys(PREFIXES).join('')}]?)(${SCALABLE})$`);
const OTHER_UNIT = new RegExp(`^(?:${OTHERS})$`, 'i');
const MAX_UNIT_LENGTH = 16;

/** Whether a text is a unit of measurement, such as `kWh` or `W/m^2`, and not a remark such as `Avg`. */
export function isUnit(text: string): boolean {
  return (
    text.length <= MAX_UNIT_LENGTH &&
    text.split(/[/·*]/).every((factor, index, factors) => {
      const base = factor.trim().replace(/(?:\^-?\d|[²³]|(?<=m)[23])$/, '');
      return SCALABLE_UNIT.test(base) || OTHER_UNIT.test(base) || (base === '1' && index < factors.length - 1);
    })
  );
}

/** A value in another multiple of its unit, as 1.2 kW is 1200 W. NaN if the units measure different things. */
export function convertUnit(value: number, from: string, to: string): number {
  if (from === to) {
    return value;
  }
  const [source, target] = [from, to].map(multipleOf);
  if (!source || source.base !== target?.base) {
    return NaN;
  }
  // Moving the exponent keeps the digits as they were written, which multiplying would not.
  const [digits, exponent] = ((value * source.factor) / target.factor).toExponential().split('e');
  return Number(`${digits}e${Number(exponent) + source.power - target.power}`);
}

function multipleOf(unit: string): { base: string; factor: number; power: number } | undefined {
  const binary = /^([KMGT])i(B|b|B\/s|b\/s)$/.exec(unit);
  if (binary) {
    return { base: binary[2], factor: 1024 ** ('KMGT'.indexOf(binary[1]) + 1), power: 0 };
  }
  const seconds = SECONDS.get(unit);
  if (seconds) {
    return { base: 's', factor: seconds, power: 0 };
  }
  const metric = SCALABLE_UNIT.exec(unit);
  return metric ? { base: metric[2], factor: 1, power: PREFIXES[metric[1]] ?? 0 } : undefined;
}
