const PREFIXES: Readonly<Record<string, number>> = { µ: -6, μ: -6, u: -6, m: -3, k: 3, M: 6, G: 9, T: 12 };
const SCALABLE = 'W|Wh|Wp|V|A|Ah|VA|VAh|VAr|var|varh|Hz|Pa|bar|J|N|g|m|s|l|L|Ω|Ohm|S|B|b|bps|B/s|b/s';
const OTHERS = [
  '[%‰°$€£¥]|%rh|°[cfk]|º[cf]|℃|℉|deg ?[cfk]?|degrees?|celsius|fahrenheit|kelvin|[cfk]|rh',
  'h|hr|hrs|min|sec|ns|d|days|cm|ft|in|mi|t|lbs?|oz|gal|hpa|psi|inhg|mmhg|atm|ppm|ppb|ph|ntu',
  'rpm|bpm|mph|kph|kn|kt|knots|lx|lux|db|dbm|dba|nm|kcal|btu|[kmgt]ib|bytes|usd|eur|gbp|jpy|cny',
  '[kmg]?(?:w|wh|whr|va|var|varh|hz|pa|v)|volts?|amps?|watts?',
].join('|');

const SCALABLE_UNIT = new RegExp(`^([${Object.keys(PREFIXES).join('')}]?)(${SCALABLE})$`);
const OTHER_UNIT = new RegExp(`^(?:${OTHERS})$`, 'i');
const LONGEST_UNIT = 16;

/** Whether a text is a unit of measurement, such as `kWh` or `W/m^2`, and not a remark such as `Avg`. */
export function isUnit(text: string): boolean {
  return (
    text.length <= LONGEST_UNIT &&
    text.split(/[/·*]/).every((factor, index, factors) => {
      const base = factor.trim().replace(/(?:\^-?\d|[²³]|(?<=m)[23])$/, '');
      return SCALABLE_UNIT.test(base) || OTHER_UNIT.test(base) || (base === '1' && index < factors.length - 1);
    })
  );
}

/** A value in another multiple of its unit, as 1.2 kW is 1200 W. NaN if the units differ by more than a prefix. */
export function convertUnit(value: number, from: string, to: string): number {
  if (from === to) {
    return value;
  }
  const [source, target] = [SCALABLE_UNIT.exec(from), SCALABLE_UNIT.exec(to)];
  if (!source || !target || source[2] !== target[2]) {
    return NaN;
  }
  const [digits, exponent] = value.toExponential().split('e');
  return Number(`${digits}e${Number(exponent) + (PREFIXES[source[1]] ?? 0) - (PREFIXES[target[1]] ?? 0)}`);
}
