import { DATA_TYPES, type DataType } from '../../series/data-type.ts';
import { QueryError } from '../../diagnostics/errors.ts';
import { TEXT_ENCODINGS, type TextEncoding } from '../../host/host.ts';
import { nearestSpelling } from '../../diagnostics/spelling.ts';

const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
const TIME_UNITS = ['s', 'ms', 'us', 'ns', 'serial', 'date'] as const;

export type DateOrder = (typeof DATE_ORDERS)[number];
/** `serial` counts a spreadsheet's days, and `date` is a date in digits, such as 20240131. */
export type TimeUnit = (typeof TIME_UNITS)[number];
export type DecimalMark = '.' | ',';

/**
 * Corrections to what the import would guess. Columns go by their headers, or by their numbers from 1. This is a
 * contract, kept in settings and in side-car files: fields may be added, and none is required.
 */
export interface ImportOptions {
  readonly version?: 1;
  readonly encoding?: TextEncoding;
  /** One character, `tab` or `space`. */
  readonly separator?: string;
  /** The line with the columns' names, or 0 if there is none. */
  readonly headerLine?: number;
  /** The first line of data, where other lines above it look like data too. */
  readonly dataLine?: number;
  /** The columns' names, in place of those in the file. */
  readonly names?: readonly string[];
  readonly decimal?: DecimalMark;
  readonly timeColumns?: readonly string[];
  readonly timeUnit?: TimeUnit;
  /** The time that elapsed times, or the rows under `timeStep`, count from. */
  readonly timeStart?: string;
  /** For a file without a column of times: the time from one row to the next, such as `0.5s`. */
  readonly timeStep?: string;
  /** Of the first date, in a file whose dates have no year. */
  readonly year?: number;
  readonly dateOrder?: DateOrder;
  /** Of times that carry no offset. */
  readonly timeZone?: string;
  /** Columns whose values become levels of the path. */
  readonly tags?: readonly string[];
  /** Columns to leave out. */
  readonly ignore?: readonly string[];
  readonly types?: Readonly<Record<string, DataType>>;
  readonly units?: Readonly<Record<string, string>>;
  /** Further spellings of a missing value, such as -9999. */
  readonly missing?: readonly string[];
  /** For a column: the numbers that stand for "no reading", with spaces between them, or `none`. */
  readonly missingCodes?: Readonly<Record<string, string>>;
  /** Whether a row that sums up the others is read as a point. */
  readonly totals?: 'skip' | 'keep';
  /** The path that stands for `root.<file name>`. */
  readonly prefix?: string;
}

export type Setting = Exclude<keyof ImportOptions, 'version'>;

interface SettingRecord {
  readonly label: string;
  readonly help: string;
  /** A text, a whole number, a list of texts, or a text for each column. */
  readonly shape: 'text' | 'number' | 'list' | 'by column';
  readonly choices?: readonly string[];
}

/** Checking, the command's flags and the settings page all derive from this. */
export const SETTINGS: Readonly<Record<Setting, SettingRecord>> = {
  encoding: { label: 'Encoding', help: 'How text is encoded', shape: 'text', choices: TEXT_ENCODINGS },
  separator: { label: 'Separator', help: 'One character, "tab" or "space"', shape: 'text' },
  headerLine: { label: 'Header line', help: 'The line that names the columns, or 0 for none', shape: 'number' },
  dataLine: { label: 'First data line', help: 'The line at which the data begins', shape: 'number' },
  names: { label: 'Column names', help: "Names for the columns, in place of the file's", shape: 'list' },
  decimal: { label: 'Decimal mark', help: 'The decimal mark', shape: 'text', choices: ['.', ','] },
  timeColumns: { label: 'Time columns', help: 'The column or columns that hold the time', shape: 'list' },
  timeUnit: { label: 'Time unit', help: 'What a time written as a number counts', shape: 'text', choices: TIME_UNITS },
  timeStart: { label: 'Start time', help: 'What elapsed times count from, such as 2024-03-05T10:00', shape: 'text' },
  timeStep: { label: 'Time step', help: 'The time between rows that have no times, such as 0.5s', shape: 'text' },
  year: { label: 'Year', help: 'The year of the first date, if the dates have none', shape: 'number' },
  dateOrder: { label: 'Date order', help: 'The order of day, month and year', shape: 'text', choices: DATE_ORDERS },
  timeZone: { label: 'Time zone', help: 'The zone of times that carry no offset', shape: 'text' },
  tags: { label: 'Tags', help: 'Columns whose values become levels of the path', shape: 'list' },
  ignore: { label: 'Left out', help: 'Columns to leave out', shape: 'list' },
  types: { label: 'Types', help: "A column's type", shape: 'by column', choices: DATA_TYPES },
  units: { label: 'Units', help: "A column's unit", shape: 'by column' },
  missing: { label: 'Missing values', help: 'Further spellings of a missing value', shape: 'list' },
  missingCodes: { label: 'No-reading codes', help: 'A column\'s codes for "no reading", or none', shape: 'by column' },
  totals: { label: 'Totals row', help: 'What becomes of a row of totals', shape: 'text', choices: ['skip', 'keep'] },
  prefix: { label: 'Path', help: 'The path that stands for root.<file name>', shape: 'text' },
};

export function flagOf(setting: Setting): string {
  return setting.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

/** A setting as messages name it, so that it can be found on the page, in JSON and on the command line. */
export function settingName(setting: Setting): string {
  return `"${setting}" (--${flagOf(setting)})`;
}

/** Refuses what is not a set of options, rather than leave a misspelt one without effect. */
export function checkOptions(options: unknown): ImportOptions {
  if (!isRecord(options)) {
    throw new QueryError('data', 'The import settings must be an object, such as {"dateOrder": "dmy"}.');
  }
  const { version = 1, ...settings } = options;
  if (version !== 1) {
    throw new QueryError('data', 'The import settings are of a later version. Upgrade Rootline.');
  }
  for (const [name, value] of Object.entries(settings)) {
    if (!Object.hasOwn(SETTINGS, name)) {
      const meant = nearestSpelling(name, Object.keys(SETTINGS));
      const advice = meant ? `Did you mean "${meant}"?` : `They are ${Object.keys(SETTINGS).join(', ')}.`;
      throw new QueryError('data', `"${name}" is not an import setting. ${advice}`);
    }
    const expected = value === undefined ? undefined : unmetShape(SETTINGS[name as Setting], value);
    if (expected) {
      throw new QueryError('data', `The import setting ${settingName(name as Setting)} must be ${expected}.`);
    }
  }
  return options;
}

function unmetShape({ shape, choices }: SettingRecord, value: unknown): string | undefined {
  const fits = (item: unknown): boolean => typeof item === 'string' && (choices?.includes(item) ?? true);
  const item = choices ? `one of ${choices.map((choice) => `"${choice}"`).join(', ')}` : 'a text';
  switch (shape) {
    case 'text':
      return fits(value) ? undefined : item;
    case 'number':
      return Number.isInteger(value) && Number(value) >= 0 ? undefined : 'a whole number from 0';
    case 'list':
      return Array.isArray(value) && value.every(fits) ? undefined : 'a list of texts in quotes';
    case 'by column':
      return isRecord(value) && Object.values(value).every(fits) ? undefined : `${item} for each column it names`;
  }
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
