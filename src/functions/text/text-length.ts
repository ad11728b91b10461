import type { Budget } from '../../limits/budget.ts';
import { QueryError } from '../../diagnostics/errors.ts';
import { groupDigits } from '../../limits/limits.ts';

const LONGEST_TEXT = 1_000_000;
const LONGEST_UNCHARGED = 1000;

/**
 * Call it before building a text, since nested calls can double one until memory runs out. A text that is no longer
 * than the one it is made from is always allowed.
 */
export function checkTextLength(length: number, sourceLength = 0): void {
  if (length > LONGEST_TEXT && length > sourceLength) {
    const reason = `A text would grow to ${groupDigits(length)} characters, and at most ${groupDigits(LONGEST_TEXT)} are allowed.`;
    throw new QueryError('limit', `${reason} Join or replace less.`);
  }
}

/** Counts each character of a long computed text as a point in memory, since a series may hold many such texts. */
export function charged(text: string, budget: Budget): string {
  if (text.length > LONGEST_UNCHARGED) {
    budget.reservePoints(text.length);
  }
  return text;
}
