import type { Budget } from '../../limits/budget.ts';
import { QueryError } from '../../diagnostics/errors.ts';
import { groupDigits } from '../../limits/limits.ts';

const MAX_TEXT_LENGTH = 1_000_000;
const MAX_UNCOUNTED_LENGTH = 1000;

/**
 * Call it before building a text, since nested calls can double one until memory runs out. A text that is no longer
 * than the one it is made from is always allowed.
 */
export function checkTextLength(length: number, sourceLength = 0): void {
  if (length > MAX_TEXT_LENGTH && length > sourceLength) {
    const reason = `A text would grow to ${groupDigits(length)} characters, and at most ${groupDigits(MAX_TEXT_LENGTH)} are allowed.`;
    throw new QueryError('limit', `${reason} Join or replace less.`);
  }
}

/** Counts each character of a long computed string against the "points" limit, since a series may hold many of them. */
export function charged(text: string, budget: Budget): string {
  if (text.length > MAX_UNCOUNTED_LENGTH) {
    budget.reservePoints(text.length);
  }
  return text;
}
