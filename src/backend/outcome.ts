import { failureOf } from '../query/failure.ts';
import type { Failure } from '../query/request.ts';
import { QueryError } from '../diagnostics/errors.ts';

export type Outcome<T> = { readonly result: T } | { readonly error: Failure };

/** A bug that has been put into words already. */
class WordedBug extends Error {}

/** Turns a throw into a value that can cross to Go. */
export async function outcomeOf<T>(work: () => T | Promise<T>): Promise<Outcome<T>> {
  try {
    return { result: await work() };
  } catch (error) {
    return { error: error instanceof WordedBug ? { kind: 'internal', message: error.message } : failureOf(error, '') };
  }
}

export function resultOf<T>(outcome: Outcome<T>): T {
  if ('error' in outcome) {
    const { kind, message } = outcome.error;
    throw kind === 'internal' ? new WordedBug(message) : new QueryError(kind, message);
  }
  return outcome.result;
}
