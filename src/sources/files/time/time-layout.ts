import type { DateOrder, TimeUnit } from '../import-options.ts';

/** The sizes, in milliseconds, at which the units of epoch times cannot be mistaken for each other: 1973 to 5138. */
export const EPOCH_SIZES = { least: 1e11, most: 1e14 };

export const TICKS_PER_SECOND = { s: 1, ms: 1e3, us: 1e6, ns: 1e9 } as const;
export type EpochUnit = keyof typeof TICKS_PER_SECOND;

/** Spreadsheets count days from 1900 or from 1904, up to the end of the year 9999. */
export const SERIAL_OF_1970 = { 1900: 25_569, 1904: 24_107 };
export const MAX_SERIAL = 2_958_466;

/** What the clocks show, with the offset from UTC that is written beside it, or NaN. */
export interface WallTime {
  readonly time: number;
  readonly offset: number;
}

export function isEpochUnit(unit: TimeUnit | undefined): unit is EpochUnit {
  return unit !== undefined && Object.hasOwn(TICKS_PER_SECOND, unit);
}

/** What a column adds to a row's time. */
export type TimeRole =
  /** A date with or without its time of day, as text or as a number in the layout's unit. */
  | 'timestamp'
  /** A time of day as text, or as a spreadsheet's fraction of a day. */
  | 'clock'
  | 'hhmm'
  | 'hhmmss'
  | 'year'
  | 'month'
  | 'day'
  | 'dayOfYear'
  | 'hour'
  | 'minute'
  | 'second'
  | 'millisecond'
  /** AM or PM, or a zone. */
  | 'suffix';

/** How the rows of a file tell their time. */
export interface TimeLayout {
  readonly columns: ReadonlyArray<{ readonly label: string; readonly role: TimeRole }>;
  /** Of timestamps that are numbers. Without it, a number is no time. */
  readonly unit?: TimeUnit;
  /** Whether the unit was told from the numbers' size, so that a number of quite another size is no time. */
  readonly unitBySize?: boolean;
  /** What elapsed times, or the steps, count from. By default 1970. */
  readonly start?: WallTime;
  /** In a file without columns of time, the milliseconds from one row to the next. */
  readonly step?: number;
  /** The numbers count from when the logger was started, and not from a fixed date. */
  readonly isElapsed?: boolean;
  /** The file tells times apart that lie in the same millisecond. */
  readonly isFinerThanMilliseconds?: boolean;
  /** What the header says. */
  readonly zone?: string;
  readonly order?: DateOrder;
  /** Whether the header names its zone only by an abbreviation that several zones share. */
  readonly hasVagueZone?: boolean;
  /** A column of zones' names. Some programs write local times beside one, and others UTC. */
  readonly zoneColumn?: string;
}
