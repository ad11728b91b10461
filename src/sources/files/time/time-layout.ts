import type { DateOrder, TimeUnit } from '../import-options.ts';

/** What a column adds to a row's time. */
export type TimeRole =
  /** A date with or without its time of day, as text or as a number in the layout's unit. */
  | 'stamp'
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
  /** Of stamps that are numbers. Without it, a number is no time. */
  readonly unit?: TimeUnit;
  /** Whether the unit was told from the numbers' size, so that a number of quite another size is no time. */
  readonly unitBySize?: boolean;
  /** What the header says. */
  readonly zone?: string;
  readonly order?: DateOrder;
  /** Whether the header names its zone only by an abbreviation that several zones share. */
  readonly hasVagueZone?: boolean;
  /** A column of zones' names. Some programs write local times beside one, and others UTC. */
  readonly zoneColumn?: string;
}
