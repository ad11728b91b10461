import { QueryError, type SourceRange } from '../../diagnostics/errors.ts';

const LONGEST_SHOWN = 40;

export const DURATION_ADVICE = 'A duration is a whole number with a unit right after it: ms, s, m, h, d, w, mo or y.';

export function syntaxError(message: string, range: SourceRange, suggestion?: string): QueryError {
  return new QueryError('syntax', message, { range, suggestion });
}

/** A piece of the user's text, as a message quotes it. */
export function shown(text: string): string {
  const short = (text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text).replace(/\s+/g, ' ');
  return /^['"`]/.test(short) ? short : `"${short}"`;
}
