import { QueryError } from '../../diagnostics/errors.ts';
import { excerpt } from '../../diagnostics/excerpt.ts';
import type { Host, TextEncoding } from '../../host/host.ts';
import type { Limits } from '../../limits/limits.ts';
import type { DataType } from '../../series/data-type.ts';
import type { DateOrder, DecimalMark, ImportOptions } from './import-options.ts';
import type { Diagnostics } from './report/diagnostics.ts';

export interface ImportEnvironment {
  readonly host: Host;
  readonly limits: Limits;
  /** Of times that carry no offset, in files that name no zone. */
  readonly zone?: string;
}

/** What a file's later rows have shown, against the guesses that were made from its beginning. */
export interface Corrections {
  readonly encoding?: { readonly name: TextEncoding; readonly doubt?: string };
  readonly backslashes?: boolean;
  readonly dateOrder?: DateOrder;
  /** A time such as `04:00-05:00` ends in an offset, and is no interval. */
  readonly hasOffsets?: boolean;
  /** By column. */
  readonly decimalMarks?: ReadonlyMap<string, DecimalMark>;
  /** By column, the numbers that stand for "no reading". */
  readonly missingCodes?: ReadonlyMap<string, readonly number[]>;
  /** Columns that have turned out to tell devices apart, each with a doubt if it may be a reading after all. */
  readonly tags?: ReadonlyMap<string, string | undefined>;
  /** By the ids of series whose first cells suggest another type. */
  readonly types?: ReadonlyMap<string, DataType>;
  /** Rows step back to times that had been delivered, so all rows must be sorted together. */
  readonly isUnordered?: boolean;
  /** A last line without a line end once turned out to be half written. */
  readonly writesHalfLines?: boolean;
}

/** Ends a load whose schema the file contradicts. The file is then sniffed and loaded again, with these corrections. */
export class Contradiction extends Error {
  readonly corrections: Corrections;

  constructor(corrections: Corrections) {
    super('The file contradicts its schema.');
    this.corrections = corrections;
  }
}

/** What the sniffer and the loader share during one pass over one file. */
export interface ImportContext extends ImportEnvironment {
  readonly name: string;
  readonly options: ImportOptions;
  readonly corrections: Corrections;
  readonly diagnostics: Diagnostics;
}

/** Why a file cannot be read. Whoever shows the message puts the file's name before it. */
export function unreadable(message: string): QueryError {
  return new QueryError('data', message);
}

/** A cell or a name in quotes, short enough for a message and free of control characters. */
export function quoted(text: string): string {
  return `"${excerpt(text).replace(/[\0-\x1f\x7f-\x9f]/g, ' ')}"`;
}
