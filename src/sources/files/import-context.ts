import type { DataType } from '../../series/data-type.ts';
import { QueryError } from '../../diagnostics/errors.ts';
import type { Host, TextEncoding } from '../../host/host.ts';
import type { Limits } from '../../limits/limits.ts';
import type { DateOrder, DecimalMark, ImportOptions } from './import-options.ts';
import type { Findings } from './report/findings.ts';

export interface ImportEnvironment {
  readonly host: Host;
  readonly limits: Limits;
  /** Of times that carry no offset, in files that name no zone. */
  readonly zone?: string;
  /** How many points the files other than this one keep in memory. */
  otherPoints?(name: string): number;
}

/**
 * What later rows have shown about a file. It is read in one pass, on guesses made from its beginning. When a later row
 * proves a guess wrong, the reader notes the truth here and throws `ReadAgain`.
 */
export interface Lessons {
  encoding?: { readonly name: TextEncoding; readonly doubt?: string };
  backslashes?: boolean;
  dateOrder?: DateOrder;
  /** A time such as `04:00-05:00` ends in an offset, and is no interval. */
  hasOffsets?: boolean;
  /** By column. */
  readonly decimalMarks: Map<string, DecimalMark>;
  /** Tag columns that only the repeating of times has revealed. */
  readonly tags: Set<string>;
  /** By the ids of series in which words prevail over numbers. */
  readonly types: Map<string, DataType>;
  /** The columns that those series come from. */
  readonly retypedColumns: Set<string>;
  /** A last line without a line end once turned out to be half written. */
  writesHalfLines?: boolean;
}

export function noLessons(): Lessons {
  return { decimalMarks: new Map(), tags: new Set(), types: new Map(), retypedColumns: new Set() };
}

export class ReadAgain extends Error {}

/** What every stage of one pass over one file shares. */
export interface ImportContext extends ImportEnvironment {
  readonly name: string;
  readonly options: ImportOptions;
  readonly lessons: Lessons;
  readonly findings: Findings;
}

/** Why a file cannot be read. Whoever shows the message puts the file's name before it. */
export function unreadable(message: string): QueryError {
  return new QueryError('data', message);
}

/** A cell or a name in quotes, short enough for a message and free of control characters. */
export function quoted(text: string): string {
  return `"${text.slice(0, 60).replace(/[\0-\x1f\x7f-\x9f]/g, ' ')}${text.length > 60 ? '…' : ''}"`;
}
