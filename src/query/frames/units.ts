/** Grafana's ids for units, with the ways in which files spell each. Case counts, since mW is not MW. */
const SPELLINGS: Readonly<Record<string, string>> = {
  celsius: '°C|ºC|℃|° C|deg C|degC|Deg C|DegC|deg c|degc|celsius|Celsius',
  fahrenheit: '°F|ºF|℉|° F|deg F|degF|Deg F|DegF|deg f|degf|fahrenheit|Fahrenheit',
  kelvin: 'K|°K|deg K|degK|kelvin|Kelvin',
  percent: '%|percent|pct',
  degree: '°|deg|degree|degrees',
  mwatt: 'mW',
  watt: 'W|watt|watts|Watt|Watts',
  kwatt: 'kW|KW|kw',
  megwatt: 'MW',
  gwatt: 'GW',
  watth: 'Wh|wh',
  kwatth: 'kWh|KWh|KWH|kwh',
  mwatth: 'MWh',
  Wm2: 'W/m²',
  voltamp: 'VA',
  kvoltamp: 'kVA',
  voltampreact: 'var|VAr|VAR',
  kvoltampreact: 'kvar|kVAr|kVAR',
  mvolt: 'mV',
  volt: 'V|volt|volts|Volt|Volts',
  kvolt: 'kV',
  mamp: 'mA',
  amp: 'A|amp|amps|Amp|Amps',
  kamp: 'kA',
  mamph: 'mAh',
  amph: 'Ah',
  // The Greek letter and the ohm sign are different characters.
  ohm: '\u03a9|\u2126|Ohm|ohm|ohms',
  kohm: 'k\u03a9|k\u2126|kOhm',
  Mohm: 'M\u03a9|M\u2126|MOhm',
  joule: 'J',
  hertz: 'Hz|hz',
  rotkhz: 'kHz',
  rotmhz: 'MHz',
  rotrpm: 'rpm|RPM',
  pressurepa: 'Pa',
  pressurehpa: 'hPa',
  pressurekpa: 'kPa',
  forceN: 'N',
  forcekN: 'kN',
  forceNm: 'Nm',
  velocityms: 'm/s',
  velocitykmh: 'km/h|kph',
  velocitymph: 'mph',
  ns: 'ns',
  µs: '\u00b5s|\u03bcs|us',
  ms: 'ms',
  s: 's|sec',
  decbytes: 'B|bytes',
  deckbytes: 'kB',
  decmbytes: 'MB',
  decgbytes: 'GB',
  kbytes: 'KiB',
  mbytes: 'MiB',
  gbytes: 'GiB',
  Bps: 'B/s',
  bps: 'b/s|bps|bit/s',
};

const GRAFANA_IDS = new Map(
  Object.entries(SPELLINGS).flatMap(([id, spellings]) => spellings.split('|').map((unit) => [unit, id] as const))
);

/** Units that take SI prefixes, and for which Grafana has no id. */
const SCALABLE = /^[kMG]?(?:VAh|varh|VArh|Wp|Wh|J|VA|var|Wh\/m²)$/;

/**
 * The `unit` of a field's config. Grafana then rescales it where engineers would, so that 42400000 Wh reads 42.4 MWh.
 * Any other unit is shown as it is written, because Grafana would turn 1013 mbar into 1.01 bar, and 42000 kg into 42 Mg.
 */
export function grafanaUnit(unit: string | undefined): string | undefined {
  if (!unit) {
    return undefined;
  }
  const tidy = unit
    .trim()
    .replace(/(?:\^|(?<=m))2\b/g, '²')
    .replace(/(?:\^|(?<=m))3\b/g, '³')
    .replace(/Whr\b/, 'Wh');
  return GRAFANA_IDS.get(tidy) ?? `${SCALABLE.test(tidy) ? 'si' : 'suffix'}:${tidy}`;
}
