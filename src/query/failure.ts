import { positionAt, QueryError } from '../diagnostics/errors.ts';
import type { Failure } from './request.ts';

/** `offset` is where the statement begins in `text`. The message does not include the place. */
export function failureOf(error: unknown, text: string, offset = 0): Failure {
  if (error instanceof QueryError) {
    const { kind, message, range } = error;
    return { kind, message, ...(range && positionAt(text, offset + range.start)) };
  }
  const detail = error instanceof Error ? error.message : String(error);
  if (error instanceof RangeError && /alloc|array length|memory/i.test(detail)) {
    return {
      kind: 'limit',
      message: 'There is not enough memory for this query. Narrow the time range, or select fewer series.',
    };
  }
  return { kind: 'internal', message: `Rootline failed on this statement, which is a bug in Rootline: ${detail}` };
}

export function withPlace(failure: Failure): Failure {
  const { line, column, message } = failure;
  return line === undefined ? failure : { ...failure, message: `Line ${line}, column ${column}: ${message}` };
}
