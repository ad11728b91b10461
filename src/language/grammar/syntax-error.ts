import type { IToken } from 'chevrotain';
import { QueryError, type SourceRange } from '../../diagnostics/errors.ts';
import { excerpt } from '../../diagnostics/excerpt.ts';
import { replacement } from '../../diagnostics/fixes.ts';
import type { Expectation } from './expectations.ts';

/** Where the grammar stopped. */
export interface Stop {
  readonly expected: Expectation;
  /** The token at that distance from the one that does not fit. Beyond either end there is `End`. */
  readonly at: (offset: number) => IToken;
}

/** `correction` is text that probably belongs in the range, for a quick fix. */
export function syntaxError(message: string, range: SourceRange, correction?: string): QueryError {
  const fix = correction === undefined ? undefined : replacement(range, correction);
  return new QueryError('syntax', message, { range, fix });
}

/** A piece of the user's text, as a message quotes it. */
export function shown(text: string): string {
  const short = excerpt(text).replace(/\s+/g, ' ');
  return /^['"`]/.test(short) ? short : `"${short}"`;
}
