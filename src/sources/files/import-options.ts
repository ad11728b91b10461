import type { DataType } from '../../series/data-type.ts';
import type { TextEncoding } from '../../series/host.ts';

export const ENCODINGS: readonly TextEncoding[] = ['utf-8', 'utf-16le', 'utf-16be', 'windows-1252', 'gbk'];
export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
export const TIME_UNITS = ['s', 'ms', 'us', 'ns', 'serial', 'date'] as const;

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
  readonly decimal?: DecimalMark;
  readonly timeColumns?: readonly string[];
  readonly timeUnit?: TimeUnit;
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
  /** Whether a row that sums up the others is read as a point. */
  readonly totals?: 'skip' | 'keep';
  /** The path that stands for `root.<file name>`. */
  readonly prefix?: string;
}
