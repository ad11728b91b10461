// What only a file's maker knows about it. Each layout has a signature, and gives the import settings that it implies.
import type { ImportOptions } from '../import-options.ts';
import { zoneOfMinutes } from './details.ts';

interface KnownLayout {
  readonly name: string;
  /** Matches the beginning of the file. */
  readonly signature: RegExp;
  settings(match: RegExpExecArray, lines: readonly string[]): ImportOptions;
}

const EPW_COLUMNS = [
  'year|month|day|hour|minute|source flags|dry bulb temperature [°C]|dew point temperature [°C]|relative humidity [%]',
  'pressure [Pa]|extraterrestrial horizontal radiation [Wh/m²]|extraterrestrial direct normal radiation [Wh/m²]',
  'horizontal infrared radiation [Wh/m²]|global horizontal radiation [Wh/m²]|direct normal radiation [Wh/m²]',
  'diffuse horizontal radiation [Wh/m²]|global horizontal illuminance [lx]|direct normal illuminance [lx]',
  'diffuse horizontal illuminance [lx]|zenith luminance [cd/m²]|wind direction [°]|wind speed [m/s]|total sky cover',
  'opaque sky cover|visibility [km]|ceiling height [m]|weather observation|weather codes|precipitable water [mm]',
  'aerosol optical depth|snow depth [cm]|days since snowfall|albedo|precipitation depth [mm]|precipitation hours [h]',
].flatMap((names) => names.split('|'));

const KNOWN_LAYOUTS: readonly KnownLayout[] = [
  {
    name: 'Windows Performance Monitor',
    // The number is how many minutes UTC is ahead.
    signature: /^"\(PDH-[CT]SV 4\.0\) \([^"\n]*\)\((-?\d+)\)"/,
    settings: ([, bias]) => ({ timeZone: zoneOfMinutes(-Number(bias)), dateOrder: 'mdy' }),
  },
  {
    name: 'TMY3',
    signature: /^\d{6},"[^"\n]*",\w*,(-?\d+(?:\.\d+)?),[^\n]*\nDate \(MM\/DD\/YYYY\),Time/,
    settings: ([, hours]) => ({ timeZone: zoneOfMinutes(60 * Number(hours)) }),
  },
  {
    name: 'EnergyPlus weather',
    signature: /^LOCATION(?:,[^,\n]*){7}, ?(-?\d+(?:\.\d+)?),[^,\n]*\nDESIGN CONDITIONS/,
    settings: ([, hours], lines) => ({
      separator: ',',
      headerLine: 0,
      dataLine: 9,
      names: EPW_COLUMNS,
      // An hourly row stands at the end of its hour, whether its minute says 0 or 60.
      timeColumns: ['year', 'month', 'day', 'hour'],
      ignore: /^DATA PERIODS,\d+, ?1,/.test(lines[7] ?? '') ? ['minute', 'source flags'] : ['source flags'],
      timeZone: zoneOfMinutes(60 * Number(hours)),
    }),
  },
  { name: 'LabVIEW measurement', signature: /^LabVIEW Measurement([\t,])/, settings: labviewSettings },
  {
    name: 'oscilloscope capture',
    signature: /^(X,)?(?:[^,\n]+,)+?Start,Increment,?\n(?:[^,\n]+,)+?([-+.\deE]+),([-+.\deE]+),?\n/,
    settings: ([, index, start, increment]) => ({
      separator: ',',
      headerLine: 1,
      dataLine: 3,
      timeStart: new Date(Math.floor(1000 * Number(start)) || 0).toISOString(),
      timeStep: `${Number(increment)}s`,
      ignore: [...(index ? ['X'] : []), 'Start', 'Increment'],
    }),
  },
];

/** The name and the settings of the layout that a file begins with, if it is a known one. */
export function knownLayoutOf(head: string): { name: string; settings: ImportOptions } | undefined {
  const text = head.replace(/\r\n?/g, '\n');
  for (const { name, signature, settings } of KNOWN_LAYOUTS) {
    const match = signature.exec(text);
    if (match) {
      return { name, settings: settings(match, text.split('\n')) };
    }
  }
  return undefined;
}

/** The details above the table give the start, and either a column of seconds or the step between rows. */
function labviewSettings([, separator]: RegExpExecArray, lines: readonly string[]): ImportOptions {
  const rows = lines.map((line) => line.split(separator));
  const header = rows.findIndex(([label]) => label === 'X_Value');
  const detail = (label: string): string[] =>
    rows
      .slice(0, header)
      .findLast(([first]) => first === label)
      ?.slice(1) ?? [];
  const [date, time, step] = ['Date', 'Time', 'Delta_X'].map((label) => detail(label)[0]?.replace(',', '.'));
  const units = detail('Y_Unit_Label').flatMap((unit, index) => (unit ? [[String(index + 2), unit]] : []));
  const times: ImportOptions =
    detail('X_Columns')[0] === 'No'
      ? { timeStep: `${Number(step)}s`, ignore: ['X_Value'] }
      : { timeColumns: ['1'], timeUnit: 's' };
  return header < 0
    ? {}
    : {
        ...times,
        separator,
        headerLine: header + 1,
        timeStart: date && `${date} ${time}`,
        units: Object.fromEntries(units),
      };
}
