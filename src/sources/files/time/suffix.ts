import { parseOffset } from '../../../time/zone.ts';
import { calendarWord } from './calendar-words.ts';

/** What a cell of its own adds to a time of day. */
export type Suffix =
  { readonly kind: 'meridiem' | 'zone'; readonly value: number } | { readonly kind: 'ambiguous zone' };

/** Reads `PM`, `EST` or `+01:00`. */
export function readSuffix(text: string): Suffix | undefined {
  const word = calendarWord(text.toLowerCase().replaceAll('.', ''));
  if (word?.kind === 'meridiem' || word?.kind === 'zone') {
    return { kind: word.kind, value: word.value };
  }
  const offset = parseOffset(text);
  if (offset !== undefined) {
    return { kind: 'zone', value: offset };
  }
  return word?.kind === 'ambiguous zone' ? { kind: word.kind } : undefined;
}
