/** Offsets into a statement's text, in UTF-16 units: from `start` up to, and without, `end`. */
export interface SourceRange {
  readonly start: number;
  readonly end: number;
}

export type ErrorKind =
  /** The text is not in the language. */
  | 'syntax'
  /** The statement or a setting is well formed, but cannot be run. */
  | 'statement'
  /** A value or a file cannot be read as asked. */
  | 'data'
  | 'limit'
  /** A source is unreachable, or still loading. */
  | 'source'
  | 'timeout'
  | 'cancelled';

/** Replaces a range of a statement's text. An empty range inserts. */
export interface TextEdit {
  readonly range: SourceRange;
  readonly text: string;
}

/** A quick fix: changes to the statement that follow a message's advice. */
export interface Fix {
  /** The label of its button, such as `Add ALIGN BY DEVICE`. */
  readonly title: string;
  /** They do not overlap, and all refer to the text as it was before any of them. */
  readonly edits: readonly TextEdit[];
}

export interface Location {
  readonly range?: SourceRange;
  readonly fix?: Fix;
}

/** Every failure that is not a bug. The message names the cause and the way out, in the user's terms. */
export class QueryError extends Error implements Location {
  override readonly name = 'QueryError';
  readonly kind: ErrorKind;
  readonly range: SourceRange | undefined;
  readonly fix: Fix | undefined;

  constructor(kind: ErrorKind, message: string, { range, fix }: Location = {}) {
    super(message);
    this.kind = kind;
    this.range = range;
    this.fix = fix;
  }
}

/** Travels with a result. */
export interface Notice extends Location {
  readonly severity: 'info' | 'warning';
  readonly text: string;
  /** Of the notices on one topic, only the first is shown. By default the text is the topic. */
  readonly topic?: string;
  /** Where the data lies, if the time range missed it. */
  readonly dataRange?: { readonly start: number; readonly end: number };
}

/** Lines and columns count from 1. */
export function positionAt(text: string, offset: number): { line: number; column: number } {
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  return { line: lines.length, column: lines[lines.length - 1].length + 1 };
}
